// The latest rounds of one group, in bounded memory, for a review at the end of the run.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "library/review.hpp"

namespace orme::cli {

class Recording {
public:
    // Of many columns, evenly spaced ones are kept, so that enough rounds of `sources` reports fit.
    Recording(std::span<const ValueColumn> columns, std::size_t sources);

    // All groups share one bound on memory.
    void add(const Round& round, std::span<const double> estimate, std::size_t groups);
    // To be called once.
    Review review(const Settings& settings, std::size_t threads) { return {std::move(panel_), settings, threads}; }

    bool has_all_rounds() const { return has_all_rounds_; }
    // Rounds x kept columns, as they were printed.
    const std::vector<double>& estimates() const { return estimates_; }

private:
    void drop_first_rounds(std::size_t count);

    Panel panel_;
    std::vector<double> estimates_;
    bool has_all_rounds_ = true;
};

// The largest step that the estimate took only because sound sources with lasting offsets came or went.
struct AbsenceStep {
    std::size_t round = 0;
    std::size_t column = 0;
    double size = 0;  // 0 if none stands out from the noise
};
AbsenceStep largest_absence_step(const Review& review, std::span<const double> estimates);

}  // namespace orme::cli
