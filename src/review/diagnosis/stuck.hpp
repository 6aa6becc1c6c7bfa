// Finds a source that keeps sending one value.
#pragma once

#include <optional>

#include "review/diagnosis/fault.hpp"

namespace orme::review {

// A run of equal values that is too long to be chance, and that holds most of the error in `faulty`.
std::optional<Finding> find_stuck(Series series, Stretch faulty, const Baseline& baseline);

}  // namespace orme::review
