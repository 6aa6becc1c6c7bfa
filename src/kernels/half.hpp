// The two 16-bit formats. Every value of either is exactly a float.
#pragma once

#include <bit>
#include <cstdint>

namespace orme {

// IEEE 754's binary16.
struct Half {
    std::uint16_t bits;

    // It has no branch, so that loops over it vectorise, and makes no subnormal float, which would be slow.
    explicit operator float() const noexcept {
        constexpr std::uint32_t exponent_one = 1U << 23U;
        constexpr std::uint32_t rebias = (127 - 15) * exponent_one;
        const std::uint32_t sign = (bits & 0x8000U) << 16U;
        const std::uint32_t rest = (bits & 0x7FFFU) << 13U;
        const bool subnormal = rest < exponent_one;
        const bool finite = rest < 31 * exponent_one;
        // A subnormal is given a leading 1, worth 2^-14, which is then taken off.
        const auto raised =
            std::bit_cast<float>(rest + rebias + (subnormal ? exponent_one : 0) + (finite ? 0 : rebias));
        const auto leading = std::bit_cast<float>(subnormal ? rebias + exponent_one : 0);
        return std::bit_cast<float>(std::bit_cast<std::uint32_t>(raised - leading) | sign);
    }
    explicit operator double() const noexcept { return static_cast<float>(*this); }
};

// The upper half of a float.
struct BFloat {
    std::uint16_t bits;

    explicit operator float() const noexcept { return std::bit_cast<float>(std::uint32_t{bits} << 16U); }
    explicit operator double() const noexcept { return static_cast<float>(*this); }
};

}  // namespace orme
