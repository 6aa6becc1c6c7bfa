// The coming round beside the history, ready for a solve.
#pragma once

#include "spectral/directions.hpp"
#include "spectral/history.hpp"

namespace orme {

struct Recall {
    Block block;    // the round, which the method fills in first
    Window round;   // it alone
    Window window;  // it and all that stays; its members have the same seats in both
    Probe probe;

    void open(History& history, std::size_t known_sources, Team team) {
        history.reserve();  // first, as the window points into the list of blocks
        round.open(block, {}, known_sources, team);
        window.open(block, history.staying(), known_sources, team);
        history.prepare(block, window.size());
        probe.aim(round, team);
    }
};

}  // namespace orme
