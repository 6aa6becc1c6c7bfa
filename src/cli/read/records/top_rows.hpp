// The first lines of a text, split at the delimiter that suits them best.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/failure.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

// A row, with what tells a header from data.
struct TopRow {
    std::uint64_t line = 0;
    std::vector<std::string> cells;
    bool comment = false;
    std::size_t filled = 0;  // cells that are not missing
    std::size_t valued = 0;  // numbers, dates and times
    std::size_t first = 0;   // the first filled cell
    std::size_t extent = 0;  // past the last cell that is not empty
    bool starts_with_value = false;
    bool names_a_role = false;
};

struct TopRows {
    char delimiter = ',';
    std::vector<TopRow> rows;
    std::optional<Failure> fault;  // what ended the rows early, such as a quote that closes past the sample
};

TopRow describe_row(const Record& record);
TopRows split_top_rows(Text text, const ReadOptions& options);

// "#1" and even "# 1" may label a round, so a line of the table's `width` with more in it is no comment.
template <class Cells>
bool is_marked_line_a_comment(const Cells& cells, std::size_t width) {
    const Text first = cells[0];
    const bool alone = std::all_of(cells.begin() + 1, cells.end(), [](Text cell) { return cell.empty(); });
    const bool annotation = is_among(first.substr(0, first.find(' ')), "#group #datatype #default #constant");
    return alone || annotation || (first.starts_with("# ") && cells.size() != width);
}

// Every row meets this, so it is kept small enough to inline.
template <class Cells>
inline bool is_comment(const Cells& cells, std::size_t width = 0) {
    const Text first = cells[0];
    if (first.empty() || (first[0] != '#' && first[0] != '`')) return false;
    return (first[0] == '#' || first.starts_with("```")) && is_marked_line_a_comment(cells, width);
}

}  // namespace orme::cli
