// The first pass. It settles what only a late row may show: which columns hold numbers, the quantities and their units,
// the decimal mark, the order of day and month, and whether the rows are in order. It covers all of a file, and the
// first round of a stream.
#pragma once

#include <string>
#include <vector>

#include "read/cells/numbers.hpp"
#include "read/roles/columns.hpp"
#include "read/roles/variables.hpp"
#include "read/rounds/order.hpp"

namespace orme::cli {

struct Plan {
    // In a wide stream, a column shows what it holds only with its first cell.
    enum class Holds : std::uint8_t { numbers, text, nothing, accessory };
    struct Column {
        std::size_t index;
        Holds holds;
    };

    std::vector<Column> columns;  // one for each of Columns::rest
    ColumnList values;            // the columns that are read as values
    Variables variables;
    DecimalMark decimal;
    RoundOrder order;
    bool in_order = true;
    bool has_one_offset = true;
    bool may_repeat_hour = false;  // some local time falls in a night when clocks go back
};

Plan first_pass(Table& table, const ReadOptions& options, const Columns& columns);

}  // namespace orme::cli
