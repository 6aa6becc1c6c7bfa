/* Handles: tagged external pointers that own an object of the library.
 *
 * R serialises an external pointer as NULL, but does write the value that the pointer protects. An estimator's handle
 * protects a keeper: an empty ALTREP vector that serialises as the estimator's saved state and comes back as a plain
 * raw vector. So estimators pass through saveRDS, save and worker processes, and a handle is in one of three states:
 *
 *   address    protects      state
 *   set        its keeper    open
 *   NULL       raw bytes     unserialised, and loaded on first use
 *   NULL       NULL          closed
 */
#include "glue.h"

/* After Rinternals.h, which it needs. */
#include <R_ext/Altrep.h>

static const char options_tag[] = "orme_options";
static const char estimator_tag[] = "orme_estimator";

static R_altrep_class_t keeper_class;

static R_xlen_t keeper_length(SEXP keeper) {
    (void)keeper;
    return 0;
}

static void* keeper_data(SEXP keeper, Rboolean writable) {
    static Rbyte nothing;
    (void)keeper;
    (void)writable;
    return &nothing;
}

static SEXP keeper_state(SEXP keeper) { return saved_bytes(estimator_of(R_altrep_data1(keeper))); }

static SEXP keeper_unserialize(SEXP class_info, SEXP state) {
    (void)class_info;
    return state;
}

void register_keeper(DllInfo* dll) {
    /* Files that users have written name this class, so its name is fixed. */
    keeper_class = R_make_altraw_class("orme_keeper", "orme", dll);
    R_set_altrep_Length_method(keeper_class, keeper_length);
    R_set_altvec_Dataptr_method(keeper_class, keeper_data);
    R_set_altrep_Serialized_state_method(keeper_class, keeper_state);
    R_set_altrep_Unserialize_method(keeper_class, keeper_unserialize);
}

static void* address_of(SEXP handle, const char* tag) {
    if (TYPEOF(handle) != EXTPTRSXP || R_ExternalPtrTag(handle) != Rf_install(tag)) {
        signal_failure("argument", "this object was not made by orme, or has been altered");
    }
    return R_ExternalPtrAddr(handle);
}

static void* release(SEXP handle, const char* tag) {
    void* address = address_of(handle, tag);
    R_ClearExternalPtr(handle);
    R_SetExternalPtrProtected(handle, R_NilValue);
    return address;
}

orme_options* release_options(SEXP handle) { return release(handle, options_tag); }
orme_estimator* release_estimator(SEXP handle) { return release(handle, estimator_tag); }

static void finalize_options(SEXP handle) { orme_options_destroy(release_options(handle)); }
static void finalize_estimator(SEXP handle) { orme_destroy(release_estimator(handle)); }

SEXP options_handle(orme_options* options) {
    SEXP handle = PROTECT(R_MakeExternalPtr(options, Rf_install(options_tag), R_NilValue));
    R_RegisterCFinalizer(handle, finalize_options);
    UNPROTECT(1);
    return handle;
}

orme_options* options_of(SEXP handle) {
    orme_options* options = address_of(handle, options_tag);
    if (options == NULL) signal_failure("closed", "the options have been closed");
    return options;
}

/* The collector cannot see the library's memory, and would let large dropped estimators pile up. A vector of like
 * size, never touched and at once garbage, brings the next collection that much nearer. */
static void tell_collector_of(const orme_estimator* estimator) {
    size_t size = 0;
    if (orme_save(estimator, NULL, 0, &size) == ORME_OK) Rf_allocVector(RAWSXP, (R_xlen_t)size);
}

static void renew_keeper(SEXP handle) {
    R_SetExternalPtrProtected(handle, R_new_altrep(keeper_class, handle, R_NilValue));
}

static void adopt(SEXP handle, orme_estimator* estimator) {
    R_SetExternalPtrAddr(handle, estimator);
    R_RegisterCFinalizer(handle, finalize_estimator);
    renew_keeper(handle);
    tell_collector_of(estimator);
}

SEXP estimator_handle(orme_estimator* estimator) {
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install(estimator_tag), R_NilValue));
    adopt(handle, estimator);
    UNPROTECT(1);
    return handle;
}

orme_estimator* estimator_of(SEXP handle) {
    orme_estimator* estimator = address_of(handle, estimator_tag);
    if (estimator != NULL) {
        /* Unloading the package voids the keeper's class, and loading it again makes a new one. */
        if (!R_altrep_inherits(R_ExternalPtrProtected(handle), keeper_class)) renew_keeper(handle);
        return estimator;
    }

    SEXP state = R_ExternalPtrProtected(handle);
    if (TYPEOF(state) != RAWSXP) signal_failure("closed", "the estimator has been closed");
    if (XLENGTH(state) == 0) {
        signal_failure("closed",
                       "the estimator's state was lost, as R's serialisation format 2 cannot hold it; "
                       "use format 3, which is the default, or orme_save()");
    }
    check_status(orme_load(RAW_RO(state), (size_t)XLENGTH(state), &estimator));
    adopt(handle, estimator);
    return estimator;
}
