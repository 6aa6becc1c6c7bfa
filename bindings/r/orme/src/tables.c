/* Tables of results as R's lists, and times: R counts seconds in a double, and the library nanoseconds in 64 bits. */
#include <math.h>
#include <string.h>

#include "glue.h"

static const int64_t nanoseconds_a_second = 1000000000;

int64_t as_nanoseconds(double seconds) {
    /* As most_seconds in R/times.R, which refuses such a time first, and in better words. */
    const double most_seconds = 9.2e9;
    if (!(fabs(seconds) <= most_seconds)) signal_failure("argument", "a time is missing or out of range");
    /* Today a double resolves only a quarter of a microsecond. Without rounding, a time such as 0.3 s past the minute
     * could fall just before the round that starts at it. */
    const double whole = floor(seconds);
    return (int64_t)whole * nanoseconds_a_second + (int64_t)llround((seconds - whole) * 1e6) * 1000;
}

int64_t* all_as_nanoseconds(SEXP seconds) {
    int64_t* times = (int64_t*)R_alloc((size_t)XLENGTH(seconds), sizeof(int64_t));
    for (R_xlen_t i = 0; i < XLENGTH(seconds); ++i) times[i] = as_nanoseconds(REAL_ELT(seconds, i));
    return times;
}

static double as_seconds(int64_t nanoseconds) {
    const int64_t whole = nanoseconds / nanoseconds_a_second;
    return (double)whole + (double)(nanoseconds % nanoseconds_a_second) / (double)nanoseconds_a_second;
}

static int is_among(const char* name, SEXP names) {
    for (R_xlen_t i = 0; i < XLENGTH(names); ++i) {
        if (strcmp(name, CHAR(STRING_ELT(names, i))) == 0) return 1;
    }
    return 0;
}

static SEXP integer_column(const orme_table* table, const char* name, size_t count, int holds_times) {
    int64_t* integers = (int64_t*)R_alloc(count, sizeof(int64_t));
    check_status(orme_table_integers(table, name, integers, count));
    SEXP column = new_doubles(count);
    double* values = REAL(column);
    for (size_t i = 0; i < count; ++i) values[i] = holds_times ? as_seconds(integers[i]) : (double)integers[i];
    return column;
}

static SEXP number_column(const orme_table* table, const char* name, size_t count) {
    SEXP column = PROTECT(new_doubles(count));
    check_status(orme_table_numbers(table, name, REAL(column), count));
    UNPROTECT(1);
    return column;
}

static SEXP text_column(const orme_table* table, const char* name, size_t count) {
    const char** texts = (const char**)R_alloc(count, sizeof(char*));
    check_status(orme_table_texts(table, name, texts, count));
    SEXP column = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; ++i) SET_STRING_ELT(column, (R_xlen_t)i, Rf_mkCharCE(texts[i], CE_UTF8));
    UNPROTECT(1);
    return column;
}

static SEXP column_of(const orme_table* table, const char* name, SEXP times) {
    orme_column_type type = ORME_NUMBERS;
    size_t width = 0;
    check_status(orme_table_column(table, name, &type, &width));
    const size_t count = orme_table_rows(table) * width;
    if (type == ORME_INTEGERS) return integer_column(table, name, count, is_among(name, times));
    return type == ORME_NUMBERS ? number_column(table, name, count) : text_column(table, name, count);
}

SEXP table_columns(const orme_table* table, SEXP times) {
    R_xlen_t count = 0;
    while (orme_table_column_name(table, (size_t)count) != NULL) ++count;
    SEXP columns = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t i = 0; i < count; ++i) {
        const char* name = orme_table_column_name(table, (size_t)i);
        SET_STRING_ELT(names, i, Rf_mkChar(name));
        SET_VECTOR_ELT(columns, i, column_of(table, name, times));
    }
    Rf_setAttrib(columns, R_NamesSymbol, names);
    UNPROTECT(2);
    return columns;
}
