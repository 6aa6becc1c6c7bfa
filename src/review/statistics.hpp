// Small statistics that the review's parts share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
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

// A figure of each item for which it is known.
template <class Item, class Figure>
std::vector<double> known(const std::vector<Item>& items, const Figure& figure) {
    std::vector<double> figures;
    figures.reserve(items.size());
    for (const Item& item : items) {
        if (const double value = std::invoke(figure, item); !std::isnan(value)) figures.push_back(value);
    }
    return figures;
}

// Their median, or `otherwise`.
template <class Item, class Figure>
double typical(const std::vector<Item>& items, double otherwise, const Figure& figure) {
    std::vector<double> figures = known(items, figure);
    return figures.empty() ? otherwise : median_of(figures);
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
