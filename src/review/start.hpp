// Where a fit starts: each round's median and shortest half, which no minority can spoil.
#pragma once

#include <span>
#include <vector>

#include "review/level_groups.hpp"
#include "review/panel.hpp"

namespace orme::review {

// The standard deviation that the shortest interval holding a majority stands for (Rousseeuw).
class ShortestHalf {
public:
    // Sorts the values, of which there is at least one.
    double scale_of(std::span<double> values) noexcept;

private:
    std::size_t count_ = 0;
    double factor_ = 0;
};

struct Start {
    // The panel is scaled.
    explicit Start(const Panel& panel);

    std::vector<double> median;  // by round; 0 where there is no report
    std::vector<double> spread;  // likewise
    LevelGroups groups;
    double step = 0;      // to which the readings are rounded, or next to nothing
    double floor = 0;     // under any spread
    double widening = 1;  // for judgements among few sources
};

}  // namespace orme::review
