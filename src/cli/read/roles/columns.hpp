// Which column is the round and which the source: by the user's word, by name, and then by contents.
#pragma once

#include <optional>
#include <string>

#include "read/advice/doubt.hpp"
#include "read/options.hpp"
#include "read/records/column_names.hpp"

namespace orme::cli {

// As the joints of a round, this says that it is a Modified Julian day, perhaps with a column of seconds.
constexpr Text kJulianDay = "MJD";

struct Columns {
    Layout layout = Layout::wide_form;
    ColumnList round;              // several are joined, as a date and a time; none if rows are numbered or are sources
    std::string round_joints;      // what stands between them, if not spaces
    bool round_is_guess = false;   // neither a flag nor the name "round" chose it
    std::optional<Column> source;  // none in a wide file, or if the rows are sources without names
    std::optional<Column> weights;
    std::optional<Column> unit;
    ColumnList variable;  // they say which quantity a row reports
    ColumnList group;     // of --by
    bool variable_is_guess = false;
    ColumnList rest;              // those that may hold values
    bool rest_is_chosen = false;  // by --values, so all of them do
    ColumnList spare;             // those that no flag names and that have no role
    std::vector<Doubt> ties;      // where no rule told two columns apart, and the first was taken

    bool is_long() const { return layout == Layout::long_form; }
    bool is_wide() const { return layout == Layout::wide_form; }
    bool is_by_source() const { return layout == Layout::by_source; }
    // What tells the rows of one round apart.
    ColumnList series() const {
        ColumnList columns = variable;
        columns.insert(columns.end(), group.begin(), group.end());
        if (source) columns.push_back(*source);
        return columns;
    }
};

// It may throw Doubtful, and pass over a file once to see whether rounds return.
Columns choose_columns(Table& table, const ReadOptions& options);
// Only the round's columns, for one file among several.
ColumnList choose_round_columns(const Head& head, const ReadOptions& options);

}  // namespace orme::cli
