// A slight fault that begins or ends midway is diluted by the rest of the table. So a source's line and noise are also
// measured in the first, the middle and the last half of the rounds.
#pragma once

#include <vector>

#include "review/fit.hpp"

namespace orme::review {

// Each source's gain and noise in its worst half, and the change in its gap, over their bounds. The fit is refined, and
// its rounds are in order.
std::vector<Traits> traits_in_halves(const Fit& fit);

}  // namespace orme::review
