// Brings the values of one quantity into one unit, and refuses units that differ by more than a prefix.
#pragma once

#include <optional>
#include <vector>

#include "read/cells/units.hpp"
#include "read/roles/first_pass.hpp"

namespace orme::cli {

// The unit in a column's name, or in the row under it. Empty if there is none that is known.
Text header_unit(const Head& head, Column column);

// A unit may stand in the cell, in a column of its own, or in the header of a wide file.
class UnitRules {
public:
    UnitRules(const Head& head, const ReadOptions& options, const Columns& columns, const Plan& plan);

    bool are_needed() const { return are_needed_; }
    // `place` is the value's among the round's columns.
    double apply(double value, const Number& number, const Record& record, Column column, std::size_t variable,
                 std::size_t place);
    // Empty unless the tool chose a unit and converted to it.
    const std::string& note() const { return note_; }

private:
    struct Target {
        std::string text;
        Unit unit;
        bool given = false;
    };
    Target target_for(Text unit) const;
    void plan_header_units(const Plan& plan);
    double convert(double value, Text from_text, const Unit& from, const Target& to);

    const Head& head_;
    const ReadOptions& options_;
    const Columns& columns_;
    bool are_needed_ = false;
    std::vector<std::uint32_t> cell_units_;  // by place
    std::vector<Target> targets_;            // by variable
    std::optional<Column> described_;        // of several columns of values, the one that the units are for
    std::vector<Unit> header_units_;         // by column, if they differ by prefixes
    std::string note_;
};

}  // namespace orme::cli
