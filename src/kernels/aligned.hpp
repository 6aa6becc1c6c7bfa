// Vectors that start on a cache line, so that no load of a kernel straddles two.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

#include "base/storage.hpp"

namespace orme {

template <class T>
struct LineAllocator {
    using value_type = T;
    static constexpr std::align_val_t kLine{64};

    LineAllocator() = default;
    template <class Other>
    explicit LineAllocator(const LineAllocator<Other>& /*other*/) noexcept {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
    void deallocate(T* values, std::size_t /*count*/) noexcept { ::operator delete(values, kLine); }
    bool operator==(const LineAllocator&) const = default;
};

template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

// Sizes one of several workers' buffers, with unused room after it. The processor follows a strided walk far past its
// end, and would otherwise keep taking lines from the next worker's buffer.
template <class T>
void resize_apart(Aligned<T>& buffer, std::size_t size, std::size_t workers) {
    constexpr std::size_t most_room = (std::size_t{1} << 18U) / sizeof(T);
    if (workers > 1) make_room(buffer, size + std::min(size, most_room));
    buffer.resize(size);
}

}  // namespace orme
