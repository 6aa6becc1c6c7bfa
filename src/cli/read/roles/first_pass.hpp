// The first pass. It settles what only a late row may show: which columns hold numbers, the decimal mark, the order of
// day and month, and whether the rows are in order. It covers all of a file, and the first round of a stream.
#pragma once

#include <string>
#include <vector>

#include "read/cells/numbers.hpp"
#include "read/roles/columns.hpp"
#include "read/rounds/order.hpp"

namespace orme::cli {

struct Plan {
    // In a wide stream, a column shows what it holds only with its first cell.
    enum class Holds : std::uint8_t { numbers, text, nothing };
    struct Column {
        std::size_t index;
        Holds holds;
    };

    std::vector<Column> columns;      // one for each of Columns::rest
    std::vector<std::size_t> values;  // the columns that are read as values
    DecimalMark decimal;
    RoundOrder order;
    bool in_order = true;
};

Plan first_pass(Input& input, const ReadOptions& options, const Head& head, const Columns& columns);

[[noreturn]] void refuse_text_cell(std::uint64_t line, Text cell, const std::string& column_title);

}  // namespace orme::cli
