// Compiles the kernels once for each instruction set, and picks one at run time. Only Highway's headers are used: its
// own dispatch lives in a shared library, which a jar or a NuGet package must not need.
#include "kernels/kernels.hpp"

#include <bit>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <utility>

#ifndef ORME_HIGHWAY_SET_UP
#define ORME_HIGHWAY_SET_UP
#define HWY_IS_DEBUG_BUILD 0  // its assertions would abort, and need that library
#define HWY_BROKEN_EMU128 1   // the fallback is plain scalar code with every compiler
#define HWY_DISABLE_PCLMUL_AES
#include <hwy/detect_compiler_arch.h>
#if HWY_ARCH_X86_64
#include <cpuid.h>
#define HWY_BASELINE_TARGETS HWY_SCALAR
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | HWY_SSE4 | HWY_AVX2 | HWY_AVX3))
#elif HWY_ARCH_ARM_A64
#define HWY_COMPILE_ONLY_STATIC  // every such processor has NEON
// NEON's name differs between releases of Highway, so this lists what is not wanted: vectors of no fixed size.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#else
#define HWY_COMPILE_ONLY_SCALAR
#endif
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/kernels.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orme::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// These have no guards, as each is compiled once for each instruction set.
#include "kernels/average-inl.hpp"
#include "kernels/codes-inl.hpp"
#include "kernels/gather-inl.hpp"
#include "kernels/order-inl.hpp"
#include "kernels/products-inl.hpp"
#include "kernels/rows-inl.hpp"
#include "kernels/runs-inl.hpp"
#include "kernels/select-inl.hpp"
#include "kernels/strips-inl.hpp"
// This one builds on those above.
#include "kernels/offsets-inl.hpp"

template <class T>
constexpr StripKernels<T> kStripKernels = {hn::MaxLanes(hn::ScalableTag<T>()),
                                           gather<T>,
                                           screen<T>,
                                           count<T>,
                                           sort<T>,
                                           read_ranks<T>,
                                           standardise<T>,
                                           encode<T>,
                                           average<T>,
                                           conclude<T>,
                                           add_residuals<T>,
                                           raise_extremes<T>,
                                           combine<T>,
                                           subtract<T>,
                                           add_inner_products<T>,
                                           add_pulls<T>,
                                           add_shrunk<T>,
                                           guess_offsets<T>,
                                           add_gaps<T>,
                                           learn_gaps<T>};

static_assert(!HWY_ARCH_ARM_A64 || hn::MaxLanes(hn::ScalableTag<float>()) == 4, "Highway has not chosen NEON");

constexpr const char* kName = HWY_TARGET == HWY_AVX3   ? "avx512"
                              : HWY_TARGET == HWY_AVX2 ? "avx2"
                              : HWY_TARGET == HWY_SSE4 ? "sse4"
                              : HWY_ARCH_ARM_A64       ? "neon"
                                                       : "scalar";

constexpr Kernels kKernels = {kName,
                              kStripKernels<float>,
                              kStripKernels<double>,
                              add_gram,
                              add_masked_energy,
                              multiply_columns,
                              combine_rows,
                              dot,
                              sift,
                              count_codes,
                              rank_codes,
                              raise_codes,
                              shift_codes,
                              add_means};

}  // namespace
}  // namespace orme::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orme {

#if HWY_ARCH_X86_64
// Clang's __builtin_cpu_supports does not know this one.
static bool has_f16c() noexcept {
    unsigned unused = 0;
    unsigned features = 0;
    return __get_cpuid(1, &unused, &unused, &features, &unused) != 0 && (features & bit_F16C) != 0;
}
#endif

std::span<const Kernels* const> available_kernels() noexcept {
#if HWY_ARCH_X86_64
    static constexpr std::array all = {&N_AVX3::kKernels, &N_AVX2::kKernels, &N_SSE4::kKernels, &N_SCALAR::kKernels};
    __builtin_cpu_init();
    const bool sse4 = __builtin_cpu_supports("sse4.2");
    const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") && has_f16c();
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    return std::span(all).subspan(avx512 ? 0 : avx2 ? 1 : sse4 ? 2 : 3);
#else
    static constexpr std::array all = {&HWY_NAMESPACE::kKernels};
    return all;
#endif
}

const Kernels& kernels() noexcept {
    static const Kernels* const chosen = [] {
        const char* wanted = std::getenv("ORME_INSTRUCTION_SET");
        for (const Kernels* table : available_kernels()) {
            if (wanted != nullptr && std::strcmp(wanted, table->name) == 0) return table;
        }
        return available_kernels().front();
    }();
    return *chosen;
}

}  // namespace orme
#endif
