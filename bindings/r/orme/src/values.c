/* Statuses, text and vectors on their way between R and the library. */
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "glue.h"

static void signal_blame(const char* kind, const char* message, ptrdiff_t row) {
    SEXP text = PROTECT(utf8_or_null(message));
    SEXP name = PROTECT(Rf_mkString(kind));
    SEXP blamed = PROTECT(Rf_ScalarReal((double)row));
    SEXP package = PROTECT(Rf_mkString("orme"));
    SEXP call = PROTECT(Rf_lang4(Rf_install("fail_from_library"), name, text, blamed));
    Rf_eval(call, R_FindNamespace(package));
    UNPROTECT(5);
}

void signal_failure(const char* kind, const char* message) { signal_blame(kind, message, -1); }

void check_status(orme_status status) {
    if (status != ORME_OK) signal_blame(orme_status_name(status), orme_last_error(), orme_last_error_row());
}

SEXP utf8_or_null(const char* text) { return text == NULL ? R_NilValue : Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8)); }

const void** borrow_rows(SEXP rows) {
    const void** pointers = (const void**)R_alloc((size_t)XLENGTH(rows), sizeof(void*));
    /* REAL_RO, as REAL would copy a vector whose data R shares with another. */
    for (R_xlen_t row = 0; row < XLENGTH(rows); ++row) pointers[row] = REAL_RO(VECTOR_ELT(rows, row));
    return pointers;
}

const char** borrow_names(SEXP names) {
    if (Rf_isNull(names)) return NULL;
    const char** pointers = (const char**)R_alloc((size_t)XLENGTH(names), sizeof(char*));
    for (R_xlen_t row = 0; row < XLENGTH(names); ++row) pointers[row] = CHAR(STRING_ELT(names, row));
    return pointers;
}

size_t* as_sizes(SEXP numbers) {
    size_t* sizes = (size_t*)R_alloc((size_t)XLENGTH(numbers), sizeof(size_t));
    for (R_xlen_t i = 0; i < XLENGTH(numbers); ++i) sizes[i] = (size_t)REAL_ELT(numbers, i);
    return sizes;
}

SEXP new_doubles(size_t count) {
    SEXP values = Rf_allocVector(REALSXP, (R_xlen_t)count);
#ifdef MADV_HUGEPAGE
    /* Page faults are most of the cost of a large new vector. This is only advice, so a refusal does not matter. */
    const size_t huge_page = (size_t)2 << 20U;
    char* start = (char*)REAL(values);
    const size_t lead = (huge_page - (uintptr_t)start % huge_page) % huge_page;
    const size_t bytes = count * sizeof(double);
    if (bytes >= lead + huge_page) madvise(start + lead, (bytes - lead) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
    return values;
}

SEXP counts_to_doubles(SEXP counts) {
    double* values = REAL(counts);
    for (R_xlen_t i = 0; i < XLENGTH(counts); ++i) {
        uint64_t count = 0;
        memcpy(&count, &values[i], sizeof count);
        values[i] = (double)count;
    }
    return counts;
}

SEXP saved_bytes(const orme_estimator* estimator) {
    size_t size = 0;
    check_status(orme_save(estimator, NULL, 0, &size));
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)size));
    check_status(orme_save(estimator, RAW(bytes), size, &size));
    UNPROTECT(1);
    return bytes;
}

SEXP saved_feed_bytes(const orme_feed* feed) {
    size_t size = 0;
    check_status(orme_feed_save(feed, NULL, 0, &size));
    SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)size));
    check_status(orme_feed_save(feed, RAW(bytes), size, &size));
    UNPROTECT(1);
    return bytes;
}

SEXP source_names(const orme_estimator* estimator) {
    if (!orme_has_named_sources(estimator)) return R_NilValue;
    SEXP names = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)orme_source_count(estimator)));
    for (R_xlen_t i = 0; i < XLENGTH(names); ++i) {
        SET_STRING_ELT(names, i, Rf_mkCharCE(orme_source_name(estimator, (size_t)i), CE_UTF8));
    }
    UNPROTECT(1);
    return names;
}
