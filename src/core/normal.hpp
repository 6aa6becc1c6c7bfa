// The standard normal distribution.
#pragma once

namespace orme {

// The inverse of its distribution function, for a chance strictly between 0 and 1.
double normal_quantile(double chance) noexcept;

}  // namespace orme
