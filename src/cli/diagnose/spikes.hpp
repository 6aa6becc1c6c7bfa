// Finds a source that is mostly sound, and now and then far off.
#pragma once

#include "diagnose/fault.hpp"

namespace orme::cli::diagnose {

// Scattered wild readings that hold most of the error in `faulty`. They are counted over the whole series.
std::optional<Finding> find_spikes(Series series, Stretch faulty);

}  // namespace orme::cli::diagnose
