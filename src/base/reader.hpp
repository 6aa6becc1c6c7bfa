// Reads the fields of saved state. It trusts no length: nothing is allocated for bytes that are not there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "base/byte_order.hpp"
#include "base/error.hpp"

namespace orme {

class Reader {
public:
    explicit Reader(std::uint64_t size) : remaining_(size) {}
    virtual ~Reader() = default;

    // `fault` ends the sentence "the saved state is impossible: ...".
    static void require(bool holds, const char* fault) {
        if (!holds) fail(ORME_ERROR_FORMAT, "the saved state is impossible: ", fault);
    }
    // NaN is within no range.
    template <class Range, class T>
    static void require_within(const Range& values, T least, T most, const char* fault) {
        require(std::all_of(values.begin(), values.end(), [&](T v) { return v >= least && v <= most; }), fault);
    }

    // Of the saved format, from 1.
    std::uint32_t version() const noexcept { return version_; }
    void set_version(std::uint32_t version) noexcept { version_ = version; }

    std::uint64_t remaining() const noexcept { return remaining_; }
    // Throws unless this many items of this size are still to come.
    void expect(std::uint64_t items, std::uint64_t size) const {
        require(size == 0 || items <= remaining_ / size, "a length reaches past its end");
    }

    void bytes(void* out, std::size_t size) {
        expect(size, 1);
        if (size > 0) fetch(out, size);
        remaining_ -= size;
    }

    template <Storable T>
    T number() {
        T value{};
        bytes(&value, sizeof value);
        return little_endian(value);
    }
    std::size_t count(std::uint64_t most) {
        const auto value = number<std::uint64_t>();
        require(value <= most && value <= std::numeric_limits<std::size_t>::max(), "a count is too large");
        return static_cast<std::size_t>(value);
    }
    bool flag() {
        const auto value = number<std::uint8_t>();
        require(value <= 1, "a flag is neither 0 nor 1");
        return value == 1;
    }

    template <Storable T>
    void numbers(T* out, std::size_t size) {
        expect(size, sizeof(T));
        bytes(out, size * sizeof(T));
        if constexpr (!kLittleEndian) std::transform(out, out + size, out, little_endian<T>);
    }
    template <Storable T>
    std::vector<T> numbers(std::size_t size) {
        expect(size, sizeof(T));
        std::vector<T> values(size);
        numbers(values.data(), size);
        return values;
    }

    // A count of at most `most`, then the numbers.
    template <Storable T>
    std::vector<T> array(std::uint64_t most) {
        return numbers<T>(count(most));
    }
    std::string text(std::uint64_t most) {
        const std::vector<char> letters = array<char>(most);
        return {letters.begin(), letters.end()};
    }
    // An array of distinct sources in rising order.
    std::vector<std::uint32_t> sources(std::size_t known) {
        std::vector<std::uint32_t> values = array<std::uint32_t>(known);
        const bool rising = std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()) == values.end();
        require(rising && (values.empty() || values.back() < known), "a list of sources is out of order or of range");
        return values;
    }

private:
    virtual void fetch(void* out, std::size_t size) = 0;

    std::uint64_t remaining_;
    std::uint32_t version_ = 0;
};

}  // namespace orme
