// What orme is measured against. Each is threaded and vectorised as orme is.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bench {

// For each column of a row-major round, the mean of what is left when `cut` values go from each end. The median is
// the case that leaves one or two.
void trimmed_mean(const std::vector<float>& round, std::size_t rows, std::size_t cut, std::vector<double>& out);

// Reads every value once.
float read_all(std::span<const float> values);

}  // namespace bench
