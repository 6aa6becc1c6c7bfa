// Saved numbers are little-endian on every machine.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <type_traits>

namespace orme {

constexpr bool kLittleEndian = std::endian::native == std::endian::little;

template <class T>
concept Storable = std::is_arithmetic_v<T> && !std::is_same_v<T, bool>;

// Converts either way.
template <Storable T>
T little_endian(T value) noexcept {
    if constexpr (kLittleEndian) return value;
    auto bytes = std::bit_cast<std::array<std::byte, sizeof(T)>>(value);
    std::reverse(bytes.begin(), bytes.end());
    return std::bit_cast<T>(bytes);
}

}  // namespace orme
