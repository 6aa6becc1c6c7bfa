// The mean as an integral: the area under the upper tail less that under the lower, with a poll at each threshold.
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
    // One coordinate of a round before any poll.
    struct Sketch {
        Location location{kMissing, kMissing, kMissing};
        Average plain{kMissing, kMissing};  // of the offsets, cut at the ends of the grid
        double effective_count = 0;
    };

    TailIntegral(const Settings& settings, const Grid& grid, std::size_t sources);

    // For `prepare`. Throws if the round would need absurd memory.
    void reserve_directions(const Round& round, Team team, std::size_t directions);

    // Sketches a column, adds its warnings, and returns its voters, of whom there may be none.
    Voters sketch_column(const Round& round, std::size_t column, Sketch& sketch, Results& results) noexcept;
    // Those voters' offsets, cut at the ends of the grid.
    std::span<const double> cut_offsets() const noexcept { return values_; }
    // Finite, and so is a sum of many.
    double offset(double value, const Sketch& sketch) const noexcept;

    // Puts a voter's offset along each direction on the grid.
    void place(std::size_t voter, std::span<const double> offsets) noexcept;
    // Polls each threshold on all directions together, and gives the mean offset along each.
    void integrate(const Voters& voters, Team team, std::span<double> means, Results& results) noexcept;
    void report(const Sketch& sketch, double mean_offset, std::size_t column, Results& results) const noexcept;

private:
    Grid grid_;
    double scale_;

    Scratch<std::vector<double>> values_;
    Scratch<std::vector<std::int16_t>> levels_;  // for each voter and direction, the thresholds passed, with a sign
    Scratch<std::vector<double>> shares_;        // for each grouping and direction
    Scratch<std::vector<Progress>> progress_;    // for each grouping
    double noise_variance_ = 0;                  // what label noise adds to that of one voter's offset
};

}  // namespace orme::product
