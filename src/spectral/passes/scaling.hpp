// How a spectral method sizes each coordinate, in the two passes over a round.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "kernels/kernels.hpp"

namespace orme {

// What the order statistics tell of a strip's columns.
struct Spreads {
    PerColumn<double> centres;
    PerColumn<double> inner;  // two estimates of the standard deviation (see ScaleRule); NaN where nobody reported
    PerColumn<double> outer;
    PerColumn<std::uint32_t> counts;  // of the usable values
    std::uint32_t tied;               // a bit for each column
    std::uint32_t two_camps;
    std::uint32_t split;      // likewise, if a minority beyond a gap was left out
    PerColumn<double> edges;  // of the split columns, as in Locations
    bool complete;            // whether all values are usable
};

// What the first pass keeps of each coordinate.
struct Locations {
    std::vector<double> centres;
    std::vector<double> scales;          // as measured in this round alone; NaN where nobody reported
    std::vector<std::uint32_t> tied;     // for each strip, a bit for each column
    std::vector<std::uint8_t> complete;  // for each strip, whether all its values are usable
    std::vector<std::uint32_t> split;    // as `tied`
    // Set for split columns alone: the distance from the centre to the gap, or infinity if chance may have made the
    // gap.
    std::vector<double> edges;
};

using AnyStrip = std::variant<Strip<float>, Strip<double>>;

// A strip in one of the passes, which may be on any thread.
struct StripVisit {
    AnyStrip strip;
    std::size_t first;  // column of the round
    std::size_t width;
    std::size_t worker;
    const PerColumn<std::uint32_t>& counts;  // of the usable values
    bool complete;
};

class Scaling {
public:
    // Each column's scale as past rounds had it, if the method keeps that. The list may end early.
    virtual std::span<const double> usual_scales() const noexcept { return {}; }
    // First pass: each column's scale in this round, which starts as the outer one, and the unit in which the column is
    // standardised.
    virtual void scale(const StripVisit& visit, const Spreads& spreads, double* scales,
                       PerColumn<double>& units) noexcept = 0;
    // First pass, if extremes are measured: half the distance up to which a value in such units counts in full.
    virtual void bound(const StripVisit& /*visit*/, const Spreads& /*spreads*/, const PerColumn<double>& /*units*/,
                       PerColumn<double>& /*half_bounds*/) noexcept {}
    // First pass, if residuals are measured: takes the sources' offsets out of the strip.
    virtual void remove_offsets(const StripVisit& visit) noexcept = 0;
    // Second pass: how far values and the estimate may lie from each centre. This is part of the commit, and may update
    // what is known of those columns.
    virtual void limit(const StripVisit& visit, const Locations& locations, Limits& out) noexcept = 0;
    // Second pass, likewise: returns whether the sources' offsets move the strip's estimates, and gives half of that.
    virtual bool correct(const StripVisit& visit, const double* centres, const Limits& limits,
                         PerColumn<double>& half_corrections) noexcept = 0;

protected:
    ~Scaling() = default;
};

// The limits that clip values, and do nothing else.
inline void clip_only(Limits& limits, std::size_t column, double half_bound) noexcept {
    limits.half_bound[column] = limits.half_wild_value[column] = half_bound;
    limits.half_shift[column] = limits.half_wild_shift[column] = std::numeric_limits<double>::infinity();
    limits.least_deviation[column] = 0;
}

// A given scale beyond this would push standardised values out of float32's range.
constexpr double kMostSingleScale = 1e12;

// What else sets the spectral methods apart in the two passes.
struct PassRules {
    double epsilon = 0;
    int limit = 0;                    // of a remembered value, in levels; 0 if nothing is remembered
    bool safeguard = false;           // whether the centre must stand when trust is wrong
    bool finds_gaps = false;          // whether a large minority is left out of the centre, and two camps are sought
    bool had_camps = false;           // in the last round
    bool weighs_ties = false;         // whether the energy of tied columns is wanted
    bool tapers = false;              // whether a value past its bound loses its weight, and is not merely clipped
    bool may_be_single = false;       // whether float32 has the range for the method's units
    bool measures_residuals = false;  // these two as in RowMeasures
    bool measures_extremes = false;
};

}  // namespace orme
