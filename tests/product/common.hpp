// Options and rounds that the tests of the product methods share.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "support/client.hpp"
#include "support/random.hpp"

namespace support {

constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

inline const Names kProductMethods = {"binary", "gaussian", "nonparametric", "block"};

// For values of unit deviation, on a short horizon that keeps the grid small. Later options override earlier ones.
inline OptionList product_options(const std::string& method, const OptionList& more = {}) {
    OptionList options = {{"method", method}};
    if (method != "binary") options.emplace_back("scale", "1");
    if (method == "nonparametric" || method == "block") options.emplace_back("horizon", "4");
    options.insert(options.end(), more.begin(), more.end());
    return options;
}

inline Table random_bits(Random& random, std::size_t rows, std::size_t dim, double rate) {
    Table table(rows, dim);
    for (double& value : table.values) value = random.chance(rate) ? 1 : 0;
    return table;
}

// Symmetric sound values of mean one half.
inline Table sound_round(const std::string& method, Random& random, std::size_t rows, std::size_t dim) {
    if (method == "binary") return random_bits(random, rows, dim, 0.5);
    Table table = random.round(rows, dim);
    for (double& value : table.values) value += 0.5;
    return table;
}

inline Values column_of(const Table& table, std::size_t column) {
    Values values(table.rows);
    for (std::size_t row = 0; row < table.rows; ++row) values[row] = table(row, column);
    return values;
}

inline double median_of(Values values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

inline double largest_gap(const Values& a, const Values& b) {
    REQUIRE(a.size() == b.size());
    double gap = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        REQUIRE(std::isfinite(a[i] - b[i]));
        gap = std::max(gap, std::abs(a[i] - b[i]));
    }
    return gap;
}

}  // namespace support
