/* The reference for a review. It turns a table into rounds by the rule that the tool and the bindings follow. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interop.h"

enum { MOST = 256 }; /* rounds, sources or episodes */

typedef struct {
    size_t count;
    const char* text[MOST];
} Labels;

static const char* const value_names[VALUES] = {"heat", "damp"};

/* A new label goes last. */
static size_t place_of(Labels* labels, const char* text) {
    for (size_t i = 0; i < labels->count; ++i) {
        if (strcmp(labels->text[i], text) == 0) return i;
    }
    if (labels->count == MOST) abort();
    labels->text[labels->count] = text;
    return labels->count++;
}

/* It suits whole numbers and ISO dates. */
static int by_value(const void* left, const void* right) {
    const char* const a = *(const char* const*)left;
    const char* const b = *(const char* const*)right;
    return strlen(a) == strlen(b) ? strcmp(a, b) : (int)strlen(a) - (int)strlen(b);
}

static void print_rounds(const orme_review* review, const Labels* rounds) {
    double estimates[MOST * VALUES];
    double errors[MOST * VALUES];
    check(orme_review_estimates(review, estimates, rounds->count, VALUES));
    check(orme_review_standard_errors(review, errors, rounds->count, VALUES));
    for (size_t t = 0; t < rounds->count; ++t) {
        printf("round %s", rounds->text[t]);
        print_bits(&estimates[t * VALUES], VALUES);
        print_bits(&errors[t * VALUES], VALUES);
        printf("\n");
    }
}

static void print_sources(const orme_review* review, const Labels* sources) {
    orme_table* table = NULL;
    int64_t source[MOST];
    int64_t suspect[MOST];
    double score[MOST];
    const char* kind[MOST];
    const char* sentence[MOST];
    const size_t rows = sources->count;
    check(orme_review_sources(review, &table));
    check(orme_table_integers(table, "source", source, rows));
    check(orme_table_integers(table, "suspect", suspect, rows));
    check(orme_table_numbers(table, "score", score, rows));
    check(orme_table_texts(table, "kind", kind, rows));
    check(orme_table_texts(table, "sentence", sentence, rows));
    for (size_t i = 0; i < rows; ++i) {
        printf("source %s", sources->text[source[i]]);
        print_bits(&score[i], 1);
        printf("\n");
    }
    for (size_t i = 0; i < rows; ++i) {
        if (suspect[i]) printf("suspect %s %s %s\n", sources->text[source[i]], kind[i], sentence[i]);
    }
    orme_table_destroy(table);
}

static void print_episodes(const orme_review* review, const Labels* rounds, const Labels* sources) {
    orme_table* table = NULL;
    int64_t source[MOST];
    int64_t coordinate[MOST];
    int64_t first[MOST];
    int64_t last[MOST];
    double size[MOST];
    const char* kind[MOST];
    const char* sentence[MOST];
    check(orme_review_episodes(review, &table));
    const size_t rows = orme_table_rows(table);
    if (rows > MOST) abort();
    check(orme_table_integers(table, "source", source, rows));
    check(orme_table_integers(table, "coordinate", coordinate, rows));
    check(orme_table_integers(table, "first", first, rows));
    check(orme_table_integers(table, "last", last, rows));
    check(orme_table_numbers(table, "size", size, rows));
    check(orme_table_texts(table, "kind", kind, rows));
    check(orme_table_texts(table, "sentence", sentence, rows));
    for (size_t i = 0; i < rows; ++i) {
        printf("episode %s %s %s %s", sources->text[source[i]], value_names[coordinate[i]], rounds->text[first[i]],
               rounds->text[last[i]]);
        print_bits(&size[i], 1);
        printf(" %s %s\n", kind[i], sentence[i]);
    }
    orme_table_destroy(table);
}

static void print_faulty(const orme_review* review, size_t rows) {
    uint8_t faulty[MOST_ROWS * VALUES];
    check(orme_review_faulty(review, faulty, rows, VALUES));
    printf("faulty");
    for (size_t row = 0; row < rows; ++row) {
        if (faulty[row * VALUES] || faulty[row * VALUES + 1]) printf(" %zu", row);
    }
    printf("\n");
}

static void review_table(const char* tables, const char* kind, const char* ordered) {
    const Csv* const csv = read_csv(tables, kind, 2);
    Labels rounds = {0};
    Labels sources = {0};
    size_t when[MOST_ROWS];
    size_t who[MOST_ROWS];
    for (size_t row = 0; row < csv->rows; ++row) place_of(&rounds, csv->labels[row][0]);
    if (strcmp(kind, "text") != 0) qsort((void*)rounds.text, rounds.count, sizeof *rounds.text, by_value);
    for (size_t row = 0; row < csv->rows; ++row) {
        when[row] = place_of(&rounds, csv->labels[row][0]);
        who[row] = place_of(&sources, csv->labels[row][1]);
    }

    orme_options* options = NULL;
    orme_review* review = NULL;
    check(orme_options_create(&options));
    check(orme_options_set(options, "ordered", ordered));
    check(orme_review_create(when, who, (const double*)csv->values, csv->rows, rounds.count, sources.count, VALUES,
                             options, &review));
    orme_options_destroy(options);
    check(orme_review_set_labels(review, "rounds", rounds.text, rounds.count));
    check(orme_review_set_labels(review, "sources", sources.text, sources.count));
    check(orme_review_set_labels(review, "coordinates", value_names, VALUES));

    check(orme_review_get_option(review, "ordered", &ordered));
    printf("review %s %s\n", kind, ordered);
    print_rounds(review, &rounds);
    print_sources(review, &sources);
    print_episodes(review, &rounds, &sources);
    print_faulty(review, csv->rows);
    orme_review_destroy(review);
}

void review_tables(const char* tables) {
    review_table(tables, "numbered", "auto");
    review_table(tables, "dated", "auto");
    review_table(tables, "text", "false");
}
