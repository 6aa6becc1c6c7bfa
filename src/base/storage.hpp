// Helpers for computing into scratch space and committing without an allocation.
#pragma once

#include <algorithm>
#include <cstddef>

namespace orme {

// Working memory that outlives a call, so that warm rounds do not allocate, but is no part of the state: a copy of
// its owner starts with an empty one.
template <class T>
struct Scratch : T {
    Scratch() = default;
    Scratch(const Scratch& /*other*/) : T() {}
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() = default;
};

// Ensures that a later resize to `size` cannot fail. Growth is exact at first and geometric after.
template <class Vector>
void make_room(Vector& vector, std::size_t size) {
    if (size > vector.capacity()) vector.reserve(std::max(size, vector.capacity() + vector.capacity() / 4));
}

// Makes a vector at least this long. Within the room that was made, it cannot fail.
template <class Vector>
void extend(Vector& vector, std::size_t size) {
    if (size <= vector.size()) return;
    make_room(vector, size);
    vector.resize(size);
}

constexpr std::size_t divide_up(std::size_t count, std::size_t unit) { return (count + unit - 1) / unit; }
constexpr std::size_t round_up(std::size_t count, std::size_t unit) { return divide_up(count, unit) * unit; }

}  // namespace orme
