// From what the user types to a column, and back.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "read/records/table.hpp"

namespace orme::cli {

using Column = std::size_t;
using ColumnList = std::vector<Column>;

// By name, in any case, or else by number.
std::optional<Column> find_column(const Head& head, Text wanted, Text flag);
Column require_column(const Head& head, Text wanted, Text flag);
// Each wish is one column, or several with commas between.
ColumnList require_columns(const Head& head, const std::vector<std::string>& wishes, Text flag);

// What a flag takes to name these columns.
std::string column_words(const Head& head, std::span<const Column> columns);
inline std::string column_words(const Head& head, Column column) { return column_words(head, {&column, 1}); }
// The same, as it must be typed.
inline std::string flag_value(const Head& head, Column column) { return shell_word(column_words(head, column)); }
// "a", "b" and 3 more
std::string titles(const Head& head, std::span<const Column> columns);
// The line to blame for a fault of the columns.
std::uint64_t top_line(const Head& head);

}  // namespace orme::cli
