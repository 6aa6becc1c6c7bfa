// What the name of a column, or of a row, says about its role.
#pragma once

#include <cstdint>

#include "common/text.hpp"

namespace orme::cli {

// In rising strength: "Time (s)" hints at the round, and "round" is it.
enum class Hint { none, likely, certain };

Hint round_hint(Text name);
Hint source_hint(Text name);
// A person or an instrument. A "site" or a "model" may also be what is measured.
bool names_an_observer(Text name);
// "clip A", "Q3", "How sharp is it?"
bool names_an_item(Text name);
// Empty, or what R and pandas call an unnamed column when they save it again.
bool is_unnamed(Text name);
// Unnamed, or named like a row counter.
bool is_index_name(Text name);
// Letters without the digits, or the first word: s1 and s2, or "Rater A" and "Rater B", are of one family.
std::string family(Text name);

bool is_variable_name(Text name);
bool is_unit_name(Text name);
bool is_remark_name(Text name);
bool is_angle_name(Text name);
// What a survey tool records of each response, besides the answers.
bool is_survey_detail(Text name);
// "temperature" for Temp_C. Empty if the name says nothing of the kind.
Text quantity_in(Text name);
// "Total" is certain. "Max" and "Count" may be names.
Hint summary_hint(Text name);

// Numbers that stand beside the readings.
enum class Accessory : std::uint8_t { none, id, position, height, time, summary };
Accessory accessory_in(Text name);

}  // namespace orme::cli
