/* Handles: tagged external pointers that own an object of the library.
 *
 * R serialises an external pointer as NULL, but does write the value that the pointer protects. The handle of an
 * estimator or a feed protects a keeper: an empty ALTREP vector that serialises as the saved state and comes back as a
 * plain raw vector. So both pass through saveRDS, save and worker processes, and a handle is in one of three states:
 *
 *   address    protects      state
 *   set        its keeper    open
 *   NULL       raw bytes     unserialised, and loaded on first use
 *   NULL       NULL          closed
 */
#include "glue.h"

/* After Rinternals.h, which it needs. */
#include <R_ext/Altrep.h>

#include <stdio.h>

/* A handle's tag is the name of its type, and files that users have written hold these. */
static const char options_tag[] = "orme_options";
static const char table_tag[] = "orme_table";
static const char review_tag[] = "orme_review";
static const char estimator_tag[] = "orme_estimator";
static const char feed_tag[] = "orme_feed";

static int has_tag(SEXP handle, const char* tag) {
    return TYPEOF(handle) == EXTPTRSXP && R_ExternalPtrTag(handle) == Rf_install(tag);
}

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

static SEXP keeper_state(SEXP keeper) {
    SEXP handle = R_altrep_data1(keeper);
    return has_tag(handle, feed_tag) ? saved_feed_bytes(feed_of(handle)) : saved_bytes(estimator_of(handle));
}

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
    if (!has_tag(handle, tag)) signal_failure("argument", "this object was not made by orme, or has been altered");
    return R_ExternalPtrAddr(handle);
}

static void* release(SEXP handle, const char* tag) {
    void* address = address_of(handle, tag);
    R_ClearExternalPtr(handle);
    R_SetExternalPtrProtected(handle, R_NilValue);
    return address;
}

orme_options* release_options(SEXP handle) { return release(handle, options_tag); }
orme_table* release_table(SEXP handle) { return release(handle, table_tag); }
orme_review* release_review(SEXP handle) { return release(handle, review_tag); }
orme_estimator* release_estimator(SEXP handle) { return release(handle, estimator_tag); }
orme_feed* release_feed(SEXP handle) { return release(handle, feed_tag); }

static void finalize(SEXP handle) {
    if (has_tag(handle, options_tag)) orme_options_destroy(release_options(handle));
    if (has_tag(handle, table_tag)) orme_table_destroy(release_table(handle));
    if (has_tag(handle, review_tag)) orme_review_destroy(release_review(handle));
    if (has_tag(handle, estimator_tag)) orme_destroy(release_estimator(handle));
    if (has_tag(handle, feed_tag)) orme_feed_destroy(release_feed(handle));
}

/* `format` has one %s, for the kind of object. */
static void signal_closed(const char* format, const char* tag) {
    char message[256];
    (void)snprintf(message, sizeof message, format, tag + sizeof "orme_" - 1);
    signal_failure("closed", message);
}

/* ---- Objects that last no longer than a call of the package ---- */

static SEXP passing_handle(void* object, const char* tag) {
    SEXP handle = PROTECT(R_MakeExternalPtr(object, Rf_install(tag), R_NilValue));
    R_RegisterCFinalizer(handle, finalize);
    UNPROTECT(1);
    return handle;
}

static void* passing_object(SEXP handle, const char* tag) {
    void* object = address_of(handle, tag);
    if (object == NULL) signal_closed("the handle of the %s has been closed", tag);
    return object;
}

SEXP options_handle(orme_options* options) { return passing_handle(options, options_tag); }
SEXP table_handle(orme_table* table) { return table == NULL ? R_NilValue : passing_handle(table, table_tag); }
SEXP review_handle(orme_review* review) { return passing_handle(review, review_tag); }

orme_options* options_of(SEXP handle) { return passing_object(handle, options_tag); }
orme_table* table_of(SEXP handle) { return passing_object(handle, table_tag); }
orme_review* review_of(SEXP handle) { return passing_object(handle, review_tag); }

/* ---- Estimators and feeds, which are kept through serialisation ---- */

/* The collector cannot see the library's memory, and would let large dropped objects pile up. A vector of like size,
 * never touched and at once garbage, brings the next collection that much nearer. */
static void tell_collector_of(SEXP handle) {
    const void* object = R_ExternalPtrAddr(handle);
    size_t size = 0;
    const orme_status status =
        has_tag(handle, feed_tag) ? orme_feed_save(object, NULL, 0, &size) : orme_save(object, NULL, 0, &size);
    if (status == ORME_OK) Rf_allocVector(RAWSXP, (R_xlen_t)size);
}

static void renew_keeper(SEXP handle) {
    R_SetExternalPtrProtected(handle, R_new_altrep(keeper_class, handle, R_NilValue));
}

static void adopt(SEXP handle, void* object) {
    R_SetExternalPtrAddr(handle, object);
    R_RegisterCFinalizer(handle, finalize);
    renew_keeper(handle);
    tell_collector_of(handle);
}

static SEXP kept_handle(void* object, const char* tag) {
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install(tag), R_NilValue));
    adopt(handle, object);
    UNPROTECT(1);
    return handle;
}

static void* load(SEXP state, const char* tag) {
    if (tag == feed_tag) {
        orme_feed* feed = NULL;
        check_status(orme_feed_load(RAW_RO(state), (size_t)XLENGTH(state), &feed));
        return feed;
    }
    orme_estimator* estimator = NULL;
    check_status(orme_load(RAW_RO(state), (size_t)XLENGTH(state), &estimator));
    return estimator;
}

static void* kept_object(SEXP handle, const char* tag) {
    void* object = address_of(handle, tag);
    if (object != NULL) {
        /* Unloading the package voids the keeper's class, and loading it again makes a new one. */
        if (!R_altrep_inherits(R_ExternalPtrProtected(handle), keeper_class)) renew_keeper(handle);
        return object;
    }

    SEXP state = R_ExternalPtrProtected(handle);
    if (TYPEOF(state) != RAWSXP) signal_closed("the %s has been closed", tag);
    if (XLENGTH(state) == 0) {
        signal_closed(
            "the %s's state was lost, as R's serialisation format 2 cannot hold it; "
            "use format 3, which is the default, or orme_save()",
            tag);
    }
    object = load(state, tag);
    adopt(handle, object);
    return object;
}

SEXP estimator_handle(orme_estimator* estimator) { return kept_handle(estimator, estimator_tag); }
SEXP feed_handle(orme_feed* feed) { return kept_handle(feed, feed_tag); }

orme_estimator* estimator_of(SEXP handle) { return kept_object(handle, estimator_tag); }
orme_feed* feed_of(SEXP handle) { return kept_object(handle, feed_tag); }
