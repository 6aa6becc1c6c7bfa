// Gathers one panel's timed readings into rounds, and watches when its sources report. The feed has one for each key,
// and the tool one for each group.
#pragma once

#include <functional>
#include <string_view>
#include <unordered_map>

#include "base/binning/state.hpp"

namespace orme::binning {

// The rounds that may be open far ahead of the agreed time. As many more may be open beyond those that `late` keeps so.
constexpr Time kSpareOpenRounds = 1000;

struct Reading {
    std::string_view source;
    Time time = 0;  // within kFarthest of 0
    // NaN is no value. An impossible one, such as an infinity, also ends the hold of the source's last value.
    std::span<const double> values;
    std::size_t offset = 0;  // the coordinate of the first value
    double weight = 1;       // above 0
};

enum class Outcome { added, repeated, late, ahead, refused_repeat, too_many_sources, too_many_rounds };

// In the form that an estimator takes. It has no rows if no reading had a possible value.
struct ClosedRound {
    Time start = 0;
    bool is_only_held = false;  // no reading came for it
    bool had_impossible_value = false;
    std::vector<const char*> names;
    std::vector<double> values;
    std::vector<double> weights;
};

struct TimingAlert {
    enum class Kind { silent, clock };
    Kind kind = Kind::silent;
    bool raised = false;
    std::string_view source;
    Time time = 0;  // the start of the round that brought it
    Time since = 0;
    Time rounds = 0;            // for which the source has been silent, or by which its clock is ahead
    std::uint64_t dropped = 0;  // readings that had been added, and now are not

    const char* kind_name() const noexcept { return kind == Kind::silent ? "silent" : "clock"; }
    std::string sentence() const;
};

// Each call comes before the change that it tells of. If it throws, that change is not made, and it comes again.
class Listener {
public:
    virtual ~Listener() = default;
    // After the alerts that the round brings.
    virtual void on_round(const ClosedRound& round) = 0;
    virtual void on_alert(const TimingAlert& alert) = 0;
    virtual void on_expiry(std::string_view /*source*/) {}
    // This one comes afterwards: the round that on_round told of has closed.
    virtual void after_round() {}
};

// A call that throws may have closed some rounds. It has not added its reading, and may be repeated.
class Binner {
public:
    explicit Binner(std::shared_ptr<const Rules> rules);
    Binner(std::shared_ptr<const Rules> rules, State state);

    Outcome add(const Reading& reading, Listener& listener);
    // The time is now `time`, whatever the readings say.
    void advance(Time time, Listener& listener);
    void flush(Listener& listener);
    void forget(std::uint32_t source) noexcept;

    const Rules& rules() const noexcept { return *rules_; }
    const State& state() const noexcept { return state_; }
    std::optional<std::uint32_t> find(std::string_view source) const noexcept;

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };
    using Place = std::vector<OpenRound>::iterator;

    // binner.cpp: readings go in.
    Time start_of(Time time);
    Place place_of(Time start) noexcept;
    std::uint32_t add_source(std::string_view name);
    void hear_late(const Reading& reading, std::optional<std::uint32_t> known, Time start);
    bool stays_ahead(SourceState& source, Time time);
    std::optional<Outcome> lacks_room(Time time) const noexcept;
    Outcome store(const Reading& reading, std::uint32_t source, Time start, std::uint64_t arrival);
    void drop_contradicted(const ClockVote& vote, Listener& listener);

    // closing.cpp: rounds come out.
    void close_until(Time limit, bool with_held, Listener& listener);
    void close(Time start, Time end, Listener& listener);
    ClosedRound gather(const Rows& own) const;
    void drop_stale_holds(Time start) noexcept;
    void hold_last_values(const Rows& own) noexcept;
    Time silence_limit(const SourceState& source) const noexcept;
    void excuse_common_gap(Time start) noexcept;
    void watch(Time start, Time end, const Rows& own, Listener& listener);
    void expire(Time now, Listener& listener);
    void note_presence(Time end, const Rows& own) noexcept;

    std::shared_ptr<const Rules> rules_;
    State state_;
    std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> numbers_;  // of the sources
    std::pair<Time, Time> latest_span_{0, 0};                                        // of the last reading's round
};

}  // namespace orme::binning
