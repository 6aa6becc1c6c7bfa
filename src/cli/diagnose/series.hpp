// One source's reports beside the estimate, and the stretch of them in which it was at fault.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace orme::cli::diagnose {

struct Reading {
    std::size_t round = 0;  // the place among the recorded rounds
    std::size_t column = 0;
    double time = 0;  // the round's number
    double value = 0;
    double estimate = 0;
    double gap = 0;    // value less estimate, in spreads (see baseline.hpp)
    double scale = 1;  // this round's spread, in spreads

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

// Without the readings that lie far from those on either side, so that a lone glitch bends no fit.
std::vector<Reading> without_glitches(Series series);

}  // namespace orme::cli::diagnose
