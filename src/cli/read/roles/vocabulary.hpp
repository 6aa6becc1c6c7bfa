// What a column's name says about its role.
#pragma once

#include "common/text.hpp"

namespace orme::cli {

// In rising strength: "Time (s)" hints at the round, and "round" is it.
enum class Hint { none, likely, certain };

Hint round_hint(Text name);
Hint source_hint(Text name);
// Empty, or what R and pandas call an unnamed column when they save it again.
bool is_unnamed(Text name);
// Unnamed, or named like a row counter.
bool is_index_name(Text name);

}  // namespace orme::cli
