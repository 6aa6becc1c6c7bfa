// Writes the fields of saved state. Use only types of a fixed width.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/byte_order.hpp"

namespace orme {

class Writer {
public:
    virtual ~Writer() = default;
    virtual void bytes(const void* data, std::size_t size) = 0;

    template <Storable T>
    void number(T value) {
        value = little_endian(value);
        bytes(&value, sizeof value);
    }
    void count(std::size_t value) { number<std::uint64_t>(value); }
    void flag(bool value) { number<std::uint8_t>(value ? 1 : 0); }

    // Numbers whose count the reader already knows.
    template <Storable T>
    void numbers(const T* values, std::size_t size) {
        if constexpr (kLittleEndian) {
            if (size > 0) bytes(values, size * sizeof(T));
        } else {
            for (std::size_t i = 0; i < size; ++i) number(values[i]);
        }
    }

    // A count, then the numbers.
    template <class Range>
    void array(const Range& values) {
        count(values.size());
        numbers(values.data(), values.size());
    }
    void text(std::string_view value) { array(value); }
};

}  // namespace orme
