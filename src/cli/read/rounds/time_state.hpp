// What --every and --hold carry from one run to the next.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "common/duration.hpp"

namespace orme::cli {

// One source's reports of one value, within a round.
struct ValueTally {
    double sum = 0;
    double count = 0;
    double first = std::numeric_limits<double>::quiet_NaN();
    double last = std::numeric_limits<double>::quiet_NaN();
    Nanos first_time = std::numeric_limits<Nanos>::max();
    Nanos last_time = std::numeric_limits<Nanos>::min();
    Nanos withdrawn_time = std::numeric_limits<Nanos>::min();
};

struct TimeState {
    // In place of a column's index.
    static constexpr std::size_t kWeight = std::numeric_limits<std::uint32_t>::max();

    struct Entry {
        Nanos start = 0;  // of its round; not used for a held value
        std::string source;
        std::size_t column = 0;
        ValueTally tally;
    };

    Nanos every = 0;
    Nanos hold = 0;
    std::string zone;
    Nanos offset = 0;  // from UTC, where no zone is given
    std::vector<Nanos> repeated_hours;
    std::optional<Nanos> closed;   // the start of the last round that the estimator has had
    std::optional<Nanos> printed;  // and of the last that was printed, which may be open still
    std::vector<Entry> open;
    std::vector<Entry> held;
};

}  // namespace orme::cli
