// Arrays that may be large enough to gain from large pages.
#pragma once

#include <algorithm>
#include <cstddef>

#include "base/os.hpp"

namespace orme {

// An allocator takes an array of this size fresh from the system, and its page faults can be a third of the work.
constexpr std::size_t kLargeArrayBytes = std::size_t{1} << 25U;

template <class Vector>
void reserve_large(Vector& array, std::size_t size) {
    if (size <= array.capacity()) return;
    array.reserve(size);
    const std::size_t bytes = size * sizeof(typename Vector::value_type);
    if (bytes >= kLargeArrayBytes) os::prefer_large_pages(array.data(), bytes);
}

// As make_room.
template <class Vector>
void make_large_room(Vector& array, std::size_t size) {
    if (size > array.capacity()) reserve_large(array, std::max(size, array.capacity() + array.capacity() / 4));
}

template <class Vector>
void resize_large(Vector& array, std::size_t size) {
    reserve_large(array, size);
    array.resize(size);
}

}  // namespace orme
