// A cell as a number, under the user's own words for a missing value and units.
#pragma once

#include <vector>

#include "read/cells/numbers.hpp"
#include "read/cells/units.hpp"

namespace orme::cli {

class CellReader {
public:
    explicit CellReader(const ReadOptions& options);
    // A number with a unit is converted to the first --unit that differs from its own by no more than a prefix.
    Number read(Text cell) const { return has_rules_ ? read_by_rules(cell) : read_number(cell); }

private:
    Number read_by_rules(Text cell) const;
    Number read_with_unit(Text cell) const;
    Number in_given_unit(Number number, Text unit) const;

    const ReadOptions& options_;
    bool has_rules_;
    std::vector<double> missing_codes_;
    std::vector<Unit> units_;
};

}  // namespace orme::cli
