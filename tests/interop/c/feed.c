/* The reference for a feed. Like the bindings, it counts time in nanoseconds since 1970. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "interop.h"

enum { MOST = 256 }; /* closed rounds, or alerts */

static const int64_t second = 1000000000;

static void print_closed(orme_feed* feed) {
    orme_table* table = NULL;
    const char* key[MOST];
    int64_t time[MOST];
    int64_t reports[MOST];
    double estimates[MOST * VALUES];
    double errors[MOST * VALUES];
    check(orme_feed_take_rounds(feed, &table));
    const size_t rows = orme_table_rows(table);
    if (rows > MOST) abort();
    check(orme_table_texts(table, "key", key, rows));
    check(orme_table_integers(table, "time", time, rows));
    check(orme_table_integers(table, "reports", reports, rows));
    check(orme_table_numbers(table, "estimate", estimates, rows * VALUES));
    check(orme_table_numbers(table, "standard_error", errors, rows * VALUES));
    for (size_t i = 0; i < rows; ++i) {
        printf("closed %s %" PRId64 " %" PRId64, key[i], time[i] / second, reports[i]);
        print_bits(&estimates[i * VALUES], VALUES);
        print_bits(&errors[i * VALUES], VALUES);
        printf("\n");
    }
    orme_table_destroy(table);
}

static void print_alerts(orme_feed* feed) {
    enum { KEY, SOURCE, EVENT, KIND, SENTENCE, TEXTS };
    const char* const names[TEXTS] = {"key", "source", "event", "kind", "sentence"};
    orme_table* table = NULL;
    const char* text[TEXTS][MOST];
    int64_t time[MOST];
    int64_t since[MOST];
    check(orme_feed_take_alerts(feed, &table));
    const size_t rows = orme_table_rows(table);
    if (rows > MOST) abort();
    for (size_t column = 0; column < TEXTS; ++column) check(orme_table_texts(table, names[column], text[column], rows));
    check(orme_table_integers(table, "time", time, rows));
    check(orme_table_integers(table, "since", since, rows));
    for (size_t i = 0; i < rows; ++i) {
        printf("alert %s %s %" PRId64 " %" PRId64 " %s %s %s\n", text[KEY][i], text[SOURCE][i], time[i] / second,
               since[i] / second, text[EVENT][i], text[KIND][i], text[SENTENCE][i]);
    }
    orme_table_destroy(table);
}

static orme_feed* create(void) {
    orme_options* options = NULL;
    orme_feed* feed = NULL;
    check(orme_options_create(&options));
    check(orme_options_set(options, "every", "60000000000"));
    check(orme_options_set(options, "epsilon", "0.2"));
    check(orme_feed_create(VALUES, options, &feed));
    orme_options_destroy(options);
    return feed;
}

void run_feed(const char* tables, const char* folder, int resume) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/feed.orme", folder);
    orme_feed* feed = resume ? NULL : create();
    if (resume) check(orme_feed_load_file(path, &feed));
    const Csv* const csv = read_csv(tables, resume ? "second" : "first", 3);
    for (size_t row = 0; row < csv->rows; ++row) {
        const int64_t time = strtoll(csv->labels[row][2], NULL, 10) * second;
        check(orme_feed_add(feed, csv->labels[row][0], csv->labels[row][1], time, csv->values[row], VALUES, 1));
    }
    if (resume) check(orme_feed_flush(feed));
    print_closed(feed);
    print_alerts(feed);
    if (!resume) check(orme_feed_save_file(feed, path));
    orme_feed_destroy(feed);
}
