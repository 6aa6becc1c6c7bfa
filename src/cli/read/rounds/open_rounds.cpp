#include "read/rounds/open_rounds.hpp"

namespace orme::cli {

OpenRounds::OpenRounds(const Stages& stages) : stages_(stages), dim_(stages.parser.names().size()), row_(dim_ + 1) {}

ValueTally* OpenRounds::row_of(Tallies& tallies, SourceId source) const {
    const auto [entry, is_new] = tallies.rows.try_emplace(source, tallies.cells.size());
    if (is_new) {
        tallies.sources.push_back(source);
        tallies.cells.resize(tallies.cells.size() + dim_ + 1);
    }
    return &tallies.cells[entry->second];
}

const ValueTally* OpenRounds::find_row(const Tallies& tallies, SourceId source) const {
    const auto found = tallies.rows.find(source);
    return found == tallies.rows.end() ? nullptr : &tallies.cells[found->second];
}

void OpenRounds::take(ValueTally& tally, Nanos time, double value, bool angle) const {
    if (is_withdrawn(value)) tally.withdrawn_time = std::max(tally.withdrawn_time, time);
    if (std::isnan(value)) return;
    tally.sum += angle && tally.count > 0 ? turned_near(value, tally.sum / tally.count) : value;
    tally.count += 1;
    if (time < tally.first_time) std::tie(tally.first_time, tally.first) = std::pair(time, value);
    if (time >= tally.last_time) std::tie(tally.last_time, tally.last) = std::pair(time, value);
}

void OpenRounds::add(Nanos start, Nanos time, const Report& report) {
    if (report.weight == 0) return;
    Tallies& round = rounds_[start];
    if (round.line == 0) round.line = report.line;
    ValueTally* const row = row_of(round, report.source);
    bool any = false;
    for (std::size_t i = 0; i < report.values.size(); ++i) {
        const bool angle = stages_.parser.angles()[report.offset + i];
        double value = report.values[i];
        // One impossible value would spoil the average of the source's sound ones.
        if (!std::isnan(value) && (std::isinf(value) || value < stages_.options.minimum ||
                                   value > stages_.options.maximum || (angle && !is_angle(value)))) {
            stages_.omissions.impossible.add([&] { return concat(value, " on ", line_name(report.line)); });
            value = kWithdrawn;
        }
        take(row[report.offset + i], time, value, angle);
        any = any || !std::isnan(value);
    }
    if (any) take(row[dim_], time, report.weight, false);
}

bool OpenRounds::was_restored(Nanos start, Nanos time, const Report& report) const {
    const auto round = restored_.find(start);
    const ValueTally* const row = round == restored_.end() ? nullptr : find_row(round->second, report.source);
    if (row == nullptr) return false;
    for (std::size_t i = 0; i < report.values.size(); ++i) {
        const ValueTally& tally = row[report.offset + i];
        if (!std::isnan(report.values[i])) return time >= tally.first_time && time <= tally.last_time;
        if (time == tally.withdrawn_time) return true;
    }
    return false;
}

double OpenRounds::value_of(const ValueTally& tally, std::size_t column) const {
    if (stages_.options.duplicates == Duplicates::first) return tally.first;
    if (stages_.options.duplicates == Duplicates::last) return tally.last;
    const double mean = tally.sum / tally.count;
    return column < dim_ && stages_.parser.angles()[column] ? turned_near(mean, 180) : mean;
}

bool OpenRounds::add_row(SourceId source, const ValueTally* own, const ValueTally* held, std::uint64_t line) {
    bool any = false;
    for (std::size_t column = 0; column <= dim_; ++column) {
        double& value = row_[column];
        value = std::numeric_limits<double>::quiet_NaN();
        if (own != nullptr && own[column].count > 0) {
            value = value_of(own[column], column);
        } else if (held != nullptr && (own == nullptr || own[column].withdrawn_time == ValueTally().withdrawn_time)) {
            value = held[column].last;
        }
        any = any || (column < dim_ && !std::isnan(value));
    }
    if (any) stages_.builder.add({source, line, std::isnan(row_[dim_]) ? 1 : row_[dim_], std::span(row_).first(dim_)});
    return any;
}

bool OpenRounds::close(Nanos start, Text label) {
    drop_expired(start);
    const auto node = rounds_.extract(start);
    restored_.erase(start);
    const Tallies none;
    const Tallies& round = node ? node.mapped() : none;
    if (round.line != 0) held_.line = round.line;
    stages_.builder.begin(label, held_.line);
    bool any = false;
    for (const SourceId source : round.sources) {
        any = add_row(source, find_row(round, source), find_row(held_, source), held_.line) || any;
    }
    for (const SourceId source : held_.sources) {
        if (!round.rows.contains(source)) any = add_row(source, nullptr, find_row(held_, source), held_.line) || any;
    }
    if (stages_.options.hold > 0) hold_last_values(round);
    return any;
}

// A value holds for the rounds that begin less than --hold after it.
void OpenRounds::drop_expired(Nanos start) {
    const auto is_held = [](const ValueTally& tally) { return !std::isnan(tally.last); };
    for (ValueTally& tally : held_.cells) {
        if (is_held(tally) && tally.last_time + stages_.options.hold <= start) tally = {};
    }
    const auto holds_any = [&](SourceId source) {
        return std::ranges::any_of(std::span(find_row(held_, source), dim_), is_held);
    };
    if (std::ranges::all_of(held_.sources, holds_any)) return;
    Tallies kept;
    kept.line = held_.line;
    for (const SourceId source : held_.sources) {
        if (holds_any(source)) std::copy_n(find_row(held_, source), dim_ + 1, row_of(kept, source));
    }
    held_ = std::move(kept);
}

void OpenRounds::hold_last_values(const Tallies& round) {
    for (const SourceId source : round.sources) {
        const ValueTally* const own = find_row(round, source);
        ValueTally* const held = row_of(held_, source);
        for (std::size_t column = 0; column <= dim_; ++column) {
            if (own[column].withdrawn_time > own[column].last_time) {
                held[column] = {};
            } else if (own[column].count > 0) {
                held[column] = own[column];
            }
        }
    }
}

void OpenRounds::save(TimeState& state) const {
    const auto append = [&](std::vector<TimeState::Entry>& entries, Nanos start, const Tallies& tallies) {
        for (std::size_t at = 0; at < tallies.cells.size(); ++at) {
            const ValueTally& tally = tallies.cells[at];
            if (tally.count == 0 && tally.withdrawn_time == ValueTally().withdrawn_time) continue;
            const std::size_t column = at % (dim_ + 1);
            if (column == dim_ && !stages_.columns.weights) continue;
            entries.push_back({start, stages_.parser.sources().name(tallies.sources[at / (dim_ + 1)]),
                               column == dim_ ? TimeState::kWeight : column, tally});
        }
    };
    for (const auto& [start, round] : rounds_) append(state.open, start, round);
    append(state.held, 0, held_);
}

void OpenRounds::restore(const TimeState& state) {
    const auto put = [&](Tallies& tallies, const TimeState::Entry& entry) {
        const SourceId source = stages_.parser.sources().find_or_add(entry.source, 0);
        row_of(tallies, source)[std::min(entry.column, dim_)] = entry.tally;
    };
    for (const TimeState::Entry& entry : state.open) put(rounds_[entry.start], entry);
    for (const TimeState::Entry& entry : state.held) put(held_, entry);
    restored_ = rounds_;
}

}  // namespace orme::cli
