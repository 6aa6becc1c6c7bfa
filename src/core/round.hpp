// The view of one round that a method sees: the caller's memory, and who sent each row.
#pragma once

#include <orme.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/reports.hpp"

namespace orme {

// A source's place in the estimator's list. Forgetting a source moves the later ones down by one.
using Source = std::uint32_t;

// The rows that count, in order of their sources. A row of weight 0 is left out, and so is one with no usable value,
// except in a sharded round, where another shard may hold its values.
struct Round : PickedRows {
    std::span<const Source> sources;  // rising
    std::span<const double> weights;  // above 0 and not yet capped; empty if none were given
    std::size_t known_sources = 0;    // this round's newcomers included
    double minimum = 0;               // finite, so that no infinity is usable
    double maximum = 0;
    bool sharded = false;

    bool usable(double value) const noexcept { return value >= minimum && value <= maximum; }
    // Neither usable nor plainly missing: ORME_WARN_INVALID_VALUE.
    bool invalid(double value) const noexcept { return value < minimum || value > maximum; }
};

// The warnings that a coordinate with this many usable values earns.
constexpr unsigned count_warnings(std::size_t count) {
    return (count < 3 ? unsigned{ORME_WARN_FEW_REPORTS} : 0U) |
           (count == 0 ? unsigned{ORME_WARN_EMPTY_COORDINATE} : 0U);
}

}  // namespace orme
