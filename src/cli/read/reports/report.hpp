// What one source says in one row.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

#include "read/reports/source_names.hpp"

namespace orme::cli {

struct Report {
    SourceId source = 0;
    std::uint64_t line = 0;
    double weight = 1;
    std::span<const double> values;
    std::size_t offset = 0;  // of the values among the round's columns; each variable has its own
};

// A missing value that says more than a gap does: the source is out of service, so its last value no longer holds.
constexpr double kWithdrawn = -std::numeric_limits<double>::quiet_NaN();
inline bool is_withdrawn(double value) { return std::isnan(value) && std::signbit(value); }

// Anything further, in degrees, is a code for a missing value.
inline bool is_angle(double value) { return std::abs(value) <= 360; }

}  // namespace orme::cli
