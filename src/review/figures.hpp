// Each source's figures on one coordinate.
#pragma once

#include <vector>

#include "review/diagnosis/readings.hpp"
#include "review/findings.hpp"

namespace orme::review {

std::vector<Figures> figures_of(const Readings& readings, Team team);

}  // namespace orme::review
