// Directions as numbers. `turn` is a full turn in their unit, such as 360.
#pragma once

#include <cmath>

namespace orme {

// Anything further than a turn from 0 is a code for a missing value, such as 999.
inline bool is_angle(double value, double turn) noexcept { return std::abs(value) <= turn; }

// The same direction, within half a turn of `near`.
inline double turned_near(double angle, double near, double turn) noexcept {
    return angle - turn * std::round((angle - near) / turn);
}

}  // namespace orme
