// Gathers the rows that have the same label into a round.
#pragma once

#include "read/rounds/stages.hpp"
#include "read/time/repeated_hour.hpp"

namespace orme::cli {

// It holds one round of each group if the rows are in order, and all reports if not.
class LabelRounds {
public:
    LabelRounds(const Stages& stages, RepeatedHours& hours) : stages_(stages), hours_(hours) {}

    void read(const RoundSink& sink);
    // Of the rounds, once it is known how many there are.
    std::optional<double> share_handed_over() const { return share_handed_over_; }
    // Hands over the round that each group is in, as when a stream has stopped.
    void finish_open_rounds(const RoundSink& sink);

private:
    struct Progress {
        std::optional<PlacedLabel> current;
        bool is_second = false;  // in the second pass through a repeated hour
        LabelSet names;
    };

    std::optional<GroupId> group_of(const Record& record) const;
    void read_in_order(const RoundSink& sink);
    void read_and_sort(const RoundSink& sink);
    void move_to(GroupId group, PlacedLabel next, Text spelling, const RoundSink& sink);

    Stages stages_;
    RepeatedHours& hours_;
    std::vector<Progress> progress_;  // by group
    std::vector<GroupId> open_groups_;
    std::optional<double> share_handed_over_;
};

}  // namespace orme::cli
