// The coming round beside the history, ready for a solve.
#pragma once

#include "spectral/history/history.hpp"
#include "spectral/trust/directions.hpp"

namespace orme {

struct SolveWorkspace {
    HistoryChunk chunk;  // the round, which the method fills in first
    Window round;        // it alone
    Window window;       // it and all that stays; its members have the same rows in both
    StartVector start_vector;

    void open(History& history, std::size_t known_sources, Team team) {
        open_round(history, known_sources, team);
        open_window(history, known_sources, team);
    }
    void open_round(History& history, std::size_t known_sources, Team team) {
        history.reserve();  // first, as the window points into the list of chunks
        round.open(chunk, {}, known_sources, team);
    }
    void open_window(History& history, std::size_t known_sources, Team team) {
        window.open(chunk, history.staying(), known_sources, team);
        history.prepare(chunk, window.size());
        start_vector.aim(round, team);
    }
};

}  // namespace orme
