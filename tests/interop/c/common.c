#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interop.h"

void check(orme_status status) {
    if (status == ORME_OK) return;
    fprintf(stderr, "%s\n", orme_last_error());
    exit(1);
}

void print_bits(const double* values, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        if (isnan(values[i])) {
            printf(" nan");
        } else {
            printf(" %016" PRIx64, bits);
        }
    }
}

static void read_row(Csv* csv, const char* line, size_t labels) {
    for (size_t cell = 0; cell < labels + VALUES; ++cell) {
        const size_t length = strcspn(line, ",\n");
        if (cell < labels) {
            snprintf(csv->labels[csv->rows][cell], CELL_BYTES, "%.*s", (int)length, line);
        } else {
            csv->values[csv->rows][cell - labels] = length == 0 ? NAN : strtod(line, NULL);
        }
        line += length + 1;
    }
    ++csv->rows;
}

const Csv* read_csv(const char* folder, const char* name, size_t labels) {
    static Csv csv;
    char line[PATH_BYTES];
    snprintf(line, sizeof line, "%s/%s.csv", folder, name);
    FILE* file = fopen(line, "r");
    if (file == NULL || fgets(line, sizeof line, file) == NULL) {
        perror(name);
        exit(1);
    }
    setlocale(LC_NUMERIC, "C");
    csv.rows = 0;
    while (csv.rows < MOST_ROWS && fgets(line, sizeof line, file) != NULL) read_row(&csv, line, labels);
    setlocale(LC_NUMERIC, "");
    fclose(file);
    return &csv;
}
