// Notices sources that do not measure one thing, such as a column of humidity among temperatures.
#pragma once

#include <span>
#include <string>

#include "read/rounds/stages.hpp"

namespace orme::cli {

// By their names, their units, or levels that lie so far apart that no majority agrees. Empty if all seems well.
std::string mixed_quantities(const Stages& stages, std::span<const Round> sample);

}  // namespace orme::cli
