// What --every and --hold carry from one run to the next, for one group.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/binning/state.hpp"
#include "common/duration.hpp"

namespace orme::cli {

struct SeenReport {
    std::uint64_t hash = 0;
    Nanos time = 0;  // the earliest there is, if the report was left out
};

struct TimeState {
    Nanos every = 0;
    Nanos hold = 0;
    std::string zone;
    Nanos offset = 0;  // from UTC, where no zone is given
    std::vector<Nanos> repeated_hours;

    std::size_t columns = 0;
    binning::State bins;
    // The first version of the note gave no round's end, so each stands one past its start until the grid is known.
    bool lacks_ends = false;
    std::optional<Nanos> printed;  // the start of the last round that was printed, which may be open still

    std::deque<SeenReport> seen;                 // the latest
    Nanos forgotten_until = binning::kEarliest;  // all that were used and are later than this are among them
};

}  // namespace orme::cli
