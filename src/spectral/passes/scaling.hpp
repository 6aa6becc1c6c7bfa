// How a spectral method sizes each coordinate, in the two passes over a round.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "kernels/kernels.hpp"

namespace orme {

// What the first pass found in each coordinate.
struct Locations {
    std::vector<double> centres;
    std::vector<double> scales;          // as measured in this round alone; NaN where nobody reported
    std::vector<std::uint32_t> tied;     // for each strip, a bit for each column
    std::vector<std::uint8_t> complete;  // for each strip, whether all its values are usable
};

using AnyStrip = std::variant<Strip<float>, Strip<double>>;

// Each call is for the strip whose first column is `first`, and may come from any thread.
class Scaling {
public:
    // First pass: the unit in which each column is standardised.
    virtual void units(const Locations& locations, std::size_t first, std::span<double> out) const noexcept = 0;
    // Second pass: half the distance from the centre at which each column is clipped. This is part of the commit, and
    // may update what is known of those columns.
    virtual void half_bounds(const Locations& locations, std::size_t first, const AnyStrip& strip, std::size_t worker,
                             std::span<double> out) noexcept = 0;

protected:
    ~Scaling() = default;
};

// A given scale beyond this would push standardised values out of float32's range.
constexpr double kMostSingleScale = 1e12;

// What else sets the spectral methods apart in the two passes.
struct PassRules {
    double epsilon = 0;
    int limit = 0;               // of a remembered value, in levels; 0 if nothing is remembered
    bool weighs_ties = false;    // whether the energy of tied columns is wanted
    bool tapers = false;         // whether a value past its bound loses its say, and is not merely clipped
    bool may_be_single = false;  // whether float32 has the range for the method's units
};

}  // namespace orme
