// What the tool keeps in the note of a saved state, as JSON.
#pragma once

#include <cmath>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "read/rounds/round.hpp"
#include "read/rounds/time_state.hpp"
#include "state/alert_memory.hpp"

namespace orme::cli {

// Hashes of a round's label, and of all of it.
struct Fingerprint {
    std::uint64_t label = 0;
    std::uint64_t whole = 0;
};

// A round that owns its names.
struct KeptRound {
    Round round;  // without names
    std::vector<std::string> names;
};

// The last round of a run, which the next may bring more of. Then it is taken again, from how things stood before it.
struct LastRound {
    KeptRound kept;
    std::string estimator;  // as the library saves it
    AlertMemory alerts;
};

struct StateNote {
    std::vector<std::string> columns;
    std::string last_round;
    Label last_position;
    std::deque<Fingerprint> fingerprints;
    // The latest dates of rounds, in seconds from 1970. All that are later than `forgotten_until` are among them.
    std::deque<double> dates;
    double forgotten_until = -HUGE_VAL;
    std::optional<LastRound> last;
    std::optional<KeptRound> open_round;  // that a stream was in when it was stopped
    TimeState time;
    AlertMemory alerts;
    // Lines that a stalled reader had not taken when the run was stopped.
    std::string undelivered;
    std::string undelivered_alerts;
    std::string foreign;  // a note that another program had left
};

// The earliest and the latest that a date may mean, in seconds from 1970.
std::pair<double, double> seconds_of(const Label& date);

// Refuses a note of the tool's that is damaged.
StateNote read_note(const std::string& text);
std::string note_text(const StateNote& note);

}  // namespace orme::cli
