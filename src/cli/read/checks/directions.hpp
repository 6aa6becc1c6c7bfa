// Notices values that are directions, whose plain mean is wrong where the circle closes.
#pragma once

#include <span>
#include <string>

#include "read/rounds/stages.hpp"

namespace orme::cli {

// A warning that names the flag, or nothing.
std::string unmarked_directions(const Stages& stages, std::span<const Round> sample);

}  // namespace orme::cli
