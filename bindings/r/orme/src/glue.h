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
/* NULL if sources are known by position. */
SEXP source_names(const orme_estimator* estimator);

/* ---- handles.c ---- */

void register_keeper(DllInfo* dll);
/* A handle owns its object, and the garbage collector destroys it. */
SEXP options_handle(orme_options* options);
SEXP estimator_handle(orme_estimator* estimator);
/* Never NULL. */
orme_options* options_of(SEXP handle);
orme_estimator* estimator_of(SEXP handle);
/* Closes the handle and hands over its object, or NULL if it had none. */
orme_options* release_options(SEXP handle);
orme_estimator* release_estimator(SEXP handle);

#endif
