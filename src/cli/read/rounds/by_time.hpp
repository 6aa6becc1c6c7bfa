// Gathers reports into rounds of equal length, with the same Binner as the library's feed.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <unordered_set>

#include "base/binning/binner.hpp"
#include "read/rounds/stages.hpp"
#include "read/rounds/time_state.hpp"
#include "read/time/grid.hpp"
#include "read/time/repeated_hour.hpp"
#include "read/time/timestamps.hpp"

namespace orme::cli {

// Each group keeps its own time. A file that is out of order is sorted first, so that none of its reports is late.
class TimeRounds : private binning::Listener {
public:
    using AlertSink = std::function<void(GroupId, const binning::TimingAlert&)>;

    TimeRounds(const Stages& stages, RepeatedHours& hours);

    // From now on reports are remembered, so that a later run can know them again.
    void keep_for_state();
    // Goes on from an earlier run. Refuses one that had other rounds.
    void restore(GroupId group, TimeState state);
    // Alerts come before the round that brings them.
    void watch_timing(AlertSink sink);
    // Hands over the rounds that close. Those still open at the end of the input wait for close_all.
    void read(const RoundSink& sink);
    void close_all(const RoundSink& sink);
    // With `all_printed`, the next run prints an open round again only if it gets more reports.
    TimeState state(GroupId group, bool all_printed);

    const Timestamps& timestamps() const { return times_; }
    bool is_sorted() const { return sorts_; }
    std::vector<std::string> notes() const;

private:
    struct Group {
        binning::Binner binner;
        std::map<Nanos, std::uint64_t> lines = {};  // the first of each open round
        std::optional<Nanos> printed = {};          // by an earlier run; it falls when such a round gets more reports
        std::deque<SeenReport> seen = {};
        Nanos forgotten_until = binning::kEarliest;

        // As the run found them.
        std::unordered_multiset<std::uint64_t> awaited = {};  // hashes that have not come again yet
        Nanos unsure_until = binning::kEarliest;
        binning::State restored = {};
    };

    Group& group_at(GroupId group);
    void take(Nanos time, const Report& report);
    std::uint64_t hash_of(Nanos time, const Report& report) const;
    bool was_seen(Group& group, Nanos time, const Report& report, std::uint64_t hash) const;
    void remember(Group& group, SeenReport report) const;
    std::span<const double> values_of(const Report& report);
    void reopen_printed(Group& group, Nanos time);
    void note_late(const Group& group, Nanos time, const Report& report);
    std::string place_of(Nanos time, const Report& report) const;
    void refuse_if_disordered() const;

    void on_round(const binning::ClosedRound& round) override;
    void after_round() override { (*sink_)(round_); }
    void on_alert(const binning::TimingAlert& alert) override;

    Stages stages_;
    RepeatedHours& hours_;
    Timestamps times_;
    std::shared_ptr<binning::Rules> rules_;
    bool sorts_;
    bool keeps_reports_ = false;
    std::deque<Group> groups_;
    const RoundSink* sink_ = nullptr;
    AlertSink alert_sink_;

    GroupId group_ = 0;  // whose binner is at work
    Round round_;
    std::vector<double> values_;

    std::optional<Nanos> reprinted_;
    std::uint64_t reports_ = 0;
    std::uint64_t added_ = 0;
    std::uint64_t held_rounds_ = 0;
    std::uint64_t out_of_order_ = 0;   // reports that were late for a round that this run closed
    std::optional<Nanos> far_closed_;  // the end of a saved round that lies years after a new report
    std::set<std::pair<GroupId, std::string>> fast_clocks_;
};

}  // namespace orme::cli
