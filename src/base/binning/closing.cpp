// How a round closes: each source's value, what `hold` carries on, and who has gone silent.
#include "base/binning/binner.hpp"

namespace orme::binning {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

double value_of(const Tally& tally, std::size_t coordinate, const Rules& rules) noexcept {
    if (rules.merge == Merge::first) return tally.first;
    if (rules.merge == Merge::last) return tally.last;
    const double mean = tally.sum / tally.count;
    if (coordinate == rules.dim()) return std::min(mean, std::numeric_limits<double>::max());
    const double turn = rules.turns[coordinate];
    if (turn > 0 && !rules.is_possible(mean, coordinate)) {
        // It has crossed the end of the range in which the angles are written.
        const double turned = mean + (mean > tally.first ? -turn : turn);
        if (rules.is_possible(turned, coordinate)) return turned;
    }
    return std::clamp(mean, rules.minimum, rules.maximum);
}

bool has_value(std::span<const Tally> tallies) noexcept {
    return std::ranges::any_of(tallies, [](const Tally& tally) { return tally.count > 0; });
}

}  // namespace

void Binner::advance(Time time, Listener& listener) {
    const Time limit = std::max(time - rules_->late, -kFarthest);
    close_until(limit, true, listener);
    const Time end = rules_->grid->start_of(limit);
    watch(rules_->grid->start_of(std::max(end - 1, -kFarthest)), end, Rows(), listener);
    expire(end, listener);
    state_.vote.agreed = time;
}

void Binner::flush(Listener& listener) {
    if (!state_.open.empty()) close_until(state_.open.back().end, true, listener);
}

// Rounds with neither a reading nor a held value are passed over, so a gap costs nothing.
void Binner::close_until(Time limit, bool with_held, Listener& listener) {
    for (;;) {
        const OpenRound* const first = state_.open.empty() ? nullptr : &state_.open.front();
        if (state_.has_closed() && !state_.held.empty() && (first == nullptr || first->start > state_.closed_until)) {
            if (state_.closed_until >= limit || !with_held) return;
            const Time end = rules_->grid->after(state_.closed_until);
            if (end > limit) return;
            drop_stale_holds(state_.closed_until);
            if (!state_.held.empty()) close(state_.closed_until, end, listener);
        } else if (first != nullptr && first->end <= limit) {
            drop_stale_holds(first->start);
            close(first->start, first->end, listener);
        } else {
            return;
        }
    }
}

void Binner::close(Time start, Time end, Listener& listener) {
    expire(end, listener);
    const bool is_open = !state_.open.empty() && state_.open.front().start == start;
    if (!is_open && state_.held.empty()) return;
    const Rows none;
    const Rows& own = is_open ? state_.open.front().rows : none;
    if (!rules_->silence) excuse_common_gap(start);
    watch(start, end, own, listener);
    if (rules_->hold > 0) state_.held.reserve(state_.held.size() + own.size(), state_.sources.size());
    ClosedRound round = gather(own);
    round.start = start;
    listener.on_round(round);

    note_presence(end, own);
    if (rules_->hold > 0) hold_last_values(own);
    state_.closed_until = end;
    if (is_open) state_.open.erase(state_.open.begin());
    listener.after_round();
}

ClosedRound Binner::gather(const Rows& own) const {
    std::vector<std::uint32_t> sources;
    sources.reserve(own.size() + state_.held.size());
    bool has_newcomer = false;
    for (const Rows::Row& row : own.rows()) {
        sources.push_back(row.source);
        has_newcomer = has_newcomer || state_.sources[row.source].heard_until == kEarliest;
    }
    for (const Rows::Row& row : state_.held.rows()) {
        if (!own.has(row.source)) sources.push_back(row.source);
    }
    // An estimator numbers sources as they first come, and its rounding follows their numbers. So newcomers come by
    // name, and the order of the readings changes no bit.
    if (has_newcomer) {
        std::ranges::sort(
            sources, {}, [&](std::uint32_t source) -> const auto& { return state_.sources[source].name; });
    }

    const std::size_t dim = rules_->dim();
    ClosedRound round;
    round.is_only_held = own.empty();
    round.names.reserve(sources.size());
    round.weights.reserve(sources.size());
    round.values.reserve(sources.size() * dim);
    for (const std::uint32_t source : sources) {
        const std::span<const Tally> sent = own.tallies_of(source);
        const std::span<const Tally> held = state_.held.tallies_of(source);
        const auto value_at = [&](std::size_t coordinate) {
            const bool is_withdrawn = !sent.empty() && sent[coordinate].withdrawn_time != kEarliest;
            round.had_impossible_value = round.had_impossible_value || is_withdrawn;
            if (!sent.empty() && sent[coordinate].count > 0) return value_of(sent[coordinate], coordinate, *rules_);
            return held.empty() || is_withdrawn ? kNoValue : held[coordinate].last;
        };
        for (std::size_t coordinate = 0; coordinate < dim; ++coordinate) round.values.push_back(value_at(coordinate));
        if (std::ranges::all_of(std::span(round.values).last(dim), [](double value) { return std::isnan(value); })) {
            round.values.resize(round.values.size() - dim);
            continue;
        }
        const double weight = value_at(dim);
        round.names.push_back(state_.sources[source].name.c_str());
        round.weights.push_back(std::isnan(weight) ? 1 : weight);
    }
    return round;
}

// A value holds for the rounds that begin less than `hold` after it.
void Binner::drop_stale_holds(Time start) noexcept {
    Rows& held = state_.held;
    held.rewrite([&](std::size_t index) {
        const std::span<Tally> tallies = held.tallies(index);
        for (Tally& tally : tallies) {
            if (tally.count > 0 && elapsed(tally.last_time, start) >= rules_->hold) tally = {};
        }
        return has_value(tallies.first(rules_->dim())) ? held.rows()[index].source : Rows::kNone;
    });
}

void Binner::hold_last_values(const Rows& own) noexcept {
    for (std::size_t index = 0; index < own.size(); ++index) {
        const std::span<const Tally> sent = own.tallies(index);
        const std::span<Tally> held = state_.held.tallies(state_.held.index_of(own.rows()[index].source));
        for (std::size_t coordinate = 0; coordinate < sent.size(); ++coordinate) {
            if (sent[coordinate].withdrawn_time > sent[coordinate].last_time) {
                held[coordinate] = {};
            } else if (sent[coordinate].count > 0) {
                held[coordinate] = sent[coordinate];
            }
        }
    }
}

Time Binner::silence_limit(const SourceState& source) const noexcept {
    if (rules_->silence) return *rules_->silence;
    const double length = std::ceil(source.pace.limit()) * static_cast<double>(rules_->every);
    return std::max(rules_->hold, static_cast<Time>(std::min(length, static_cast<double>(kLongest))));
}

// When all were quiet together, as overnight, the first to report again does not make the others silent.
void Binner::excuse_common_gap(Time start) noexcept {
    if (!state_.has_closed() || start == state_.closed_until) return;
    for (SourceState& source : state_.sources) {
        const bool was_excused = source.excused_until >= source.heard_until;
        if (!was_excused && elapsed(state_.closed_until, start) >= silence_limit(source) / 2)
            source.excused_until = start;
    }
}

void Binner::watch(Time start, Time end, const Rows& own, Listener& listener) {
    if (rules_->silence == 0) return;
    for (std::uint32_t number = 0; number < state_.sources.size(); ++number) {
        SourceState& source = state_.sources[number];
        if (source.heard_until == kEarliest) continue;
        const bool is_here = has_value(own.tallies_of(number));
        const bool changes = source.is_silent ? is_here
                                              : !is_here && !source.is_ahead &&
                                                    elapsed(std::max(source.heard_until, source.excused_until), end) >=
                                                        silence_limit(source);
        if (!changes) continue;
        const Time rounds = elapsed(source.heard_until, is_here ? start : end) / rules_->every;
        listener.on_alert({TimingAlert::Kind::silent, !is_here, source.name, start, source.heard_until, rounds});
        source.is_silent = !is_here;
    }
}

void Binner::expire(Time now, Listener& listener) {
    for (auto number = static_cast<std::uint32_t>(rules_->expire ? state_.sources.size() : 0); number-- > 0;) {
        if (elapsed(state_.sources[number].last_time, now) <= rules_->expire) continue;
        if (std::ranges::any_of(state_.open, [&](const OpenRound& round) { return round.rows.has(number); })) continue;
        listener.on_expiry(state_.sources[number].name);
        forget(number);
    }
}

void Binner::note_presence(Time end, const Rows& own) noexcept {
    for (std::size_t index = 0; index < own.size(); ++index) {
        if (!has_value(own.tallies(index))) continue;
        SourceState& source = state_.sources[own.rows()[index].source];
        if (source.heard_until != kEarliest) {
            const auto gap = static_cast<double>(elapsed(source.heard_until, end)) / static_cast<double>(rules_->every);
            source.pace.update(std::max(gap, 1.0));
        }
        source.heard_until = end;
    }
}

}  // namespace orme::binning
