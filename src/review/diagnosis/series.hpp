// One source's reports beside the others', and the stretch of them in which it was at fault.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace orme::review {

// In spreads. Larger gaps are cut to this, so that their squares can be summed.
constexpr double kLargestGap = 1e50;

// How sound sources behave on one coordinate, which is what a suspect is measured against. Here a spread is the root
// mean square of their gaps, lasting ones included.
struct Baseline {
    double spread = 1;           // the typical round's, in the data's unit
    double noise = 1;            // the part of it that does not last, in spreads
    double repeat_chance = 0.5;  // that a source sends the same value again, though the level has moved
};

struct Reading {
    std::uint32_t round = 0;  // in its panel
    bool faulty = false;
    bool moved = true;  // whether the level has changed since the source's last reading
    double time = 0;    // the round's number
    double value = 0;
    double estimate = 0;  // from the other sources
    double gap = 0;       // the value less the estimate, in spreads
    double scale = 1;     // this round's spread, in spreads

    // The gap in this round's spread: about 1 in size for a sound source.
    double score() const { return gap / scale; }
};

using Series = std::span<const Reading>;

// The readings from `begin` up to `end`.
struct Stretch {
    std::size_t begin = 0;
    std::size_t end = 0;

    std::size_t size() const { return end - begin; }
    Series of(Series series) const { return series.subspan(begin, size()); }
};

// The stretch in which the scores are most plainly too large. It is empty if they are nowhere so.
Stretch faulty_stretch(Series series);

// Each run of readings that are labelled faulty.
std::vector<Stretch> episodes_in(Series series);

// Without the readings that lie far from those on either side, so that a lone glitch bends no fit.
std::vector<Reading> without_glitches(Series series);

// In the data's unit.
double mean_gap(Series series);

}  // namespace orme::review
