// The cap on source weights, which a liar would inflate.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace orme {

// ceil(share * count), where a product such as 0.1 * 30 that is a whole number but for rounding counts as one.
std::size_t share_of(double share, std::size_t count) noexcept;

// Truncates the reporters' weights, all above 0, at the highest level at which the heaviest k = ceil(epsilon n) hold at
// most min(2k/n, 1/2) of the total; where no level does, all become equal. They are then scaled by a power of two so
// that the largest is near 1. `sorted` is scratch space.
void cap_weights(std::span<double> weights, double epsilon, std::vector<double>& sorted);

}  // namespace orme
