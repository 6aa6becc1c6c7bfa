// The report's drawings, as inline SVG.
#pragma once

#include <string>
#include <vector>

#include "report/timeline.hpp"

namespace orme::cli {

// One column's estimate and band with the plain mean and the median; under it, how far those two lie from the estimate.
std::string estimate_chart(const Timeline& timeline, std::size_t column);

// Trust over time, least trusted first. Past the first few dozen sources, each row is the mean of many.
std::string trust_map(const Timeline& timeline, const std::vector<Standing>& standings);

}  // namespace orme::cli
