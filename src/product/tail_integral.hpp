// The mean as an integral: the area under the upper tail less that under the lower, with a GroupMedian at each
// threshold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "product/product_method.hpp"
#include "product/summary.hpp"
#include "product/tail_bound.hpp"

namespace orme::product {

// The base of `nonparametric` and `block`. Offsets from the rough centre are counted in steps of the grid.
class TailIntegral : public ProductMethod {
protected:
    // One coordinate of a round before its groups are counted.
    struct ColumnSummary {
        Location location{kMissing, kMissing, kMissing};
        Average plain{kMissing, kMissing};  // of the offsets, cut at the ends of the grid
        double effective_count = 0;
    };

    TailIntegral(const Settings& settings, const Grid& grid, std::size_t sources);

    // For `prepare`. Throws if the round would need absurd memory.
    void reserve_directions(const Round& round, Team team, std::size_t directions);

    // Summarises a column, adds its warnings, and returns its reporters, of whom there may be none.
    ReporterView summarise_column(const Round& round, std::size_t column, ColumnSummary& summary,
                                  Results& results) noexcept;
    // Those reporters' offsets, cut at the ends of the grid.
    std::span<const double> cut_offsets() const noexcept { return values_; }
    // Finite, and so is a sum of many.
    double offset(double value, const ColumnSummary& summary) const noexcept;

    // Puts a reporter's offset along each direction on the grid.
    void place(std::size_t reporter, std::span<const double> offsets) noexcept;
    // Takes a step at each threshold on all directions together, and gives the mean offset along each.
    void integrate(const ReporterView& reporters, Team team, std::span<double> means, Results& results) noexcept;
    void report(const ColumnSummary& summary, double mean_offset, std::size_t column, Results& results) const noexcept;

private:
    Grid grid_;
    double scale_;

    Scratch<std::vector<double>> values_;
    Scratch<std::vector<std::int16_t>> levels_;  // for each reporter and direction, the thresholds passed, with a sign
    Scratch<std::vector<double>> shares_;        // for each grouping and direction
    Scratch<std::vector<SplitCounts>> split_counts_;  // for each grouping
    double noise_variance_ = 0;                       // what label noise adds to that of one reporter's offset
};

}  // namespace orme::product
