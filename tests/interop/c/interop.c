/* The reference program of the cross-language test. ../README.md states the protocol. */
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "interop.h"

enum { SOURCES = 12, MOST_DIM = 4, HALF = 10, MOST_OPTIONS = 4, NAME_BYTES = 16 };

typedef struct {
    const char* name;
    size_t sources;
    const char* options[MOST_OPTIONS][2];
} Case;

static const Case cases[] = {
    {"panel", SOURCES, {{"epsilon", "0.2"}, {"window", "16"}}},
    {"filter", SOURCES, {{"method", "filter"}, {"epsilon", "0.2"}, {"scale", "0.3"}}},
    {"named", 0, {{"epsilon", "0.25"}, {"minimum", "-0.25"}}},
};

static void print_doubles(const char* label, orme_status (*read)(const orme_estimator*, double*, size_t),
                          const orme_estimator* estimator, size_t count) {
    double values[SOURCES];
    check(read(estimator, values, count));
    printf("%s", label);
    print_bits(values, count);
    printf("\n");
}

static double draw(uint64_t* x) {
    *x = *x * 48271 % 2147483647;
    return (double)*x / 2147483647;
}

static void push_named(orme_estimator* estimator, size_t t, double reports[][MOST_DIM], size_t dim) {
    static const char* const stems[] = {"roof", "Müller", "東京", "🌡"};
    char text[SOURCES][NAME_BYTES];
    const char* names[SOURCES];
    const void* rows[SOURCES];
    double weights[SOURCES];
    size_t count = 0;
    for (size_t i = 0; i < SOURCES; ++i) {
        const size_t s = (5 * i + t) % SOURCES;
        if ((s + t) % 7 == 0) continue;
        snprintf(text[count], NAME_BYTES, "%s-%zu", stems[s % 4], s);
        names[count] = text[count];
        rows[count] = reports[s];
        weights[count++] = (double)(1 + s % 3);
    }
    check(orme_push_rows(estimator, rows, ORME_F64, count, dim, names, weights));
}

static void push_round(orme_estimator* estimator, size_t t) {
    const size_t dim = 2 + t % 3;
    double reports[SOURCES][MOST_DIM];
    uint64_t x = 20231 + 7919 * t;
    for (size_t s = 0; s < SOURCES; ++s) {
        for (size_t j = 0; j < dim; ++j) {
            const double u = draw(&x);
            reports[s][j] = draw(&x) < 0.05 ? NAN : (u - 0.5) + (double)(t + j + (s < 2 ? 3 : 0));
        }
    }
    if (orme_has_named_sources(estimator)) {
        push_named(estimator, t, reports, dim);
    } else {
        check(orme_push_strided(estimator, reports, ORME_F64, SOURCES, dim, MOST_DIM, 1, NULL, NULL));
    }
    print_doubles("estimate", orme_estimate, estimator, dim);
    print_doubles("error", orme_standard_error, estimator, dim);
    printf("warnings %u\n", orme_warnings(estimator));
}

static void print_summary(const Case* test, const orme_estimator* estimator) {
    const size_t sources = orme_source_count(estimator);
    printf("case %s %zu\n", test->name, orme_round_count(estimator));
    print_doubles("trust", orme_trust, estimator, sources);
    print_doubles("weights", orme_round_weights, estimator, sources);
    if (!orme_has_named_sources(estimator)) return;
    printf("names");
    for (size_t s = 0; s < sources; ++s) printf(" %s", orme_source_name(estimator, s));
    printf("\n");
}

static orme_estimator* create(const Case* test) {
    orme_options* options = NULL;
    orme_estimator* estimator = NULL;
    check(orme_options_create(&options));
    for (size_t i = 0; i < MOST_OPTIONS && test->options[i][0] != NULL; ++i) {
        check(orme_options_set(options, test->options[i][0], test->options[i][1]));
    }
    check(orme_create(test->sources, options, &estimator));
    orme_options_destroy(options);
    return estimator;
}

static void run(const Case* test, const char* folder, int resume) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s.orme", folder, test->name);
    orme_estimator* estimator = resume ? NULL : create(test);
    if (resume) check(orme_load_file(path, &estimator));
    for (size_t t = 0; t < HALF; ++t) push_round(estimator, resume ? HALF + t : t);
    print_summary(test, estimator);
    if (!resume) check(orme_save_file(estimator, path));
    orme_destroy(estimator);
}

int main(int argc, char** argv) {
    setlocale(LC_ALL, "");
    printf("locale %.1f\n", 0.5);
    if (argc < 3) return 2;
    const int resume = strstr(argv[1], "resume") != NULL;
    if (strcmp(argv[1], "review") == 0) {
        review_tables(argv[2]);
    } else if (strstr(argv[1], "feed") != NULL) {
        for (int folder = 3; folder < argc; ++folder) run_feed(argv[2], argv[folder], resume);
    } else {
        for (int folder = 2; folder < argc; ++folder) {
            for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) run(&cases[i], argv[folder], resume);
        }
    }
    return 0;
}
