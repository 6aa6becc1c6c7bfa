// How a reading enters its round, or why it cannot.
#include "base/binning/binner.hpp"

#include <tuple>

#include "base/storage.hpp"

namespace orme::binning {
namespace {

void count_value(Tally& tally, Time time, double value, double turn) noexcept {
    tally.sum += turn > 0 && tally.count > 0 ? turned_near(value, tally.sum / tally.count, turn) : value;
    tally.count += 1;
    if (time < tally.first_time) std::tie(tally.first_time, tally.first) = std::pair(time, value);
    if (time >= tally.last_time) std::tie(tally.last_time, tally.last) = std::pair(time, value);
}

bool repeats(const Reading& reading, std::span<const Tally> tallies) noexcept {
    for (std::size_t i = 0; i < reading.values.size() && !tallies.empty(); ++i) {
        if (!std::isnan(reading.values[i]) && tallies[reading.offset + i].count > 0) return true;
    }
    return false;
}

}  // namespace

std::string TimingAlert::sentence() const {
    const std::string length = std::to_string(rounds) + (rounds == 1 ? " round" : " rounds");
    if (kind == Kind::silent) return (raised ? "has sent no value for " : "reports again after ") + length;
    if (!raised) return "its clock agrees with the others again";
    return "its clock is " + length + " ahead of the others, so its readings are left out";
}

Binner::Binner(std::shared_ptr<const Rules> rules) : rules_(std::move(rules)) { state_.held = Rows(rules_->dim()); }

Binner::Binner(std::shared_ptr<const Rules> rules, State state) : rules_(std::move(rules)), state_(std::move(state)) {
    for (const SourceState& source : state_.sources) numbers_.emplace(source.name, numbers_.size());
}

std::optional<std::uint32_t> Binner::find(std::string_view source) const noexcept {
    const auto found = numbers_.find(source);
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

Time Binner::start_of(Time time) {
    if (time < latest_span_.first || time >= latest_span_.second) {
        const Time start = rules_->grid->start_of(time);
        latest_span_ = {start, rules_->grid->after(start)};
    }
    return latest_span_.first;
}

// Of the open round with that start, or else where it would go.
Binner::Place Binner::place_of(Time start) noexcept {
    return std::ranges::lower_bound(state_.open, start, {}, &OpenRound::start);
}

std::uint32_t Binner::add_source(std::string_view name) {
    const auto number = static_cast<std::uint32_t>(state_.sources.size());
    SourceState source;
    source.name = name;
    make_room(state_.sources, number + std::size_t{1});
    numbers_.emplace(name, number);
    state_.sources.push_back(std::move(source));
    return number;
}

Outcome Binner::add(const Reading& reading, Listener& listener) {
    const Time start = start_of(reading.time);
    std::optional<std::uint32_t> known = find(reading.source);
    if (!known && state_.sources.size() >= rules_->max_sources) return Outcome::too_many_sources;
    if (latest_span_.second <= state_.closed_until) {
        hear_late(reading, known, start);
        return Outcome::late;
    }
    if (known && stays_ahead(state_.sources[*known], reading.time)) return Outcome::ahead;
    if (const Place round = place_of(start); round == state_.open.end() || round->start != start) {
        if (const std::optional<Outcome> refusal = lacks_room(reading.time)) return *refusal;
    } else if (known && rules_->merge == Merge::only && repeats(reading, round->rows.tallies_of(*known))) {
        return Outcome::refused_repeat;
    }

    // The vote counts only once the reading is in, so that a failure on the way leaves it to be counted again.
    const auto vote_with_reading = [&](Time& now) {
        ClockVote vote = state_.vote;
        const auto source = known.value_or(static_cast<std::uint32_t>(state_.sources.size()));
        now = vote.hear(source, reading.time, start, false, *rules_);
        return vote;
    };
    Time now = 0;
    ClockVote vote = vote_with_reading(now);
    const std::size_t sources = state_.sources.size();
    close_until(elapsed(rules_->late, now), !vote.is_lone_leap(), listener);
    if (state_.sources.size() != sources) {  // some have expired, which renumbers the rest
        known = find(reading.source);
        vote = vote_with_reading(now);
    }
    drop_contradicted(vote, listener);

    const std::uint32_t source = known ? *known : add_source(reading.source);
    if (SourceState& own = state_.sources[source]; own.is_ahead) {
        listener.on_alert({TimingAlert::Kind::clock, false, own.name, start, own.ahead_since});
        own.is_ahead = false;
    }
    const Outcome outcome = store(reading, source, start, vote.arrivals);
    vote.unseat([&](const ClockVote::Voter& voter) { return state_.sources[voter.source].is_ahead; });
    state_.vote = vote;
    state_.rounds_only_ahead = 0;
    return outcome;
}

// If most sources are late, the rounds were closed by a wrong clock. A reading that is sent again shows nothing.
void Binner::hear_late(const Reading& reading, std::optional<std::uint32_t> known, Time start) {
    const std::uint32_t number = known ? *known : add_source(reading.source);
    SourceState& source = state_.sources[number];
    if (reading.time <= source.last_time || source.is_ahead) return;
    source.last_time = reading.time;
    state_.vote.hear(number, reading.time, start, true, *rules_);
}

// A source is believed again once this reading fits the others' time, or they have passed its reading before. If nobody
// else is heard for long, its clock is the only one there is.
bool Binner::stays_ahead(SourceState& source, Time time) {
    if (!source.is_ahead) return false;
    if (elapsed(state_.vote.agreed, std::min(time, source.ahead_time)) <= rules_->late + rules_->every) return false;
    if (state_.rounds_only_ahead >= ClockVote::kLongWait) {
        state_.vote.size = 0;
        return false;
    }
    if (start_of(time) > source.ahead_time) ++state_.rounds_only_ahead;
    source.ahead_time = time;
    source.last_time = state_.vote.agreed;
    return true;
}

// Rounds far from the agreed time have room of their own, so that the others still find some. Two clocks that disagree
// fill it, as neither outvotes the other.
std::optional<Outcome> Binner::lacks_room(Time time) const noexcept {
    if (state_.open.size() < kSpareOpenRounds) return std::nullopt;
    const auto is_far = [&](Time other) { return elapsed(state_.vote.agreed, other) > rules_->clock_tolerance(); };
    const auto far = std::ranges::partition_point(state_.open, std::not_fn(is_far), &OpenRound::start);
    if (is_far(time) && state_.open.end() - far >= kSpareOpenRounds) return Outcome::ahead;
    // A reading for a later round than all is let in, as it may close some.
    const Time room = rules_->late / rules_->every + 2 * kSpareOpenRounds;
    if (std::ssize(state_.open) >= room && time < state_.open.back().start) return Outcome::too_many_rounds;
    return std::nullopt;
}

Outcome Binner::store(const Reading& reading, std::uint32_t source, Time start, std::uint64_t arrival) {
    Place round = place_of(start);
    if (round == state_.open.end() || round->start != start) {
        OpenRound opened{start, rules_->grid->after(start), Rows(rules_->dim())};
        opened.rows.reserve(state_.open.empty() ? 1 : state_.open.front().rows.size(), source + std::size_t{1});
        round = state_.open.insert(round, std::move(opened));
    }
    const std::size_t index = round->rows.index_of(source);
    if (Rows::Row& row = round->rows.row(index); row.readings++ == 0) row.arrival = arrival;
    const std::span<Tally> tallies = round->rows.tallies(index);
    const bool is_repeat = repeats(reading, tallies);
    bool has_value = false;
    for (std::size_t i = 0; i < reading.values.size(); ++i) {
        const std::size_t coordinate = reading.offset + i;
        Tally& tally = tallies[coordinate];
        if (rules_->is_possible(reading.values[i], coordinate)) {
            count_value(tally, reading.time, reading.values[i], rules_->turns[coordinate]);
            has_value = true;
        } else if (!std::isnan(reading.values[i])) {
            tally.withdrawn_time = std::max(tally.withdrawn_time, reading.time);
        }
    }
    if (has_value) count_value(tallies.back(), reading.time, reading.weight, 0);
    Time& last_time = state_.sources[source].last_time;
    last_time = std::max(last_time, reading.time);
    return is_repeat ? Outcome::repeated : Outcome::added;
}

// A reading far ahead may follow a real gap, so it is kept until others report far behind it. A round that half of the
// sources are in stands in any case.
void Binner::drop_contradicted(const ClockVote& vote, Listener& listener) {
    const auto is_doubtful = [&](const OpenRound& round, const Rows::Row& row) {
        return 2 * round.rows.size() < state_.sources.size() && vote.contradicts(round.start, row.arrival, *rules_);
    };
    for (std::size_t at = state_.open.size(); at-- > 0 && vote.contradicts(state_.open[at].start, 0, *rules_);) {
        const OpenRound& round = state_.open[at];
        const auto row = std::ranges::find_if(round.rows.rows(), [&](const auto& r) { return is_doubtful(round, r); });
        if (row == round.rows.rows().end()) continue;

        const std::uint32_t number = row->source;
        SourceState& source = state_.sources[number];
        const auto is_far = [&](const OpenRound& other) { return vote.contradicts(other.start, 0, *rules_); };
        const Time now = rules_->grid->start_of(vote.agreed);
        TimingAlert alert{
            TimingAlert::Kind::clock, true, source.name, now, now, elapsed(now, round.start) / rules_->every};
        for (const OpenRound& other : state_.open) {
            if (!is_far(other)) continue;
            for (const Rows::Row& own : other.rows.rows()) alert.dropped += own.source == number ? own.readings : 0;
        }
        listener.on_alert(alert);

        source.is_ahead = true;
        source.ahead_since = now;
        source.ahead_time = round.start;
        source.last_time = vote.agreed;
        for (OpenRound& other : state_.open) {
            if (!is_far(other)) continue;
            other.rows.rewrite([&](std::size_t index) {
                const std::uint32_t own = other.rows.rows()[index].source;
                return own == number ? Rows::kNone : own;
            });
        }
        std::erase_if(state_.open, [](const OpenRound& other) { return other.rows.empty(); });
        at = state_.open.size();
    }
}

void Binner::forget(std::uint32_t source) noexcept {
    const auto renumbered = [&](std::uint32_t other) {
        return other == source ? Rows::kNone : other - (other > source ? 1 : 0);
    };
    const auto rewrite = [&](Rows& rows) {
        rows.rewrite([&](std::size_t index) { return renumbered(rows.rows()[index].source); });
    };
    for (OpenRound& round : state_.open) rewrite(round.rows);
    std::erase_if(state_.open, [](const OpenRound& round) { return round.rows.empty(); });
    rewrite(state_.held);
    state_.vote.unseat([&](const ClockVote::Voter& voter) { return voter.source == source; });
    for (ClockVote::Voter& voter : std::span(state_.vote.seats).first(state_.vote.size)) {
        voter.source = renumbered(voter.source);
    }
    numbers_.erase(state_.sources[source].name);
    for (auto& entry : numbers_) entry.second = renumbered(entry.second);
    state_.sources.erase(state_.sources.begin() + source);
}

}  // namespace orme::binning
