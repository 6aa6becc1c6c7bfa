// One coordinate of a table: the values that were reported, round by round.
#pragma once

#include <cstdint>
#include <vector>

#include "core/round.hpp"

namespace orme::review {

struct Panel {
    std::size_t sources = 0;
    std::vector<std::uint32_t> starts{0};  // of each round's reports, and then their end
    std::vector<Source> who;               // rising within a round
    std::vector<double> values;            // finite
    std::vector<double> weights;           // empty, or averaging 1 within each round
    double unit = 1;                       // of the values, once they are scaled
    double turn = 0;  // of angles, in the data's unit; each round's then lie within half a turn of their middle
    std::vector<std::pair<std::uint32_t, double>> too_large;  // the reports that were cut, rising

    std::size_t rounds() const noexcept { return starts.size() - 1; }
    std::size_t size() const noexcept { return values.size(); }
    std::size_t count(std::size_t round) const noexcept { return starts[round + 1] - starts[round]; }
    // Puts the values in a unit near their typical size, and cuts them to kLargestValue. `original` keeps what it cut.
    void scale();
    double original(std::size_t report) const noexcept {
        return too_large.empty() ? values[report] * unit : original_of_any_size(report);
    }
    double original_of_any_size(std::size_t report) const noexcept;
    void end_round() { starts.push_back(static_cast<std::uint32_t>(size())); }
};

}  // namespace orme::review
