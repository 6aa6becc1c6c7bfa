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
 * There is a handle for each of three jobs. docs/c.md has an example of each, and lists the options.
 *
 *   orme_estimator   takes one round at a time, such as the updates of federated clients
 *   orme_review      takes a whole table, and says with hindsight which sources are bad, how, and since when
 *   orme_feed        takes timed readings one by one, and hands back rounds and alerts
 *
 * Every call that can fail returns an orme_status, never prints, throws or aborts, and leaves its handle as it was
 * when it fails. pthread_cancel takes effect only after a call has returned. Input is borrowed for the call and never
 * written. One handle serves one thread at a time; separate handles are independent. On one machine, results are
 * the same to the bit at any thread count.
 *
 * SPDX-License-Identifier: Apache-2.0
 */
#ifndef ORME_H
#define ORME_H

#include <stddef.h>
#include <stdint.h>

#define ORME_VERSION_MAJOR 1
#define ORME_VERSION_MINOR 1
#define ORME_VERSION_PATCH 0

#if defined(__GNUC__) && !defined(_WIN32) && !defined(SWIG)
#define ORME_API __attribute__((visibility("default")))
#else
#define ORME_API
#endif

/* ---- Limits. Past one, a call returns ORME_ERROR_LIMIT before it allocates. ---- */

#define ORME_MAX_SOURCES 10000000        /* sources known to one estimator, and rows in a round */
#define ORME_MAX_DIM 2147483648U         /* values in one report (if sharded, in one process's slice of it) */
#define ORME_MAX_OFFSETS 134217728       /* known sources times values in a report, with calibrate=offset or both */
#define ORME_MAX_NAME_BYTES 4096         /* a source's name, without its terminator */
#define ORME_MAX_NOTE_BYTES 16777216     /* the note in saved state, without its terminator */
#define ORME_MAX_SHARDED_SOURCES 32768   /* rows in a sharded round, whose traffic is their square */
#define ORME_MAX_DIVERSE_REPORTS 4096    /* reports in a round of method `diverse`, which compares every pair */
#define ORME_MAX_REVIEW_VALUES 134217728 /* in a review: `dim` times each of the reports, rounds and sources */
#define ORME_MAX_REVIEW_DIM 1048576      /* values in one report of a review */
#define ORME_MAX_HEALTH_VALUES 4194304   /* known sources times values in a report, with health=true */
#define ORME_MAX_FEED_DIM 65536          /* values in one reading of a feed */
#define ORME_MAX_QUEUED 16777216         /* in a feed, until they are taken: alerts, and rounds times `dim` */

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Types ---- */

typedef struct orme_options orme_options;
typedef struct orme_estimator orme_estimator;
typedef struct orme_review orme_review;
typedef struct orme_feed orme_feed;
typedef struct orme_table orme_table;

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
    ORME_ERROR_INTERNAL = 10,     /* a fault in orme */
    ORME_ERROR_TIME = 11          /* a reading came too late for its round, or its clock is far ahead */
} orme_status;

/* The bits of orme_warnings. A warning qualifies a result; it is no failure. */
enum {
    ORME_WARN_EPSILON_EXCEEDED = 1,  /* more sources look bad than epsilon allows; check them, or raise it */
    ORME_WARN_FEW_REPORTS = 2,       /* some coordinate had under three reports */
    ORME_WARN_EMPTY_COORDINATE = 4,  /* some coordinate had none, and is estimated as NaN */
    ORME_WARN_INVALID_VALUE = 8,     /* an infinity, a value out of range, or not 0 or 1 under `binary` */
    ORME_WARN_GROUPS_EXHAUSTED = 16, /* a method that groups its sources can learn no more about liars */
    ORME_WARN_VALUES_CUT = 32,       /* trusted sources' extreme values were held back; if real, set `scale` */
    ORME_WARN_TWO_CAMPS = 64,        /* the sources form two equal groups far apart, and the estimate suits neither */
    ORME_WARN_UNLIKE_SOURCES = 128   /* much of many sources' long reports was cut; method `diverse` may suit them */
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
ORME_API const char* orme_option_methods(size_t index); /* "all", or names such as "filter, block" or "review, feed" */
ORME_API const char* orme_option_help(size_t index);

/* ---- Tables. A result that is a list comes as a table of named columns, which the caller owns and destroys. It is a
 * copy, so it outlives the handle that made it. Later releases may add columns. A number that is unknown is NaN, an
 * index -1, and a text "". On failure *out is NULL. ---- */

typedef enum orme_column_type { ORME_INTEGERS = 0, ORME_NUMBERS = 1, ORME_TEXTS = 2 } orme_column_type;

ORME_API void orme_table_destroy(orme_table* or_null);
/* 0 for NULL. */
ORME_API size_t orme_table_rows(const orme_table* table);
/* The name of a column, counted from 0; NULL past the end. It is static. */
ORME_API const char* orme_table_column_name(const orme_table* table, size_t column);
/* `width` is the column's entries in each row: 1, but for a column of estimates, which has `dim`. */
ORME_API orme_status orme_table_column(const orme_table* table, const char* name, orme_column_type* type,
                                       size_t* width);
/* Each copies a column of its type, row by row. `count` must equal the rows times the width. Texts are UTF-8, and live
 * as long as the table. */
ORME_API orme_status orme_table_integers(const orme_table* table, const char* name, int64_t* out, size_t count);
ORME_API orme_status orme_table_numbers(const orme_table* table, const char* name, double* out, size_t count);
ORME_API orme_status orme_table_texts(const orme_table* table, const char* name, const char** out, size_t count);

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
/* From 0 to 1, judged on the remembered rounds; 1 for a source with no report in them. `adaptive`, `diverse` and
 * `filter` only. Under `diverse`, sound sources with like data share their weight, so low trust is no accusation. */
ORME_API orme_status orme_trust(const orme_estimator* estimator, double* out, size_t sources);
/* Each source's share of the last round's mean. They sum to 1, and an absent source has 0. With combine=reports they
 * reproduce the estimate. Otherwise wild values are cut one by one, so they are only an average over the coordinates.
 * `adaptive`, `diverse` and `filter` only. */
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

/* ---- Why the last round's estimate is what it is. `adaptive` only. ---- */

/* The values that counted for less, or not at all, as too far from the rest. It needs explain=true.
 *   integers   source, coordinate
 *   numbers    value; share (of its source's weight that it kept, from 0 to 1) */
ORME_API orme_status orme_cut_values(const orme_estimator* estimator, orme_table** out);
/* How far the safeguard moved each coordinate's estimate; 0 where it did not. It needs explain=true. */
ORME_API orme_status orme_safeguard_shift(const orme_estimator* estimator, double* out, size_t dim);
/* After ORME_WARN_TWO_CAMPS, who is in which camp on the first coordinate that has two. Otherwise it has no rows.
 *   integers   source, coordinate; camp (0 for the lower, 1 for the higher)
 *   numbers    level (the camp's median) */
ORME_API orme_status orme_camps(const orme_estimator* estimator, orme_table** out);

/* ---- Health. With health=true, an estimator also judges its sources as the rounds come. That changes no estimate and
 * no trust. ---- */

/* 1 for each source that is now held to be faulty on some coordinate. */
ORME_API orme_status orme_faulty(const orme_estimator* estimator, uint8_t* out, size_t sources);
/* The number of rows that orme_events would give; 0 for NULL, or without health. */
ORME_API size_t orme_event_count(const orme_estimator* estimator);
/* The alerts that the last round raised or cleared.
 *   texts      event ("raised" or "cleared"); kind and sentence, as in a review's episodes
 *   integers   source, coordinate; since (the first round at fault; rounds count from 0)
 *   numbers    size (how far the source reads above the others, in the data's unit) */
ORME_API orme_status orme_events(const orme_estimator* estimator, orme_table** out);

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
/* Frees the last round's estimate and standard error, which no later round needs, and which would add 16 bytes for each
 * value to saved state. Until the next push, orme_dim is 0, and asking for either is ORME_ERROR_NO_DATA. */
ORME_API orme_status orme_drop_estimate(orme_estimator* estimator);
/* Sets *size to the bytes needed. With a NULL buffer that is all; with too small a one, ORME_ERROR_SHAPE follows. */
ORME_API orme_status orme_save(const orme_estimator* estimator, void* buffer, size_t capacity, size_t* size);
ORME_API orme_status orme_load(const void* buffer, size_t size, orme_estimator** out);
/* These stream. Saving replaces the file atomically: after a failure or a kill, the old one is whole. It follows
 * symbolic links, and keeps the file's owner and permissions. On Windows a path is UTF-8. */
ORME_API orme_status orme_save_file(const orme_estimator* estimator, const char* path);
ORME_API orme_status orme_load_file(const char* path, orme_estimator** out);

/* ---- Sharding, for reports too long for one machine: each process (a shard) holds a slice of the coordinates.
 * `adaptive`, `diverse` and `filter` only. orme_mpi.h supplies a callback for MPI. ---- */

/* Sums `values` in place over all shards, and returns 0. It is called on the thread that pushes. */
typedef int (*orme_allreduce)(double* values, size_t count, void* context);
/* From now on every shard pushes each round together, with the same sources and weights and its own slice of the
 * coordinates, which may be empty. All reach the same trust. If one fails, all fail and none changes; but after
 * ORME_ERROR_COMMUNICATION they may disagree, and must all reload. Round weights and ORME_WARN_VALUES_CUT describe a
 * shard's own slice. A NULL callback ends sharding. */
ORME_API orme_status orme_set_allreduce(orme_estimator* estimator, orme_allreduce callback, void* context);

/* ---- The review of a whole table. It fits this model to each coordinate:
 *
 *   report = level[round] + offset[source] + gain[source] (level[round] - pivot) + noise[source] spread[round] e
 *
 * Its options are ordered, tolerance, duplicates, epsilon, minimum, maximum, angles, turn and signed_angles. ---- */

/* Report i is row i of `values`, from source who[i] in round when[i]; both count from 0. Reports come in any order. NaN
 * means "not reported". A source that reports twice in a round is refused, unless `duplicates` says what to do. */
ORME_API orme_status orme_review_create(const size_t* when, const size_t* who, const double* values, size_t reports,
                                        size_t rounds, size_t sources, size_t dim, const orme_options* or_null,
                                        orme_review** out);
/* `weights` is NULL or has an entry for each report, as in orme_push_strided. `threads` is as in orme_set_threads. */
ORME_API orme_status orme_review_create_weighted(const size_t* when, const size_t* who, const double* values,
                                                 const double* weights, size_t reports, size_t rounds, size_t sources,
                                                 size_t dim, const orme_options* or_null, size_t threads,
                                                 orme_review** out);
ORME_API void orme_review_destroy(orme_review* or_null);
/* Gives the words that sentences use. `what` is "rounds", "sources" or "coordinates", and `labels` has UTF-8 text for
 * each. Without labels, sentences number them from 1. */
ORME_API orme_status orme_review_set_labels(orme_review* review, const char* what, const char* const* labels,
                                            size_t count);
/* As orme_get_option. After ordered=auto, it gives "true" or "false". */
ORME_API orme_status orme_review_get_option(const orme_review* review, const char* name, const char** value);
/* The warnings that any round earned; 0 for NULL. */
ORME_API unsigned orme_review_warnings(const orme_review* review);
/* Each round's level, with hindsight, and its standard error. NaN where a round has no report. */
ORME_API orme_status orme_review_estimates(const orme_review* review, double* out, size_t rounds, size_t dim);
ORME_API orme_status orme_review_standard_errors(const orme_review* review, double* out, size_t rounds, size_t dim);
/* One figure of each source, on each coordinate; NaN where it sent nothing, but for its score, which is 0.
 *   "score"          its worst trait over that trait's bound; above 1, the source is a suspect
 *   "offset"         how far it reads above the others, in the data's unit
 *   "gain"           how much more than the others it moves with the level: -0.2 is a fifth less
 *   "noise"          its standard deviation over the typical source's
 *   "lag"            how many rounds late it reads; NaN if the rounds have no order
 *   "faulty_share"   the share of its values that are faulty
 *   "weight"         how much its sound values count in the estimates, where a typical source has 1 */
ORME_API orme_status orme_review_figure(const orme_review* review, const char* name, double* out, size_t sources,
                                        size_t dim);
/* 1 for each value that is faulty, in the order given. */
ORME_API orme_status orme_review_faulty(const orme_review* review, uint8_t* out, size_t reports, size_t dim);
/* A row for each source, from the highest score down. The kind, sentence, rounds and size are a suspect's alone.
 *   integers   source; suspect (1 or 0); reports; coordinate (where it scores highest; the figures are of that one);
 *              first, last (the rounds at fault, if the rounds have an order)
 *   numbers    the figures above; size (of the fault, in the data's unit); effect (the most that the source would have
 *              moved a round's plain mean, in that unit)
 *   texts      kind (offset, drift, gain, noisy, spikes, stuck, lag, together or unclear); sentence, such as
 *              "reads 2.1 high since round 80" */
ORME_API orme_status orme_review_sources(const orme_review* review, orme_table** out);
/* A row for each stretch of rounds in which a source was faulty on a coordinate, by source, coordinate and round. There
 * are none if the rounds have no order.
 *   integers   source, coordinate; first, last (rounds); reports
 *   numbers    size (how far it read above the others, in the data's unit)
 *   texts      kind; sentence, which leaves out the rounds, such as "stuck at 85" */
ORME_API orme_status orme_review_episodes(const orme_review* review, orme_table** out);
/* The verdict in lines of plain words, which explain up to `most` suspects. It holds until the review's next summary.
 */
ORME_API orme_status orme_review_summary(orme_review* review, size_t most, const char** text);

/* ---- A feed. A reading is a key (a room, a site), a source, a time and `dim` values. A feed keeps an estimator for
 * each key, gathers its readings into rounds of length `every`, and queues the closed rounds and the alerts. It reads
 * no clock. Times are integers in any one unit; the tool and the bindings use nanoseconds since 1970. It takes an
 * estimator's options, with health=true by default, and every, hold, late, origin, duplicates, silence, expire,
 * max_keys and max_sources. A round closes once most of the key's five latest sources have sent a time that is `late`
 * past its end, so one wrong clock closes none.
 *
 * A call that fails for lack of memory, or on a full queue, may have closed some rounds. They are queued, and the same
 * call again does the rest. For a batch that lacks memory, orme_last_error_row is the first reading that it has not
 * dealt with. ---- */

ORME_API orme_status orme_feed_create(size_t dim, const orme_options* options, orme_feed** out);
ORME_API orme_status orme_feed_clone(const orme_feed* feed, orme_feed** out);
ORME_API void orme_feed_destroy(orme_feed* or_null);
ORME_API orme_status orme_feed_set_threads(orme_feed* feed, size_t threads);
ORME_API orme_status orme_feed_get_option(const orme_feed* feed, const char* name, const char** value);
/* The key is UTF-8, and may be "". `weight` is as in orme_push_strided; 1 is usual. A refused reading changes no round.
 */
ORME_API orme_status orme_feed_add(orme_feed* feed, const char* key, const char* source, int64_t time,
                                   const double* values, size_t dim, double weight);
/* Adds each reading in turn. A bad one is refused alone, and the call still succeeds. NULL `keys` are all "", and NULL
 * `weights` all 1. *refused is NULL if none was, and otherwise a table:
 *   integers   row (counted from 0); status (that orme_feed_add would give)
 *   texts      cause ("late", "ahead", "invalid" or "limit"); sentence */
ORME_API orme_status orme_feed_add_batch(orme_feed* feed, const char* const* keys, const char* const* sources,
                                         const int64_t* times, const double* values, const double* weights,
                                         size_t readings, size_t dim, orme_table** refused);
/* Says that the time is now `time` for every key. So rounds close, and silence is noticed, when no reading comes. */
ORME_API orme_status orme_feed_advance(orme_feed* feed, int64_t time);
/* Closes every open round, as at the end of the input. */
ORME_API orme_status orme_feed_flush(orme_feed* feed);
/* Each of these gives 0 for NULL. */
ORME_API size_t orme_feed_dim(const orme_feed* feed);
ORME_API size_t orme_feed_key_count(const orme_feed* feed);
ORME_API size_t orme_feed_queued_rounds(const orme_feed* feed);
ORME_API size_t orme_feed_queued_alerts(const orme_feed* feed);
/* Empties the queue of closed rounds into a table, in the order of their closing.
 *   texts      key
 *   integers   time (the round's start); reports (the sources in it); warnings
 *   numbers    estimate, standard_error (`dim` values each) */
ORME_API orme_status orme_feed_take_rounds(orme_feed* feed, orme_table** out);
/* Likewise the alerts. Beside the kinds of a review there are "silent", and "clock" for a source whose times are far
 * ahead. Their coordinate is -1.
 *   texts      key, source; event ("raised" or "cleared"), kind, sentence
 *   integers   time (the start of the round that brought it); since (that of the first round at fault); coordinate
 *   numbers    size */
ORME_API orme_status orme_feed_take_alerts(orme_feed* feed, orme_table** out);
/* A row for each source of one key, or of every key if that is NULL.
 *   texts      key, source
 *   integers   faulty, silent (1 or 0); reports (the closed rounds that it was in); last_time (of its latest reading)
 *   numbers    trust (NaN if the method gives none) */
ORME_API orme_status orme_feed_sources(const orme_feed* feed, const char* key_or_null, orme_table** out);
/* Drops one source of a key, or the whole key if the source is NULL, with its open readings and its past. */
ORME_API orme_status orme_feed_forget(orme_feed* feed, const char* key, const char* source_or_null);
/* As for an estimator. The state holds every key, the open rounds and both queues. */
ORME_API orme_status orme_feed_set_note(orme_feed* feed, const char* text);
ORME_API const char* orme_feed_note(const orme_feed* feed);
ORME_API orme_status orme_feed_save(const orme_feed* feed, void* buffer, size_t capacity, size_t* size);
ORME_API orme_status orme_feed_load(const void* buffer, size_t size, orme_feed** out);
ORME_API orme_status orme_feed_save_file(const orme_feed* feed, const char* path);
ORME_API orme_status orme_feed_load_file(const char* path, orme_feed** out);

#ifdef __cplusplus
}
#endif

#endif /* ORME_H */
