// Names a fault from one source's readings.
#pragma once

#include "review/diagnosis/fault.hpp"

namespace orme::review {

// From one coordinate's readings, in order of time.
Finding classify_over_time(Series series, const Baseline& baseline);
// From readings that have no order of time: those of rated items, or of many coordinates in a few rounds.
Fault classify_without_order(Series series, const Baseline& baseline);
// From the readings of one episode, of which there is at least one.
Fault classify_episode(Series series, const Baseline& baseline);

}  // namespace orme::review
