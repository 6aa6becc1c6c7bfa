// What the tool remembers of a group in order to word its alerts.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>

#include "base/binning/state.hpp"

namespace orme::cli {

struct AlertMemory {
    std::deque<std::string> labels;  // of the estimator's latest rounds
    // By source and coordinate, the label of the first round at fault. Silence has the coordinate -1.
    std::map<std::pair<std::string, std::int64_t>, std::string> raised;
    binning::State presence;  // without --every: who was in which round, with a round's number as its time
};

}  // namespace orme::cli
