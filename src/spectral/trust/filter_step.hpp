// One step of the paper's filter.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace orme {

class FilterStep {
public:
    void reserve(std::size_t sources);

    // Scores each source by its squared projection, takes the top scorers until their weights pass `tail_mass`, and
    // multiplies each one's weight by 1 - score / top score. Returns false, and changes nothing, if no source scores.
    bool shrink_tail(std::span<double> weights, std::span<const double> projections, double tail_mass) noexcept;

private:
    double lowest_score_of_tail(std::span<const double> weights, double tail_mass, double lost) noexcept;

    std::vector<double> scores_;
    std::vector<std::uint32_t> order_;
};

}  // namespace orme
