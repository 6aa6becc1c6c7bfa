// Notices sources that do not measure one thing, such as a column of humidity among temperatures.
#pragma once

#include <optional>
#include <span>

#include "read/advice/doubt.hpp"
#include "read/rounds/stages.hpp"

namespace orme::cli {

// By their names, their units, or levels that lie so far apart that no majority agrees. Columns that --values names are
// taken on trust, unless that flag is advice on trial.
std::optional<Doubt> mixed_quantities(const Stages& stages, std::span<const Round> sample, bool values_are_advised);

// In a long file, the columns that hold a setting, or a fact of each source such as its distance, beside others that
// hold what the sources measure together.
std::optional<Doubt> unshared_values(const Stages& stages, std::span<const Round> sample);

}  // namespace orme::cli
