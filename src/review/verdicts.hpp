// The verdict on each source, from all coordinates.
#pragma once

#include <span>

#include "review/diagnosis/readings.hpp"
#include "review/findings.hpp"

namespace orme::review {

// `readings` has an entry for each coordinate. Fills in the sources' scores, effects and verdicts, and the camps. A
// score among the figures may change.
void give_verdicts(std::span<const Readings> readings, Findings& findings);

}  // namespace orme::review
