// A symmetric matrix is kept as its lower triangle, row after row, so that it grows at its end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace orme::diverse {

constexpr std::size_t triangle_size(std::size_t rows) { return rows * (rows + 1) / 2; }
constexpr std::size_t triangle_place(std::size_t i, std::size_t j) {
    return triangle_size(std::max(i, j)) + std::min(i, j);
}

// The inner products of some vectors.
struct InnerProducts {
    std::span<const double> triangle;
    std::size_t rows = 0;

    double operator()(std::size_t i, std::size_t j) const noexcept { return triangle[triangle_place(i, j)]; }
    double squared_distance(std::size_t i, std::size_t j) const noexcept {
        return std::max(0.0, (*this)(i, i) + (*this)(j, j) - 2 * (*this)(i, j));
    }
};

}  // namespace orme::diverse
