// The step in which numbers are written: 1 for whole scores, 0.5 for half stars, 0.01 for prices.
#pragma once

#include <cmath>
#include <cstdint>
#include <numeric>

namespace orme {

// Nothing that is blind to the unit can tell the scores 1, 1, 1, 1, 1, 2, 2, 3 from three liars on a constant. The way
// that they are written can.
class WrittenStep {
public:
    void add(double value) noexcept {
        const double fraction = std::abs(value - std::trunc(value));
        if (fraction == 0 || millionths_ == 0) return;
        // The fewest decimals that give the value back, in double or in float.
        for (std::int64_t step = kOne / 10; step > 0; step /= 10) {
            const auto steps = static_cast<double>(kOne) / static_cast<double>(step);
            const double written = std::round(value * steps) / steps;
            if (written != value && static_cast<float>(written) != value) continue;
            millionths_ = std::gcd(millionths_, std::llround(fraction * steps) * step);
            return;
        }
        millionths_ = 0;
    }
    // The largest number of which 1 and all the values are multiples. It is 0 if any has over six decimals.
    double size() const noexcept { return static_cast<double>(millionths_) / kOne; }

private:
    static constexpr std::int64_t kOne = 1000000;
    std::int64_t millionths_ = kOne;
};

}  // namespace orme
