// The verdict on sources whose gaps rise and fall together.
#pragma once

#include <span>

#include "review/diagnosis/readings.hpp"
#include "review/findings.hpp"

namespace orme::review {

// Renames the faults of suspects that form a group. A source that the filter has weighed down becomes a suspect only if
// it is in such a group, and shares much with it.
void find_groups(std::span<const Readings> readings, Findings& findings);

}  // namespace orme::review
