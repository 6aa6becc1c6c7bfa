// Order statistics, quicker than std::nth_element and just as exact.
#pragma once

#include <cstddef>
#include <span>

namespace orme {

struct Neighbours {
    double low;
    double high;
};

// The values that sorting would put at two places, which are equal or adjacent. Every function here
// reorders the values, among which there is no NaN.
Neighbours select_neighbours(std::span<double> values, std::size_t low, std::size_t high) noexcept;

// Floyd and Rivest: two values of a sample, which very likely lie on either side of what this place stands for in the
// whole list. It reorders the sample.
Neighbours likely_bounds(std::span<double> sample, std::size_t place) noexcept;

inline double select_value(std::span<double> values, std::size_t place) noexcept {
    return select_neighbours(values, place, place).high;
}

// Of an even count, the higher of the two in the middle. There must be a value.
inline double upper_median_of(std::span<double> values) noexcept { return select_value(values, values.size() / 2); }

// NaN if there is no value.
double median_of(std::span<double> values) noexcept;

}  // namespace orme
