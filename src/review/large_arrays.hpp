// The arrays with an entry for each report.
#pragma once

#include <cstddef>
#include <vector>

#include "base/os.hpp"

namespace orme::review {

// An allocator takes an array of this size fresh from the system, and its page faults are then a third of a review.
constexpr std::size_t kLargeArrayBytes = std::size_t{1} << 25U;

template <class T>
void reserve_large(std::vector<T>& array, std::size_t size) {
    if (size <= array.capacity()) return;
    array.reserve(size);
    if (size * sizeof(T) >= kLargeArrayBytes) os::prefer_large_pages(array.data(), size * sizeof(T));
}

template <class T>
void resize_large(std::vector<T>& array, std::size_t size) {
    reserve_large(array, size);
    array.resize(size);
}

}  // namespace orme::review
