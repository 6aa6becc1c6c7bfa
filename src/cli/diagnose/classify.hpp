// Names the fault of one source from its own readings.
#pragma once

#include "diagnose/baseline.hpp"
#include "diagnose/fault.hpp"

namespace orme::cli::diagnose {

// From one column's readings, in order.
Finding classify_over_time(Series series, const Baseline& baseline);
// From the readings of many columns in a few rounds. All their gaps must be in the spread of `baseline`.
Finding classify_across_columns(Series series, const Baseline& baseline);

}  // namespace orme::cli::diagnose
