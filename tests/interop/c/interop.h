/* What the parts of the reference program share. ../README.md states the protocol. */
#ifndef INTEROP_H
#define INTEROP_H

#include <orme.h>

enum { PATH_BYTES = 4096, CELL_BYTES = 32, MOST_ROWS = 2048, MOST_LABELS = 3, VALUES = 2 };

/* A CSV file whose rows have some labels, and then the values. */
typedef struct {
    size_t rows;
    char labels[MOST_ROWS][MOST_LABELS][CELL_BYTES];
    double values[MOST_ROWS][VALUES];
} Csv;

/* Ends the program unless the status is ORME_OK. */
void check(orme_status status);
/* Prints a space before each. */
void print_bits(const double* values, size_t count);
/* Reads FOLDER/NAME.csv. The result holds until the next call. */
const Csv* read_csv(const char* folder, const char* name, size_t labels);

void review_tables(const char* tables);
void run_feed(const char* tables, const char* folder, int resume);

#endif
