// Finds a source that is mostly sound, and now and then far off.
#pragma once

#include <optional>

#include "review/diagnosis/fault.hpp"

namespace orme::review {

// Scattered wild readings that hold most of the error in `faulty`. They are counted over the whole series.
std::optional<Finding> find_spikes(Series series, Stretch faulty);

// Describes these readings, of which there is at least one, as spikes. It gives no share.
Fault as_spikes(Series spikes);

}  // namespace orme::review
