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

%include "orme.h"
