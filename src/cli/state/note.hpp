// What the tool keeps in the note of a saved state, as JSON.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "read/rounds/round.hpp"
#include "read/rounds/time_state.hpp"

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

struct StateNote {
    std::vector<std::string> columns;
    std::string last_round;
    Label last_position;
    std::deque<Fingerprint> fingerprints;
    std::optional<KeptRound> open_round;  // that a stream was in when it was stopped
    TimeState time;
    std::string foreign;  // a note that another program had left
};

// Refuses a note of the tool's that is damaged.
StateNote read_note(const std::string& text);
std::string note_text(const StateNote& note);

}  // namespace orme::cli
