// What the R, Java and C# interfaces share. Each sets its module and its typemaps, then includes this file.
%{
#include <orme.h>
%}

// Only the functions that are offered are wrapped, so that an addition to orme.h cannot break a binding. Each interface
// defines OFFER. Sharding is left out, as it would call back into a managed runtime.
%rename("$ignore", %$isfunction, regextarget=1) "^orme_";

OFFER(version) OFFER(instruction_set) OFFER(warning_name) OFFER(warning_text)

OFFER(options_create) OFFER(options_set) OFFER(options_destroy)
OFFER(option_count) OFFER(option_name) OFFER(option_default) OFFER(option_methods) OFFER(option_help)

OFFER(create) OFFER(clone) OFFER(destroy) OFFER(set_threads) OFFER(get_option)

OFFER(push_strided) OFFER(push_rows) OFFER(check_lengths)

OFFER(estimate) OFFER(standard_error) OFFER(warnings) OFFER(round_count) OFFER(source_count) OFFER(dim)
OFFER(trust) OFFER(round_weights) OFFER(report_counts) OFFER(source_offsets) OFFER(source_noise)

OFFER(has_named_sources) OFFER(find_source) OFFER(forget_source)

OFFER(load) OFFER(save_file) OFFER(load_file) OFFER(set_note) OFFER(note)

OFFER(table_destroy)

OFFER(cut_values) OFFER(safeguard_shift) OFFER(camps)

OFFER(faulty) OFFER(event_count) OFFER(events)

OFFER(review_create_weighted) OFFER(review_destroy) OFFER(review_set_labels) OFFER(review_get_option)
OFFER(review_warnings) OFFER(review_estimates) OFFER(review_standard_errors) OFFER(review_figure) OFFER(review_faulty)
OFFER(review_sources) OFFER(review_episodes) OFFER(review_summary)

OFFER(feed_create) OFFER(feed_clone) OFFER(feed_destroy) OFFER(feed_set_threads) OFFER(feed_get_option)
OFFER(feed_add_batch) OFFER(feed_advance) OFFER(feed_flush) OFFER(feed_dim) OFFER(feed_key_count)
OFFER(feed_queued_rounds) OFFER(feed_queued_alerts) OFFER(feed_take_rounds) OFFER(feed_take_alerts)
OFFER(feed_sources) OFFER(feed_forget) OFFER(feed_set_note) OFFER(feed_note)
OFFER(feed_load) OFFER(feed_save_file) OFFER(feed_load_file)

%include "orme.h"
