// The 16-bit formats, from their definitions.
#pragma once

#include <orme.h>

#include <cmath>
#include <cstdint>

namespace support {

inline double value_of(std::uint16_t bits, orme_type type) {
    const int digits = type == ORME_F16 ? 10 : 7;
    const int top = (1 << (15 - digits)) - 1;
    const int exponent = bits >> digits & top;
    const int fraction = bits & ((1 << digits) - 1);
    const double size = exponent == top ? (fraction == 0 ? HUGE_VAL : std::nan(""))
                        : exponent == 0 ? std::ldexp(fraction, 1 - top / 2 - digits)
                                        : std::ldexp(fraction + (1 << digits), exponent - top / 2 - digits);
    return bits >= 0x8000 ? -size : size;
}

// Rounds toward zero.
inline std::uint16_t bits_of(double value, orme_type type) {
    if (std::isnan(value)) return 0x7FFF;
    std::uint16_t bits = 0;
    for (std::uint16_t bit = 0x4000; bit > 0; bit >>= 1U) {
        if (value_of(bits | bit, type) <= std::abs(value)) bits |= bit;
    }
    return value < 0 ? bits | 0x8000U : bits;
}

}  // namespace support
