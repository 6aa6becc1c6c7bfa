// The report's drawings, as inline SVG.
#pragma once

#include <string>
#include <vector>

#include "diagnose/diagnosis.hpp"
#include "report/timeline.hpp"

namespace orme::cli {

// One column's estimate and band with the plain mean and the median; under it, how far those two lie from the estimate.
std::string estimate_chart(const Timeline& timeline, std::size_t column);

// Trust over time, least trusted first. Past the first few dozen sources, each row is the mean of many.
std::string trust_map(const Timeline& timeline, const std::vector<Standing>& standings);

// A source's reports beside the estimate; under them, the gap between the two. Empty if it has no recorded report.
std::string suspect_chart(const diagnose::Diagnosis& diagnosis, const Standing& source, const diagnose::Fault& fault);

// A dot for each source, at its offset and its noise. Empty if none has both.
std::string offset_noise_plot(const diagnose::Diagnosis& diagnosis, const std::vector<Standing>& standings);

}  // namespace orme::cli
