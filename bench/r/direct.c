/* The C side of the comparison. It is loaded into R, so that both sides read the same memory in the same process. */
#define R_NO_REMAP
#include <Rinternals.h>
#include <orme.h>
#include <time.h>

static orme_estimator* estimator;

static void check(orme_status status) {
    if (status != ORME_OK) Rf_error("%s", orme_last_error());
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

SEXP direct_create(SEXP sources, SEXP threads) {
    orme_destroy(estimator);
    check(orme_create((size_t)Rf_asInteger(sources), NULL, &estimator));
    check(orme_set_threads(estimator, (size_t)Rf_asInteger(threads)));
    return R_NilValue;
}

/* Pushes a matrix or a list of rows, reads the estimate into `out`, and gives the seconds that the two calls took. */
SEXP direct_push(SEXP reports, SEXP out) {
    const size_t rows = orme_source_count(estimator);
    const size_t dim = (size_t)XLENGTH(out);
    const int listed = TYPEOF(reports) == VECSXP;
    const void** pointers = (const void**)R_alloc(rows, sizeof(void*));
    for (size_t row = 0; listed && row < rows; ++row) pointers[row] = REAL_RO(VECTOR_ELT(reports, (R_xlen_t)row));

    const double start = now();
    check(listed ? orme_push_rows(estimator, pointers, ORME_F64, rows, dim, NULL, NULL)
                 : orme_push_strided(estimator, REAL_RO(reports), ORME_F64, rows, dim, 1, (ptrdiff_t)rows, NULL, NULL));
    check(orme_estimate(estimator, REAL(out), dim));
    return Rf_ScalarReal(now() - start);
}
