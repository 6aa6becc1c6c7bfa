// Numbers for people to read.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

inline std::string with_sign(double value) { return concat(value > 0 ? "+" : "", rounded(value)); }

// A share that is not quite none, or not quite all, does not read as if it were.
inline std::string percent(double share) {
    if (std::isnan(share)) return "";
    if (share > 0 && share < 0.005) return "<1%";
    if (share < 1 && share >= 0.995) return ">99%";
    return with_decimals(100 * share, 0) + "%";
}

// Empty if the value is unknown. A large one has no decimals, and nothing reads as -0.
inline std::string fixed(double value, int decimals) {
    if (std::isnan(value) || std::abs(value) >= 1000) return rounded(value);
    return with_decimals(std::abs(value) * std::pow(10.0, decimals) < 0.5 ? 0 : value, decimals);
}

// A score above 1 never reads as 1.
inline std::string score_text(double score) { return fixed(score > 1 ? std::max(score, 1.01) : score, 2); }

}  // namespace orme::cli
