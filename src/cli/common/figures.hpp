// Numbers for people to read.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

// To `digits` significant digits, but with no exponent in everyday sizes. Empty if the value is unknown.
inline std::string rounded(double value, int digits = 2) {
    if (std::isnan(value)) return "";
    if (value == 0) return "0";
    const double size = std::abs(value);
    if (size >= std::pow(10.0, digits) - 0.5 && size < 1e9) return with_decimals(value, 0);
    std::array<char, 32> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

inline std::string with_sign(double value) { return concat(value > 0 ? "+" : "", rounded(value)); }

// A share that is not quite none, or not quite all, does not read as if it were.
inline std::string percent(double share) {
    if (std::isnan(share)) return "";
    if (share > 0 && share < 0.005) return "<1%";
    if (share < 1 && share >= 0.995) return ">99%";
    return with_decimals(100 * share, 0) + "%";
}

// Rounded up, so that a score above 1 never reads as 1.
inline std::string score_text(double score) {
    return score < 9.9 ? with_decimals(std::ceil(score * 100) / 100, 2) : rounded(score);
}

}  // namespace orme::cli
