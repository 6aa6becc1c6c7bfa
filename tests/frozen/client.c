/* A program written against release 1.0, which uses every function, constant and option name. It is never edited: if it
 * stops building or passing, the change that did it breaks users' programs too. */
#include <math.h>
#include <orme.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect(int holds, int line) {
    if (holds) return;
    fprintf(stderr, "line %d fails; the last error was: %s\n", line, orme_last_error());
    exit(EXIT_FAILURE);
}
#define EXPECT(condition) expect((condition), __LINE__)
#define OK(call) EXPECT((call) == ORME_OK)

static int near(double value, double right) { return value > right - 0.1 && value < right + 0.1; }

static int alone(double* values, size_t count, void* calls) {
    ++*(int*)calls;
    return values == NULL && count > 0;
}

static void constants(void) {
    const int statuses[] = {ORME_OK,
                            ORME_ERROR_ARGUMENT,
                            ORME_ERROR_SHAPE,
                            ORME_ERROR_NO_DATA,
                            ORME_ERROR_LIMIT,
                            ORME_ERROR_MEMORY,
                            ORME_ERROR_FORMAT,
                            ORME_ERROR_UNSUPPORTED,
                            ORME_ERROR_COMMUNICATION,
                            ORME_ERROR_FILE,
                            ORME_ERROR_INTERNAL};
    const int warnings[] = {ORME_WARN_EPSILON_EXCEEDED, ORME_WARN_FEW_REPORTS,      ORME_WARN_EMPTY_COORDINATE,
                            ORME_WARN_INVALID_VALUE,    ORME_WARN_GROUPS_EXHAUSTED, ORME_WARN_VALUES_CUT};
    const double limits[] = {ORME_MAX_SOURCES, ORME_MAX_DIM, ORME_MAX_NAME_BYTES, ORME_MAX_SHARDED_SOURCES};
    const int numbers[] = {ORME_F64, ORME_F32, ORME_VERSION_MAJOR, ORME_VERSION_MINOR, ORME_VERSION_PATCH};
    for (int i = 0; i < 11; ++i) EXPECT(statuses[i] == i);
    for (int i = 0; i < 6; ++i) EXPECT(warnings[i] == 1 << i && orme_warning_text(warnings[i]) != NULL);
    EXPECT(limits[0] >= 1e7 && limits[1] >= 2147483648.0 && limits[2] >= 4096 && limits[3] >= 32768);
    EXPECT(numbers[0] == 0 && numbers[1] == 1 && numbers[2] >= 1);
    EXPECT(strcmp(orme_status_name(ORME_ERROR_SHAPE), "ORME_ERROR_SHAPE") == 0);
    EXPECT(strcmp(orme_warning_name(ORME_WARN_FEW_REPORTS), "FEW_REPORTS") == 0);
    EXPECT(strlen(orme_version()) >= 5 && strlen(orme_instruction_set()) > 0);
    EXPECT(orme_option_count() >= 14 && orme_option_name(0) && orme_option_default(0));
    EXPECT(orme_option_methods(0) && orme_option_help(0));
}

static void methods(void) {
    const char* const settings[][20] = {
        {"method", "adaptive", "epsilon", "0.2", "minimum", "-5", "maximum", "5", "window", "9", "scale", "1", NULL},
        {"method", "filter", "scale", "1", "tail", "moments", "moments", "2", NULL},
        {"method", "binary", "gamma", "1", "min_group", "1", "label_noise", "false", "seed", "3", NULL},
        {"method", "gaussian", "scale", "1", NULL},
        {"method", "nonparametric", "scale", "1", "tail", "1:0.5,2:0.1,4:0", "horizon", "10", NULL},
        {"method", "block", "scale", "1", "tail", "subgaussian", "directions", "8", NULL}};
    for (int i = 0; i < 6; ++i) {
        const double bits[] = {0, 1, 1, 0, 1, 0};
        const char* value = NULL;
        orme_options* options = NULL;
        orme_estimator* estimator = NULL;
        OK(orme_options_create(&options));
        for (const char* const* pair = settings[i]; *pair != NULL; pair += 2)
            OK(orme_options_set(options, pair[0], pair[1]));
        OK(orme_options_get(options, "method", &value));
        EXPECT(strcmp(value, settings[i][1]) == 0);
        OK(orme_create(6, options, &estimator));
        orme_options_destroy(options);
        OK(orme_get_option(estimator, "method", &value));
        EXPECT(strcmp(value, settings[i][1]) == 0);
        OK(orme_push_round(estimator, bits, 6, 1));
        orme_destroy(estimator);
    }
}

static void by_position(void) {
    const float singles[] = {1, 1.1F, 0.9F, 1, 500};
    const orme_allreduce callback = alone;
    orme_estimator* estimator = NULL;
    float estimate = 0;
    int calls = 0;
    OK(orme_create(5, NULL, &estimator));
    OK(orme_set_threads(estimator, 2));
    OK(orme_set_allreduce(estimator, callback, &calls));
    EXPECT(orme_estimate_f32(estimator, &estimate, 1) == ORME_ERROR_NO_DATA);
    EXPECT(orme_push_round_f32(estimator, singles, 4, 1) == ORME_ERROR_SHAPE);
    OK(orme_push_round_f32(estimator, singles, 5, 1));
    OK(orme_estimate_f32(estimator, &estimate, 1));
    EXPECT(near(estimate, 1) && calls > 0 && !orme_has_named_sources(estimator));
    orme_destroy(estimator);
}

static void by_name(void) {
    const char* const names[] = {"a", "b", "c", "d", "liar"};
    const double values[] = {1, 1.1, 0.9, 1, 500, 2, 2.1, 1.9, NAN, 500};
    const void* const rows[] = {values, values + 1, values + 2, values + 3, values + 4};
    const double weights[] = {1, 1, 1, 2, 1};
    orme_estimator* estimators[4] = {NULL};
    double out[5];
    uint64_t counts[5];
    size_t size = 0;
    OK(orme_create(0, NULL, &estimators[0]));
    OK(orme_push_rows(estimators[0], rows, ORME_F64, 5, 1, names, NULL));
    OK(orme_push_strided(estimators[0], values, ORME_F64, 5, 2, 1, 5, names, weights));
    OK(orme_clone(estimators[0], &estimators[1]));
    OK(orme_save(estimators[0], NULL, 0, &size));
    void* buffer = malloc(size);
    OK(orme_save(estimators[0], buffer, size, &size));
    OK(orme_load(buffer, size, &estimators[2]));
    free(buffer);
    OK(orme_save_file(estimators[0], "frozen.orme"));
    OK(orme_load_file("frozen.orme", &estimators[3]));
    remove("frozen.orme");
    for (int i = 0; i < 4; ++i) {
        orme_estimator* estimator = estimators[i];
        EXPECT(orme_round_count(estimator) == 2 && orme_source_count(estimator) == 5 && orme_dim(estimator) == 2);
        EXPECT(orme_has_named_sources(estimator) && !(orme_warnings(estimator) & ORME_WARN_FEW_REPORTS));
        OK(orme_estimate(estimator, out, 2));
        EXPECT(near(out[0], 1) && near(out[1], 2));
        OK(orme_standard_error(estimator, out, 2));
        EXPECT(out[0] > 0);
        OK(orme_trust(estimator, out, 5));
        EXPECT(out[0] > 0.5 && out[0] <= 1 && out[4] >= 0 && out[4] <= out[0]);
        OK(orme_round_weights(estimator, out, 5));
        EXPECT(near(out[4], 0));
        OK(orme_report_counts(estimator, counts, 5));
        EXPECT(counts[0] == 2);
        OK(orme_forget_source(estimator, "a"));
        OK(orme_find_source(estimator, "liar", &size));
        EXPECT(size == 3 && strcmp(orme_source_name(estimator, size), "liar") == 0);
        orme_destroy(estimator);
    }
}

int main(void) {
    constants();
    methods();
    by_position();
    by_name();
    return EXIT_SUCCESS;
}
