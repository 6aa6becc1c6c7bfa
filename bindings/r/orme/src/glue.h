/* What the typemaps of the generated wrapper call. Any of these may leave by an R error. */
#ifndef ORME_R_GLUE_H
#define ORME_R_GLUE_H

#define R_NO_REMAP
#define STRICT_R_HEADERS
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <orme.h>

#include "stay_loaded.h"

/* ---- values.c ---- */

/* Signals a condition of the classes orme_error_KIND and orme_error. */
void signal_failure(const char* kind, const char* message);
/* Signals the library's last error, unless the status is ORME_OK. */
void check_status(orme_status status);
SEXP utf8_or_null(const char* text);
/* Pointers into a list of double vectors, or into a character vector (NULL for NULL). They hold until the call ends. */
const void** borrow_rows(SEXP rows);
const char** borrow_names(SEXP names);
/* A copy of a double vector, which holds until the call ends. */
size_t* as_sizes(SEXP numbers);
/* Not initialised. */
SEXP new_doubles(size_t count);
/* Converts, in place, a double vector that was filled with uint64_t. */
SEXP counts_to_doubles(SEXP counts);
SEXP saved_bytes(const orme_estimator* estimator);
SEXP saved_feed_bytes(const orme_feed* feed);
/* NULL if sources are known by position. */
SEXP source_names(const orme_estimator* estimator);

/* ---- tables.c ---- */

/* R's seconds as the library's nanoseconds, to the nearest microsecond. The copy holds until the call ends. */
int64_t as_nanoseconds(double seconds);
int64_t* all_as_nanoseconds(SEXP seconds);
/* A named list of the columns, each row after row. Integers become doubles, and those named in `times` seconds. */
SEXP table_columns(const orme_table* table, SEXP times);

/* ---- handles.c ---- */

void register_keeper(DllInfo* dll);
/* A handle owns its object, and the garbage collector destroys it. */
SEXP options_handle(orme_options* options);
SEXP table_handle(orme_table* table); /* NULL for NULL */
SEXP review_handle(orme_review* review);
SEXP estimator_handle(orme_estimator* estimator);
SEXP feed_handle(orme_feed* feed);
/* Never NULL. */
orme_options* options_of(SEXP handle);
orme_table* table_of(SEXP handle);
orme_review* review_of(SEXP handle);
orme_estimator* estimator_of(SEXP handle);
orme_feed* feed_of(SEXP handle);
/* Closes the handle and hands over its object, or NULL if it had none. */
orme_options* release_options(SEXP handle);
orme_table* release_table(SEXP handle);
orme_review* release_review(SEXP handle);
orme_estimator* release_estimator(SEXP handle);
orme_feed* release_feed(SEXP handle);

#endif
