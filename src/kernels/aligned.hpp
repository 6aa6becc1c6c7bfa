// Vectors that start on a cache line, so that no load of a kernel straddles two.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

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

}  // namespace orme
