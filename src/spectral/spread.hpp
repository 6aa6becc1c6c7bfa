// A centre and a scale from order statistics.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <span>

#include "kernels/kernels.hpp"

namespace orme {

// Reorders the values, which must not be empty.
double median_of(std::span<double> values) noexcept;

// The centre and the two distances by selection, which beats the sorting network when a column is long and alone. The
// values, which must not be empty, are used up.
Spread select_spread(std::span<double> values, double epsilon) noexcept;

// Whether Ranks::tie of the values are equal.
bool is_tied(std::span<const double> values) noexcept;

// Turns a spread into the standard deviation that normal data with those distances would have.
class ScaleRule {
public:
    double operator()(const Spread& spread, double epsilon) noexcept {
        // The wide distance is the steadier one, but more liars than epsilon can inflate it.
        constexpr double most_over_narrow = 4;
        Factors& factors = known_[spread.used % known_.size()];
        if (factors.count != spread.used) factors = factors_for(spread.used, epsilon);
        const double narrow = spread.narrow * factors.narrow;
        const double wide = std::min(spread.wide * factors.wide, std::numeric_limits<double>::max());
        return narrow > 0 ? std::min(wide, most_over_narrow * narrow) : wide;
    }

private:
    struct Factors {
        std::size_t count = 0;
        double narrow = 0;
        double wide = 0;
    };
    static Factors factors_for(std::size_t count, double epsilon) noexcept;

    std::array<Factors, 64> known_{};  // so one rule serves one epsilon
};

}  // namespace orme
