// What the first pass measures of each row for the options `calibrate` and `combine`.
//
// Its residual energy is the sum of its squared distances, in scales, from the mean in which the trusted have equal
// weight. Its relative extreme is its furthest value, in bounds, and its absolute extreme is half its furthest
// distance. A column whose bound is 0 has no relative size, so its unbounded extreme is the absolute one over such
// columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/passes/scaling.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme {

// One for each worker.
class RowMeasures {
public:
    enum Kind : std::uint8_t { kResidualEnergy, kRelativeExtreme, kAbsoluteExtreme, kUnboundedExtreme, kKinds };

    // `trusted` is 0 or 1 for each row, and must outlive the round's calls.
    void reset(const Tiles& tiles, const PassRules& rules, std::span<const std::uint8_t> trusted);
    template <class T>
    void raise_extremes(Strip<T> strip, const double* centres, const PerColumn<double>& half_bounds) noexcept;
    // The frame is in levels. The strip is used up.
    template <class T>
    void add_residuals(Strip<T> strip, const Frame<T>& frame) noexcept;
    void end_tile() noexcept;

    // Joins this worker's part to `sums`, which has kKinds numbers for each row and starts at 0.
    void join_to(std::span<double> sums) noexcept;
    // Turns the joined parts into numbers that can be summed over shards, and reads one measure from such a sum.
    static void make_summable(std::span<double> sums) noexcept;
    static double read(std::span<const double> sums, std::size_t row, Kind kind) noexcept;

private:
    template <class T>
    void join_extremes(std::span<double> sums) noexcept;

    std::span<const std::uint8_t> trusted_;
    std::size_t lanes_ = 0;
    bool single_ = false;
    bool has_extremes_ = false;
    Aligned<std::int32_t> tile_energies_;
    std::vector<std::int64_t> energies_;
    LaneBuffer extremes_;  // kind after kind
};

}  // namespace orme
