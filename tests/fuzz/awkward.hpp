// A number of a kind that tends to break arithmetic.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include "support/methods.hpp"

namespace support {

inline double awkward(FuzzedDataProvider& input) {
    if (input.ConsumeBool()) return input.ConsumeIntegralInRange(-3, 9);
    if (input.ConsumeBool()) return input.ConsumeFloatingPoint<double>();
    return input.PickValueInArray({0.0, 1.0, kNan, HUGE_VAL, -HUGE_VAL, 1.7e308, -1.7e308, 5e-324, 1e-300, 3e38, 1e9});
}

}  // namespace support
