// A centre and a scale from order statistics.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <span>

#include "kernels/kernels.hpp"

namespace orme {

// One column's centre, and its distances at the two Ranks.
struct Spread {
    double centre;
    double narrow;
    double wide;
};

// Reorders the values, which must not be empty.
double median_of(std::span<double> values) noexcept;

// The centre and the two distances by selection, which beats the sorting network when a column is long and alone. The
// values, which must not be empty, are used up.
Spread select_spread(std::span<double> values, double epsilon) noexcept;

// Whether Ranks::tie of the values are equal.
bool is_tied(std::span<const double> values) noexcept;

// Turns the two distances among `count` values into the standard deviation that normal data with them would have.
struct ScaleRule {
    ScaleRule() = default;
    ScaleRule(std::size_t values, double epsilon) noexcept;

    double operator()(double narrow, double wide) const noexcept {
        // The wide distance is the steadier one, but more liars than epsilon can inflate it.
        constexpr double most_over_narrow = 4;
        constexpr double largest = std::numeric_limits<double>::max();
        const double cap = narrow > 0 ? most_over_narrow * narrow_factor * narrow : largest;
        return std::min(std::min(wide * wide_factor, cap), largest);
    }

    std::size_t count = 0;
    double narrow_factor = 1;
    double wide_factor = 1;
};

// The rules that were lately needed, all at one epsilon.
class ScaleRules {
public:
    ScaleRule among(std::size_t count, double epsilon) noexcept {
        ScaleRule& rule = known_[count % known_.size()];
        if (rule.count != count) rule = ScaleRule(count, epsilon);
        return rule;
    }

private:
    std::array<ScaleRule, 64> known_{};
};

}  // namespace orme
