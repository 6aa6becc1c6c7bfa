// Seeded numbers that are the same with every standard library, for tests and benchmarks.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <random>
#include <vector>

#include "support/client.hpp"

namespace support {

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
    bool chance(double share) { return uniform() < share; }
    std::size_t below(std::size_t bound) { return static_cast<std::size_t>(engine_() % bound); }
    double sign() { return chance(0.5) ? 1 : -1; }
    double exponential() { return -std::log(1 - uniform()); }
    double normal() {
        const double radius = std::sqrt(2 * exponential());
        return radius * std::cos(2 * std::numbers::pi * uniform());
    }

    // Standard normal reports. The first `liars` rows lean together by `size`, to a side drawn for each coordinate.
    Table round(std::size_t rows, std::size_t dim, std::size_t liars = 0, double size = 0) {
        Table table(rows, dim);
        for (double& value : table.values) value = normal();
        for (std::size_t column = 0; column < dim; ++column) {
            const double lean = size * sign();
            for (std::size_t row = 0; row < liars; ++row) table(row, column) += lean;
        }
        return table;
    }

    std::vector<std::size_t> permutation(std::size_t size) {
        std::vector<std::size_t> order(size);
        std::iota(order.begin(), order.end(), std::size_t{0});
        for (std::size_t i = size; i > 1; --i) std::swap(order[i - 1], order[below(i)]);
        return order;
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace support
