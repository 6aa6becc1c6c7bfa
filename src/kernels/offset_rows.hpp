// What the kernels of calibrate=offset take and give. Each works on some sources' parts of a strip, in the units of
// spectral/calibration/offset_table.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/strip.hpp"

namespace orme {

constexpr float kMostOffsetGap = 1e17F;

// One source's row of the table, from its first column.
struct OffsetRow {
    float* means;
    std::int16_t* counts;  // negative where the mean lies past the gate
    float presence;        // what the counts are still worth
    float trust;
    // These three are for a source that reports in this round.
    float weight = 0;
    float equal_weight = 0;
    std::uint32_t row = 0;  // of the strip
};

// Some sources' parts of a strip.
struct OffsetRows {
    std::span<const OffsetRow> rows;
    std::size_t first;  // column of the round
    std::size_t width;
};

// A mean of n gaps is shrunk to n / (n + prior_gaps) of itself, and `centre` is then taken from it.
template <class T>
struct OffsetModel {
    PerColumn<T> prior_gaps;  // above 0, and may be infinite
    PerColumn<T> centre;
};

// Weighted sums over the sources. Only those of squares need the range of double.
struct MeanSums {
    PerColumn<double> members{};
    PerColumn<double> gaps{};     // counted
    PerColumn<double> squares{};  // of the means, once for each gap
};
template <class T>
struct ShrunkSums {
    PerColumn<T> members{};
    PerColumn<T> means{};
};

// A value's gap is (value / 2 - half_centre) * inverse_unit.
template <class T>
struct GapFrame {
    PerColumn<T> half_centre;
    PerColumn<T> inverse_unit;
    PerColumn<T> bound;
    PerColumn<T> inverse_bound;
    // These two are for learning.
    PerColumn<T> shift;  // of the estimate that equal weight would give; NaN if the column teaches nothing
    PerColumn<T> gate;   // within which a mean gap is an offset
};

// Sums over the values that have any weight.
template <class T>
struct GapSums {
    PerColumn<T> weights{};
    PerColumn<T> weighted_offsets{};
    PerColumn<T> equal_weights{};
    PerColumn<T> equal_offsets{};
    PerColumn<T> equal_gaps{};
    PerColumn<T> counted{};
    PerColumn<T> lowest{};  // gaps
    PerColumn<T> highest{};
};

// Weighted sums over the steps that moved a mean.
template <class T>
struct StepSums {
    PerColumn<T> steps{};
    PerColumn<T> squares{};
};

}  // namespace orme
