// The R interface. It becomes the package's private native_* functions, which take and give plain R values and signal
// a failure as a condition. R unwinds with longjmp, so the wrapper is C and takes all its memory from R.
%module orme

// Only SWIG's own pointer objects, which are not used here, need SET_S4_OBJECT, and R 4.6 no longer has it.
%begin %{
#include "glue.h"
#undef SET_S4_OBJECT
#define SET_S4_OBJECT(object) ((void)(object))
%}

%insert("sinitroutine") %{
R_useDynamicSymbols(dll, FALSE);
register_keeper(dll);
stay_loaded();
%}

// Only functions are wrapped.
%rename("$ignore", %$not %$isfunction) "";
#define OFFER(NAME) %rename(native_##NAME) orme_##NAME;

// SWIG's coercions in R would copy the input, and cut sizes to 32 bits.
%typemap(scoercein) SWIGTYPE, SWIGTYPE*, SWIGTYPE* const, char*, size_t, size_t*, ptrdiff_t, unsigned, enum SWIGTYPE,
                    double*, int64_t ""
%typemap(scheck) int64_t, size_t, ptrdiff_t, unsigned, enum SWIGTYPE ""
%typemap(freearg) const char*, double*, size_t*, (const size_t* lengths, size_t rows) ""

// ---- Statuses. SWIG lists the status and then the output, and only the output is of use. ----

%typemap(out) orme_status "check_status($1);"
%typemap(scoerceout) orme_status "$result <- $result[[2]];"

// ---- Numbers and text ----

%typemap(in) size_t, ptrdiff_t, unsigned "$1 = ($1_ltype)Rf_asReal($input);"
%typemap(out) size_t "$result = Rf_ScalarReal((double)$1);"
%typemap(in) const char* "$1 = ($1_ltype)CHAR(Rf_asChar($input));"
%typemap(in) const char* key_or_null, const char* source_or_null {
    $1 = Rf_isNull($input) ? NULL : ($1_ltype)CHAR(Rf_asChar($input));
}
%typemap(in) int64_t time "$1 = as_nanoseconds(Rf_asReal($input));"
%typemap(out) const char* "$result = utf8_or_null($1);"
%typemap(in, numinputs=0) const char** value (char* text = NULL), const char** text (char* text = NULL) "$1 = &text;"
%typemap(argout) const char** value, const char** text { %append_output(utf8_or_null(*$1)); }
%typemap(in, numinputs=0) size_t* index (size_t found = 0) "$1 = &found;"
%typemap(argout) size_t* index { %append_output(Rf_ScalarReal((double)*$1)); }

// ---- Handles. ----

%define %handle(KIND)
%typemap(in) orme_##KIND*, const orme_##KIND* or_null { $1 = KIND##_of($input); }
%typemap(in) orme_##KIND* or_null { $1 = release_##KIND($input); }
%typemap(in, numinputs=0) orme_##KIND** out (orme_##KIND* made = NULL) { $1 = &made; }
%typemap(argout) orme_##KIND** out { %append_output(KIND##_handle(*$1)); }
%enddef
%handle(options)
%handle(table)
%handle(review)
%handle(estimator)
%handle(feed)
%apply orme_table** out { orme_table** refused };

// ---- Rounds, read where R holds them ----

%typemap(in, numinputs=0) orme_type "$1 = ORME_F64;"
%typemap(in) const void* reports "$1 = (void*)REAL_RO($input);"
%typemap(in) const void* const* reports "$1 = (void**)borrow_rows($input);"
%typemap(in) const char* const* "$1 = (char**)borrow_names($input);"
%typemap(in) const double* "$1 = Rf_isNull($input) ? NULL : (double*)REAL_RO($input);"
%typemap(in) const size_t* when, const size_t* who "$1 = as_sizes($input);"
%typemap(in) const int64_t* times "$1 = all_as_nanoseconds($input);"
%typemap(in) (const size_t* lengths, size_t rows) {
    $1 = as_sizes($input);
    $2 = (size_t)XLENGTH($input);
}

// ---- Results, written straight into a new vector whose length the caller gives ----

%typemap(in) (double* out, size_t dim) (SEXP values), (double* out, size_t sources) (SEXP values),
             (uint64_t* out, size_t sources) (SEXP values) {
    $2 = (size_t)Rf_asReal($input);
    values = PROTECT(new_doubles($2));
    r_nprotect++;
    $1 = ($1_ltype)(void*)REAL(values);
}
%typemap(in) (double* out, size_t sources, size_t dim) (SEXP values),
             (double* out, size_t rounds, size_t dim) (SEXP values) {
    $2 = (size_t)REAL_ELT($input, 0);
    $3 = (size_t)REAL_ELT($input, 1);
    values = PROTECT(new_doubles($2 * $3));
    r_nprotect++;
    $1 = REAL(values);
}
%typemap(argout) (double* out, size_t dim), (double* out, size_t sources), (double* out, size_t sources, size_t dim),
                 (double* out, size_t rounds, size_t dim) {
    %append_output(values$argnum);
}
%typemap(argout) (uint64_t* out, size_t sources) { %append_output(counts_to_doubles(values$argnum)); }

// Flags, as a raw vector.
%typemap(in) (uint8_t* out, size_t sources) (SEXP flags) {
    $2 = (size_t)Rf_asReal($input);
    flags = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)$2));
    r_nprotect++;
    $1 = RAW(flags);
}
%typemap(in) (uint8_t* out, size_t reports, size_t dim) (SEXP flags) {
    $2 = (size_t)REAL_ELT($input, 0);
    $3 = (size_t)REAL_ELT($input, 1);
    flags = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)($2 * $3)));
    r_nprotect++;
    $1 = RAW(flags);
}
%typemap(argout) (uint8_t* out, size_t sources), (uint8_t* out, size_t reports, size_t dim) {
    %append_output(flags$argnum);
}

// ---- Saved state, as a raw vector ----

%typemap(in) (const void* buffer, size_t size) {
    $1 = (void*)RAW_RO($input);
    $2 = (size_t)XLENGTH($input);
}
%typemap(scoerceout) SEXP ""
%typemap(in) SEXP "$1 = $input;"
%typemap(out) SEXP "$result = $1;"

%include "orme.i"

// Readers from the glue, each of which takes several calls of the library.
%rename(native_save) saved_bytes;
%rename(native_source_names) source_names;
%rename(native_feed_save) saved_feed_bytes;
%rename(native_table_columns) table_columns;
SEXP saved_bytes(const orme_estimator* estimator);
SEXP saved_feed_bytes(const orme_feed* feed);
SEXP table_columns(const orme_table* table, SEXP times);
SEXP source_names(const orme_estimator* estimator);
