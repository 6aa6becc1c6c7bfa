// What to say of text that stands among numbers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "read/options.hpp"
#include "read/records/column_names.hpp"

namespace orme::cli {

// `texts` are the different ones that were found, and the first is at this line and column. `unit` is the --unit that
// the numbers beside it are in, counted from 1, or 0.
[[noreturn]] void refuse_text_cells(const Head& head, const ReadOptions& options, std::uint64_t line, Column column,
                                    const std::vector<std::string>& texts, std::uint32_t unit);

[[noreturn]] void refuse_mixed_units(std::uint64_t line, Text what, Text other_unit, Text advice);

}  // namespace orme::cli
