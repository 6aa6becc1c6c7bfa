// Small statistics that the diagnosis shares.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace orme::cli::diagnose {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
// Turns the median absolute deviation of normal data into its standard deviation.
constexpr double kMadToDeviation = 1.4826;

constexpr double square(double x) { return x * x; }

// Reorders `values`. Unknown if there are none.
inline double median_of(std::vector<double>& values) {
    if (values.empty()) return kUnknown;
    const auto upper = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), upper, values.end());
    return values.size() % 2 == 1 ? *upper : *upper / 2 + *std::max_element(values.begin(), upper) / 2;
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

}  // namespace orme::cli::diagnose
