// Writing CSV that a spreadsheet can open safely.
#pragma once

#include <span>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front, and a control
// character is spelt as in \x1b.
void append_cell(std::string& line, Text text);
// Each value after a comma.
void append_values(std::string& line, std::span<const double> values);

}  // namespace orme::cli
