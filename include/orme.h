/* orme: online robust mean estimation.
 *
 * Many sources (sensors, raters, federated clients) report on the same thing, and some are broken or lie. An estimator
 * gives the mean of the sound ones for each round as it comes, and remembers which sources keep away from the rest.
 *
 *   report      what one source sends: `dim` values. A position in it is a coordinate.
 *   round       the reports about one thing, such as one moment, with a row for each source
 *   epsilon     the option that gives the largest share of bad sources; 0.1 by default
 *   window      the option that gives the number of rounds remembered
 *   trust       how much a source counts: 1 if nothing is held against it, 0 if it is ignored
 *
 * The simplest program calls orme_create, then orme_push_round and orme_estimate for each round, then orme_destroy.
 * docs/c.md has examples, and lists the options.
 *
 * Every call that can fail returns an orme_status, never prints, throws or aborts, and leaves the estimator as it was
 * when it fails. pthread_cancel takes effect only after a call has returned. Input is borrowed for the call and never
 * written. One estimator serves one thread at a time; separate estimators are independent. On one machine, results are
 * the same to the bit at any thread count.
 *
 * SPDX-License-Identifier: Apache-2.0
 */
#ifndef ORME_H
#define ORME_H

#include <stddef.h>
#include <stdint.h>

#define ORME_VERSION_MAJOR 1
#define ORME_VERSION_MINOR 0
#define ORME_VERSION_PATCH 0

#if defined(__GNUC__) && !defined(_WIN32) && !defined(SWIG)
#define ORME_API __attribute__((visibility("default")))
#else
#define ORME_API
#endif

/* ---- Limits. Past one, a call returns ORME_ERROR_LIMIT before it allocates. ---- */

#define ORME_MAX_SOURCES 10000000      /* sources known to one estimator, and rows in a round */
#define ORME_MAX_DIM 2147483648U       /* values in one report (if sharded, in one process's slice of it) */
#define ORME_MAX_OFFSETS 134217728     /* known sources times values in a report, with calibrate=offset or both */
#define ORME_MAX_NAME_BYTES 4096       /* a source's name, without its terminator */
#define ORME_MAX_NOTE_BYTES 16777216   /* the note in saved state, without its terminator */
#define ORME_MAX_SHARDED_SOURCES 32768 /* rows in a sharded round, whose traffic is their square */

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Types ---- */

typedef struct orme_options orme_options;
typedef struct orme_estimator orme_estimator;

/* double, float, IEEE 754's binary16, and bfloat16. */
typedef enum orme_type { ORME_F64 = 0, ORME_F32 = 1, ORME_F16 = 2, ORME_BF16 = 3 } orme_type;

typedef enum orme_status {
    ORME_OK = 0,
    ORME_ERROR_ARGUMENT = 1,      /* a NULL pointer, or a bad option, name or weight */
    ORME_ERROR_SHAPE = 2,         /* a size that does not match the estimator's */
    ORME_ERROR_NO_DATA = 3,       /* a round with no usable value, or a result before the first round */
    ORME_ERROR_LIMIT = 4,         /* past a stated limit */
    ORME_ERROR_MEMORY = 5,        /* an allocation failed */
    ORME_ERROR_FORMAT = 6,        /* saved state that is damaged, impossible or from a newer release */
    ORME_ERROR_UNSUPPORTED = 7,   /* the method does not offer this */
    ORME_ERROR_COMMUNICATION = 8, /* the all-reduce callback failed */
    ORME_ERROR_FILE = 9,          /* a file could not be read or written */
    ORME_ERROR_INTERNAL = 10      /* a fault in orme */
} orme_status;

/* The bits of orme_warnings. A warning qualifies a result; it is no failure. */
enum {
    ORME_WARN_EPSILON_EXCEEDED = 1,  /* more sources look bad than epsilon allows; check them, or raise it */
    ORME_WARN_FEW_REPORTS = 2,       /* some coordinate had under three reports */
    ORME_WARN_EMPTY_COORDINATE = 4,  /* some coordinate had none, and is estimated as NaN */
    ORME_WARN_INVALID_VALUE = 8,     /* an infinity, a value out of range, or not 0 or 1 under `binary` */
    ORME_WARN_GROUPS_EXHAUSTED = 16, /* a method other than `adaptive` and `filter` can learn no more about liars */
    ORME_WARN_VALUES_CUT = 32        /* trusted sources' extreme values were held back; if real, set `scale` */
};

/* ---- The library. Strings from this group are static, but for the last error. ---- */

/* "MAJOR.MINOR.PATCH" of the library in use. */
ORME_API const char* orme_version(void);
/* This thread's last failure, as a UTF-8 sentence; "" if none. It holds until this thread's next failure. */
ORME_API const char* orme_last_error(void);
/* The row of the caller's round that this failure blames, counted from 0; -1 if it blames none. Of two rows with the
 * same name, it is the later. */
ORME_API ptrdiff_t orme_last_error_row(void);
/* The constant's name, such as "ORME_ERROR_SHAPE". Never NULL. */
ORME_API const char* orme_status_name(orme_status status);
/* One warning bit's name, such as "FEW_REPORTS", and its meaning in plain words. NULL for any other number. */
ORME_API const char* orme_warning_name(unsigned bit);
ORME_API const char* orme_warning_text(unsigned bit);
/* The vector instructions in use: "avx512", "avx2", "sse4", "neon" or "scalar". The environment variable
 * ORME_INSTRUCTION_SET, read once, selects a lesser one that the processor has. */
ORME_API const char* orme_instruction_set(void);

/* ---- Options. Names and values are text, parsed without regard to the locale. ---- */

ORME_API orme_status orme_options_create(orme_options** out);
/* Checks the name and the value. How options fit together is checked by orme_create. */
ORME_API orme_status orme_options_set(orme_options* options, const char* name, const char* value);
/* The value that was set, in its standard spelling ("0.10" reads "0.1"), or NULL if none was. It holds until the
 * options next change. */
ORME_API orme_status orme_options_get(const orme_options* options, const char* name, const char** value);
ORME_API void orme_options_destroy(orme_options* or_null);

/* The table of options, for help texts and bindings. Strings are static, and NULL past the end. */
ORME_API size_t orme_option_count(void);
ORME_API const char* orme_option_name(size_t index);
ORME_API const char* orme_option_default(size_t index); /* "" if it has none */
ORME_API const char* orme_option_methods(size_t index); /* "all", or names such as "nonparametric, block" */
ORME_API const char* orme_option_help(size_t index);

/* ---- Estimators ---- */

/* With `sources` above 0, sources are known by position and every round has that many rows. With 0 they are known by
 * name, and each round brings any subset in any order. On failure *out is NULL, here and in clone and load. */
ORME_API orme_status orme_create(size_t sources, const orme_options* or_null, orme_estimator** out);
/* An independent copy, with the same thread count and no all-reduce callback. */
ORME_API orme_status orme_clone(const orme_estimator* estimator, orme_estimator** out);
ORME_API void orme_destroy(orme_estimator* or_null);
/* The most threads that a push uses, the caller's included; 0 is OpenMP's default. All estimators share one set of
 * worker threads, no larger than the cores or a container's CPU quota. A child of fork uses the caller's alone. */
ORME_API orme_status orme_set_threads(orme_estimator* estimator, size_t threads);
/* The option in force, given or default, in its standard spelling; NULL if it has no value or the method does not use
 * it. The string lives as long as the estimator. */
ORME_API orme_status orme_get_option(const orme_estimator* estimator, const char* name, const char** value);

/* ---- Rounds. NaN and infinity mean "not reported", value by value. `dim` may change between rounds. ---- */

/* Row-major, a row for every source. */
ORME_API orme_status orme_push_round(orme_estimator* estimator, const double* reports, size_t rows, size_t dim);
ORME_API orme_status orme_push_round_f32(orme_estimator* estimator, const float* reports, size_t rows, size_t dim);
/* Any layout, without a copy. Strides count elements, and may be negative. `names` (UTF-8, not empty) has an entry for
 * each row if sources are known by name, and is NULL otherwise. `weights` is NULL or has a finite entry, at least 0,
 * for each row: it scales that source's share of this round's mean, and 0 means absent. A liar could claim a huge
 * weight, so the largest are capped: beside nine of 100, at epsilon 0.1, one of 1,000,000 counts as 225. */
ORME_API orme_status orme_push_strided(orme_estimator* estimator, const void* reports, orme_type type, size_t rows,
                                       size_t dim, ptrdiff_t row_stride, ptrdiff_t column_stride,
                                       const char* const* names, const double* weights);
/* A pointer for each row, to `dim` values in a run. */
ORME_API orme_status orme_push_rows(orme_estimator* estimator, const void* const* reports, orme_type type, size_t rows,
                                    size_t dim, const char* const* names, const double* weights);
/* Each report comes in `count` pieces, such as a network's layers, and is those pieces joined in order. Piece p has
 * sizes[p] values in a run. `pieces` and `types` are row-major, with an entry for each row and piece. A NULL piece was
 * not reported, and its type is ignored. */
ORME_API orme_status orme_push_pieces(orme_estimator* estimator, const void* const* pieces, const orme_type* types,
                                      size_t rows, const size_t* sizes, size_t count, const char* const* names,
                                      const double* weights);
/* A push cannot see how long rows are. For callers whose rows may differ: ORME_ERROR_SHAPE unless all `lengths` are
 * equal. It blames the first row that differs from most; `names` is NULL, or has an entry for each row. */
ORME_API orme_status orme_check_lengths(const size_t* lengths, size_t rows, const char* const* names);

/* ---- Results of the last round. `dim` must equal orme_dim, and `sources` orme_source_count. ---- */

ORME_API orme_status orme_estimate(const orme_estimator* estimator, double* out, size_t dim);
ORME_API orme_status orme_estimate_f32(const orme_estimator* estimator, float* out, size_t dim);
/* The standard deviation that chance gives the estimate. It does not cover what liars do. NaN where under two values
 * count. */
ORME_API orme_status orme_standard_error(const orme_estimator* estimator, double* out, size_t dim);
/* From 0 to 1, judged on the remembered rounds; 1 for a source with no report in them. `adaptive` and `filter` only. */
ORME_API orme_status orme_trust(const orme_estimator* estimator, double* out, size_t sources);
/* Each source's share of the last round's mean. They sum to 1, and an absent source has 0. With combine=reports they
 * reproduce the estimate. Otherwise wild values are cut one by one, so they are only an average over the coordinates.
 * `adaptive` and `filter` only. */
ORME_API orme_status orme_round_weights(const orme_estimator* estimator, double* out, size_t sources);
/* How far each source reads above the others, on each of the last round's coordinates: `sources` rows of `dim` values.
 * The trusted sources' offsets sum to 0, and an unknown one is 0. It needs calibrate=offset or both. */
ORME_API orme_status orme_source_offsets(const orme_estimator* estimator, double* out, size_t sources, size_t dim);
/* Each source's standard deviation over the typical trusted source's; NaN where unknown. It needs calibrate=noise or
 * both. */
ORME_API orme_status orme_source_noise(const orme_estimator* estimator, double* out, size_t sources);
/* The number of rounds, since it became known, in which each source sent a usable value. */
ORME_API orme_status orme_report_counts(const orme_estimator* estimator, uint64_t* out, size_t sources);
/* Each of these gives 0 for NULL. */
ORME_API unsigned orme_warnings(const orme_estimator* estimator);
ORME_API size_t orme_round_count(const orme_estimator* estimator);
ORME_API size_t orme_source_count(const orme_estimator* estimator);
ORME_API size_t orme_dim(const orme_estimator* estimator);

/* ---- Named sources, listed in order of first arrival. An index or a name's pointer holds until the estimator next
 * changes. An unknown name is ORME_ERROR_ARGUMENT. ---- */

/* 1 if sources are known by name, else 0. */
ORME_API int orme_has_named_sources(const orme_estimator* estimator);
ORME_API orme_status orme_find_source(const orme_estimator* estimator, const char* name, size_t* index);
/* NULL past the end, or if sources are known by position. */
ORME_API const char* orme_source_name(const orme_estimator* estimator, size_t index);
/* Drops the name and all its past. Later sources move down by one. If the name returns, it is a newcomer. */
ORME_API orme_status orme_forget_source(orme_estimator* estimator, const char* name);

/* ---- Saved state. Going on from a load equals never stopping. Threads and the callback are not saved. ---- */

/* A note is the caller's own UTF-8 text, such as column names or the last date fed. It is copied, saved and cloned, and
 * has no effect on results. "" clears it. */
ORME_API orme_status orme_set_note(orme_estimator* estimator, const char* text);
/* "" if there is none, or for NULL. It holds until the note next changes. */
ORME_API const char* orme_note(const orme_estimator* estimator);
/* Sets *size to the bytes needed. With a NULL buffer that is all; with too small a one, ORME_ERROR_SHAPE follows. */
ORME_API orme_status orme_save(const orme_estimator* estimator, void* buffer, size_t capacity, size_t* size);
ORME_API orme_status orme_load(const void* buffer, size_t size, orme_estimator** out);
/* These stream. Saving replaces the file atomically: after a failure or a kill, the old one is whole. It follows
 * symbolic links, and keeps the file's owner and permissions. On Windows a path is UTF-8. */
ORME_API orme_status orme_save_file(const orme_estimator* estimator, const char* path);
ORME_API orme_status orme_load_file(const char* path, orme_estimator** out);

/* ---- Sharding, for reports too long for one machine: each process (a shard) holds a slice of the coordinates.
 * `adaptive` and `filter` only. orme_mpi.h supplies a callback for MPI. ---- */

/* Sums `values` in place over all shards, and returns 0. It is called on the thread that pushes. */
typedef int (*orme_allreduce)(double* values, size_t count, void* context);
/* From now on every shard pushes each round together, with the same sources and weights and its own slice of the
 * coordinates, which may be empty. All reach the same trust. If one fails, all fail and none changes; but after
 * ORME_ERROR_COMMUNICATION they may disagree, and must all reload. Round weights and ORME_WARN_VALUES_CUT describe a
 * shard's own slice. A NULL callback ends sharding. */
ORME_API orme_status orme_set_allreduce(orme_estimator* estimator, orme_allreduce callback, void* context);

#ifdef __cplusplus
}
#endif

#endif /* ORME_H */
