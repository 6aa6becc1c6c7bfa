// One group's reports and their labels, in the form that a review takes.
#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "library/calls.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

struct ValueColumn {
    std::string name;
    std::size_t place = 0;  // among the values of a round
    double turn = 0;        // a full turn if the column holds angles, and else 0

    // The same value; but an angle is brought within half a turn of `level`.
    double beside(double level, double value) const {
        return turn > 0 && std::isfinite(level) ? level + std::remainder(value - level, turn) : value;
    }
};

std::vector<ValueColumn> value_columns(const std::vector<std::string>& names, const std::vector<bool>& is_angle,
                                       double turn);
// Adds the library's options angles and turn, if any column holds angles.
void add_angle_settings(std::span<const ValueColumn> columns, Settings& settings);
// Whether one column of these rows is written from 0 to a turn, and not from minus to plus half a turn.
bool are_unsigned(std::span<const double> values, std::size_t dim, std::size_t column, double turn);

// Rounds and sources are numbered as they come, and the reports are in order of their rounds.
struct Panel {
    std::vector<ValueColumn> columns;
    std::vector<std::string> rounds;
    std::vector<std::string> sources;
    std::vector<std::size_t> starts{0};  // each round's first report, and then the number of reports
    std::vector<std::size_t> who;        // of each report
    std::vector<double> values;          // reports x columns
    std::vector<double> weights;         // empty if the file has none

    explicit Panel(std::vector<ValueColumn> value_columns) : columns(std::move(value_columns)) {}

    // Refuses a round that takes the panel past the library's limit.
    void add(const Round& round);
    // Also forgets the sources that reported in those rounds alone.
    void drop_first_rounds(std::size_t count);

    std::size_t dim() const { return columns.size(); }
    double value(std::size_t report, std::size_t column) const { return values[report * dim() + column]; }
    // Whether the labels are all numbers, dates or times.
    bool has_ordered_labels() const;

private:
    std::size_t find_or_add(Text source);

    TextMap<std::size_t> numbers_;  // of the sources
};

}  // namespace orme::cli
