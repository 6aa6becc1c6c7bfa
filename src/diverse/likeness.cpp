#include "diverse/likeness.hpp"

#include <cmath>

#include "base/select.hpp"
#include "kernels/kernels.hpp"

namespace orme::diverse {
namespace {

// Added to a profile's square, so that one which is nothing but rounding is like no other.
constexpr double kLeastProfileSquare = 1e-6;

}  // namespace

void RoundLikeness::measure(const ClippedMean& mean, std::size_t rows) {
    pitch_ = round_up(rows, kStrip);
    profiles_.assign(rows * pitch_, 0);
    medians_.resize(rows);
    for (std::size_t i = 0; i < rows; ++i) {
        scratch_.clear();
        for (std::size_t k = 0; k < rows; ++k) {
            if (k != i) scratch_.push_back(profiles_[i * pitch_ + k] = mean.cosine(i, k));
        }
        const auto [low, high] = select_neighbours(scratch_, (rows - 2) / 2, (rows - 1) / 2);
        medians_[i] = (low + high) / 2;
    }
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t k = 0; k < rows; ++k) profiles_[i * pitch_ + k] -= k != i ? medians_[k] : 0;
    }
    products_.assign(triangle_size(rows), 0);
    constexpr std::size_t cached = kTile / 4;
    for (std::size_t first = 0; first < pitch_; first += cached) {
        kernels().f64.add_inner_products({&profiles_[first], rows, pitch_, std::min(cached, pitch_ - first)},
                                         products_.data());
    }
}

// The cosine of the two profiles, without what each says of the other.
Likeness RoundLikeness::of(const ClippedMean& mean, std::size_t i, std::size_t j) const noexcept {
    const auto square_without = [&](std::size_t row, std::size_t other) {
        const double entry = profiles_[row * pitch_ + other];
        return products_[triangle_place(row, row)] - entry * entry + kLeastProfileSquare;
    };
    const double profile = products_[triangle_place(i, j)] / std::sqrt(square_without(i, j) * square_without(j, i));
    return {static_cast<float>(mean.cosine(i, j)), static_cast<float>(std::clamp(profile, -1.0, 1.0))};
}

}  // namespace orme::diverse
