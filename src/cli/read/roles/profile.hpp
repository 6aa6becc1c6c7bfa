// What the sample shows of one column.
#pragma once

#include "read/records/column_names.hpp"

namespace orme::cli {

// Roles are sought among this many columns at each end of the row, which may have a million.
constexpr std::size_t kEdgeColumns = 32;
inline bool is_at_edge(const Head& head, Column column) {
    return column < kEdgeColumns || column + kEdgeColumns >= head.names.size();
}

struct Profile {
    // What most of its cells are.
    bool dates = false;
    bool times_of_day = false;
    bool numbers = false;
    bool integers = false;
    bool names = false;
    bool units = false;

    bool full = false;
    bool monotone = false;
    bool repeats = false;
    bool counts_rows = false;  // 14, 15, 16
    std::size_t distinct = 0;
    double span = 0;
};

Profile profile_of(const Head& head, Column column);
// How many different combinations of these columns the rows have.
std::size_t count_distinct(std::span<const SampleRow> rows, const ColumnList& columns);

inline ColumnList joined(ColumnList columns, const ColumnList& more) {
    columns.insert(columns.end(), more.begin(), more.end());
    return columns;
}

}  // namespace orme::cli
