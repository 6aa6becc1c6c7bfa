// Clocks and rounds for the benchmarks. Every figure is a ratio of two times from one run.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <vector>

#include "support/random.hpp"

namespace bench {

template <class Work>
double seconds(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

// A float32 round of normal noise, in which a tenth of the sources lean together by `attack`, and each value is kept
// with chance `density` and is else 0. The noise comes from a pool, as drawing it afresh would take far longer than
// the push.
inline std::vector<float> round_of(std::size_t rows, std::size_t dim, double attack, double density,
                                   support::Random& random) {
    static const std::vector<double> pool = support::Random(1).round(1U << 16U, 1).values;
    std::vector<float> values(rows * dim);
    std::vector<double> leans(dim);
    for (double& lean : leans) lean = attack * random.sign();
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < dim; ++column) {
            const double value = pool[random.below(1U << 16U)] + (row < rows / 10 ? leans[column] : 0);
            values[row * dim + column] = density == 1 || random.chance(density) ? static_cast<float>(value) : 0;
        }
    }
    return values;
}

}  // namespace bench
