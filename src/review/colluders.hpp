// The filter of `adaptive`, run once on a whole table. It weighs down sources that lean together, and accuses nobody.
#pragma once

#include <span>
#include <vector>

#include "review/fit.hpp"

namespace orme::review {

// A trust for each source, from the sound reports' deviations in fits that are not yet refined.
std::vector<double> trust_over(std::span<const Fit> fits, double epsilon, Team team);

}  // namespace orme::review
