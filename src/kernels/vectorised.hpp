// Lets a plain loop outside the kernels use long vectors. Products are never fused, so the bits are the same.
#pragma once

#include "kernels/kernels.hpp"

namespace orme {

#if defined(__x86_64__) && !defined(_WIN32)  // MinGW does not align its stack for them
template <class Body>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(const Body& body) noexcept {
    body();
}
#endif

template <class Body>
void with_long_vectors(const Body& body) noexcept {
#if defined(__x86_64__) && !defined(_WIN32)
    if (kernels().f32.lanes >= 8) return with_avx2(body);
#endif
    body();
}

}  // namespace orme
