// The small symmetric tridiagonal matrix that Lanczos iteration builds, and its eigenpairs. It never allocates.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace orme {

class Tridiagonal {
public:
    static constexpr std::size_t kMostSize = 40;

    void clear() noexcept {
        size_ = 0;
        largest_ = 0;
    }
    // `remainder` joins this row to the next, if there is ever one.
    void append(double diagonal, double remainder) noexcept {
        diagonal_[size_] = diagonal;
        beside_[size_++] = remainder;
        largest_ = std::max({largest_, std::abs(diagonal), remainder});
    }
    std::size_t size() const noexcept { return size_; }
    double remainder() const noexcept { return beside_[size_ - 1]; }
    double largest_entry() const noexcept { return largest_; }

    void solve() noexcept;
    // Largest first. A vector's first entry is never negative.
    double value(std::size_t k) const noexcept { return values_[k]; }
    const double* vector(std::size_t k) const noexcept { return vectors_[k].data(); }
    // Some eigenvalue of the large matrix lies this close to the value.
    double residual(std::size_t k) const noexcept { return remainder() * std::abs(vectors_[k][size_ - 1]); }

private:
    using Row = std::array<double, kMostSize>;
    std::size_t size_ = 0;
    double largest_ = 0;
    Row diagonal_{};
    Row beside_{};
    Row values_{};
    std::array<Row, kMostSize> vectors_{};
};

}  // namespace orme
