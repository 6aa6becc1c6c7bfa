// Puts this thread in the default floating-point mode for a while. A host may trap on NaN, round upward or flush
// denormals; results must not depend on that, and the host gets its mode and flags back untouched.
#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace orme {

class DefaultFloatMode {
public:
    DefaultFloatMode(const DefaultFloatMode&) = delete;
    DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

#if defined(__x86_64__)
    // Only the vector unit computes here, and saving the x87 state too would cost more than a small round's kernels.
    DefaultFloatMode() noexcept : saved_(_mm_getcsr()) { _mm_setcsr(_MM_MASK_MASK); }
    ~DefaultFloatMode() { _mm_setcsr(saved_); }

private:
    unsigned saved_;
#ifdef _WIN32
    // MinGW's logarithms and powers do use the x87.
    class DefaultX87Mode {
    public:
        DefaultX87Mode() noexcept {
            constexpr unsigned short all_masked_and_to_nearest = 0x37F;
            asm volatile("fnstenv %0\n\tfldcw %1" : "=m"(saved_) : "m"(all_masked_and_to_nearest) : "memory");
        }
        ~DefaultX87Mode() { asm volatile("fldenv %0" : : "m"(saved_) : "memory"); }

    private:
        unsigned saved_[7];
    } x87_;
#endif
#else
    DefaultFloatMode() noexcept {
        std::fegetenv(&saved_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultFloatMode() { std::fesetenv(&saved_); }

private:
    std::fenv_t saved_{};
#endif
};

}  // namespace orme
