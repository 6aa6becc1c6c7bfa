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
