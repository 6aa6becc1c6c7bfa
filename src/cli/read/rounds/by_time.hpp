// Gathers reports into rounds of equal length.
#pragma once

#include <set>

#include "read/rounds/open_rounds.hpp"
#include "read/time/grid.hpp"
#include "read/time/repeated_hour.hpp"
#include "read/time/timestamps.hpp"

namespace orme::cli {

// A round closes once a report has come that is more than --late past its end. A file that is out of order is sorted
// first, so that none of its reports is late. Rounds with nothing in them are passed over.
class TimeRounds {
public:
    TimeRounds(const Stages& stages, RepeatedHours& hours);

    // Goes on from an earlier run. Refuses one that had other rounds.
    void restore(const TimeState& state);
    // Hands over the rounds that close. Those still open at the end of the input wait for close_all.
    void read(const RoundSink& sink);
    void close_all(const RoundSink& sink);
    // With `all_printed`, the next run prints an open round again only if it gets more reports.
    TimeState state(bool all_printed) const;

    const Timestamps& timestamps() const { return times_; }
    bool is_sorted() const { return sorts_; }
    std::vector<std::string> notes() const;

private:
    void take(Nanos time, const Report& report);
    bool moves_clock(Nanos time, const Report& report);
    void leave_out(Nanos start, const Report& report);
    void close_until(Nanos limit, Nanos held_limit, const RoundSink& sink);
    void count_held_round();

    Stages stages_;
    RepeatedHours& hours_;
    Timestamps times_;
    Grid grid_;
    OpenRounds open_;
    Nanos allowance_;
    bool sorts_;
    const RoundSink* sink_ = nullptr;

    std::pair<Nanos, Nanos> latest_span_{0, 0};  // of the latest report's round
    std::optional<Nanos> closed_;
    std::optional<Nanos> closed_before_;  // by an earlier run
    std::optional<Nanos> printed_;        // likewise; it falls when such a round gets more reports
    std::optional<Nanos> reprinted_;
    std::uint64_t reports_ = 0;
    std::uint64_t held_rounds_ = 0;

    // A source whose clock runs ahead would close the rounds before the others have reported.
    std::optional<Nanos> latest_time_;  // of the report before
    std::optional<SourceId> closer_;    // whose report closed the last round
    std::set<SourceId> late_sources_;   // since then
    std::set<SourceId> ahead_;
    std::uint64_t ahead_in_a_row_ = 0;
};

}  // namespace orme::cli
