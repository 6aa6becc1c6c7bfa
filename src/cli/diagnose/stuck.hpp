// Finds a source that keeps sending one value.
#pragma once

#include "diagnose/baseline.hpp"
#include "diagnose/fault.hpp"

namespace orme::cli::diagnose {

// A run of equal values that is too long to be chance, and that holds most of the error in `faulty`.
std::optional<Finding> find_stuck(Series series, Stretch faulty, const Baseline& baseline);

}  // namespace orme::cli::diagnose
