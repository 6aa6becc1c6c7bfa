// Gathers the rows that have the same label into a round.
#pragma once

#include "read/rounds/stages.hpp"
#include "read/time/repeated_hour.hpp"

namespace orme::cli {

// It holds one round if the rows are in order, and all reports if not.
class LabelRounds {
public:
    LabelRounds(const Stages& stages, RepeatedHours& hours) : stages_(stages), hours_(hours) {}

    void read(const RoundSink& sink);
    // Of the rounds, once it is known how many there are.
    std::optional<double> share_handed_over() const { return share_handed_over_; }
    // The round that a stream was in when it stopped, or null.
    const Round* open_round() const { return current_ ? &stages_.builder.finish() : nullptr; }

private:
    void read_in_order(const RoundSink& sink);
    void read_and_sort(const RoundSink& sink);
    void move_to(PlacedLabel next, Text spelling, const RoundSink& sink);

    Stages stages_;
    RepeatedHours& hours_;
    std::optional<PlacedLabel> current_;
    LabelSet names_;
    std::optional<double> share_handed_over_;
};

}  // namespace orme::cli
