// Small statistics that the review's parts share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "base/select.hpp"

namespace orme::review {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Turns the median absolute deviation of normal data into its standard deviation.
constexpr double kMadToDeviation = 1.4826;

constexpr double square(double x) { return x * x; }

// Reorders `values`. Unknown if there are none.
inline double median_of(std::span<double> values) noexcept {
    if (values.empty()) return kUnknown;
    const Neighbours middle = select_neighbours(values, (values.size() - 1) / 2, values.size() / 2);
    return middle.low / 2 + middle.high / 2;
}

// A running mean and variance, by Welford's update.
struct Moments {
    double count = 0;
    double mean = 0;
    double squares = 0;

    void add(double value) {
        const double step = value - mean;
        mean += step / ++count;
        squares += step * (value - mean);
    }
    double variance() const { return count > 1 ? squares / (count - 1) : kUnknown; }
};

}  // namespace orme::review
