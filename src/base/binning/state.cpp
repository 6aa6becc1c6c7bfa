// The saved fields, in order. docs/state-format.md draws them.
#include "base/binning/state.hpp"

#include <array>
#include <set>

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme::binning {
namespace {

constexpr std::uint64_t kMostCounted = std::uint64_t{1} << 62U;
constexpr std::size_t kTallyBytes = 56;

Time load_time(Reader& reader, bool may_be_unset = false) {
    const auto time = reader.number<Time>();
    Reader::require(
        (time >= -kFarthest - kLongest && time <= kFarthest + kLongest) || (may_be_unset && time == kEarliest),
        "a time is out of range");
    return time;
}

std::uint64_t load_counter(Reader& reader) {
    const auto count = reader.number<std::uint64_t>();
    Reader::require(count <= kMostCounted, "a count is too large");
    return count;
}

std::uint32_t load_source(Reader& reader, std::size_t sources) {
    const auto source = reader.number<std::uint32_t>();
    Reader::require(source < sources, "a source is unknown");
    return source;
}

void save_rows(Writer& writer, const Rows& rows) {
    writer.count(rows.size());
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const Rows::Row& row = rows.rows()[index];
        writer.number(row.source);
        writer.number(row.arrival);
        writer.number(row.readings);
        for (const Tally& tally : rows.tallies(index)) {
            const std::array values = {tally.sum, tally.count, tally.first, tally.last};
            const std::array times = {tally.first_time, tally.last_time, tally.withdrawn_time};
            writer.numbers(values.data(), values.size());
            writer.numbers(times.data(), times.size());
        }
    }
}

Rows load_rows(Reader& reader, std::size_t dim, std::size_t sources) {
    Rows rows(dim);
    for (std::size_t left = reader.count(sources); left > 0; --left) {
        const Rows::Row row{load_source(reader, sources), load_counter(reader), load_counter(reader)};
        Reader::require(!rows.has(row.source), "a source stands twice in a round");
        reader.expect(dim + 1, kTallyBytes);
        const std::size_t index = rows.index_of(row.source);
        rows.row(index) = row;
        for (Tally& tally : rows.tallies(index)) {
            tally = {reader.number<double>(), reader.number<double>(), reader.number<double>(), reader.number<double>(),
                     reader.number<Time>(),   load_time(reader, true), load_time(reader, true)};
            Reader::require(tally.count == 0
                                ? std::isnan(tally.last)
                                : tally.count >= 1 && std::isfinite(tally.first) && std::isfinite(tally.last),
                            "a count of readings does not fit their values");
        }
        const Tally& weight = rows.tallies(index).back();
        Reader::require(weight.count == 0 || (weight.sum > 0 && weight.first > 0 && weight.last > 0),
                        "a weight is not above 0");
    }
    return rows;
}

void save_source(Writer& writer, const SourceState& source) {
    writer.text(source.name);
    for (const Time time :
         {source.last_time, source.heard_until, source.excused_until, source.ahead_since, source.ahead_time}) {
        writer.number(time);
    }
    writer.number(source.pace.mean);
    writer.number(source.pace.deviation);
    writer.number(source.pace.gaps);
    writer.flag(source.is_silent);
    writer.flag(source.is_ahead);
}

SourceState load_source_state(Reader& reader) {
    SourceState source;
    source.name = reader.text(ORME_MAX_NAME_BYTES);
    Reader::require(!source.name.empty() && source.name.find('\0') == std::string::npos && is_utf8(source.name),
                    "a name is invalid");
    for (Time* time : {&source.last_time, &source.heard_until, &source.excused_until}) *time = load_time(reader, true);
    for (Time* time : {&source.ahead_since, &source.ahead_time}) *time = load_time(reader);
    source.pace = {reader.number<double>(), reader.number<double>(), reader.number<std::uint32_t>()};
    Reader::require_within(std::array{source.pace.mean, source.pace.deviation}, 0.0, 0x1p64, "a pace is out of range");
    Reader::require(source.pace.gaps <= Pace::kGapsCounted, "a pace is out of range");
    source.is_silent = reader.flag();
    source.is_ahead = reader.flag();
    return source;
}

void save_vote(Writer& writer, const ClockVote& vote) {
    writer.number(vote.arrivals);
    writer.number(vote.agreed);
    writer.count(vote.size);
    for (const ClockVote::Voter& voter : vote.voters()) {
        writer.number(voter.source);
        writer.number(voter.missed);
        writer.number(voter.arrival);
        for (const Time time : {voter.time, voter.round, voter.step}) writer.number(time);
        writer.flag(voter.is_late);
        writer.flag(voter.has_leapt);
    }
}

ClockVote load_vote(Reader& reader, std::size_t sources) {
    ClockVote vote;
    vote.arrivals = load_counter(reader);
    vote.agreed = load_time(reader);
    vote.size = reader.count(ClockVote::kMostVoters);
    for (ClockVote::Voter& voter : std::span(vote.seats).first(vote.size)) {
        voter = {load_source(reader, sources),
                 reader.number<std::uint32_t>(),
                 load_counter(reader),
                 load_time(reader),
                 load_time(reader),
                 load_time(reader),
                 reader.flag(),
                 reader.flag()};
        Reader::require(voter.missed < ClockVote::kLongWait && voter.step >= 0 && voter.step <= kLongest,
                        "a clock's record is out of range");
    }
    return vote;
}

}  // namespace

void Rows::reserve(std::size_t rows, std::size_t sources) {
    make_room(rows_, rows);
    make_room(tallies_, rows * width_);
    if (sources > places_.size()) places_.resize(sources, kNone);
}

std::size_t Rows::index_of(std::uint32_t source) {
    if (has(source)) return places_[source];
    reserve(size() + 1, source + std::size_t{1});
    places_[source] = static_cast<std::uint32_t>(size());
    rows_.push_back({source});
    tallies_.resize(size() * width_);
    return size() - 1;
}

void save(Writer& writer, const State& state) {
    writer.count(state.sources.size());
    for (const SourceState& source : state.sources) save_source(writer, source);
    writer.number(state.closed_until);
    writer.count(state.open.size());
    for (const OpenRound& round : state.open) {
        writer.number(round.start);
        writer.number(round.end);
        save_rows(writer, round.rows);
    }
    save_rows(writer, state.held);
    save_vote(writer, state.vote);
    writer.number(state.rounds_only_ahead);
}

State load(Reader& reader, std::size_t dim) {
    State state;
    std::set<std::string> names;
    for (std::size_t left = reader.count(ORME_MAX_SOURCES); left > 0; --left) {
        state.sources.push_back(load_source_state(reader));
        Reader::require(names.insert(state.sources.back().name).second, "a name stands twice");
    }
    state.closed_until = load_time(reader, true);
    for (std::size_t left = reader.count(reader.remaining()); left > 0; --left) {
        const Time before = state.open.empty() ? kEarliest : state.open.back().start;
        state.open.push_back({load_time(reader), load_time(reader), load_rows(reader, dim, names.size())});
        const OpenRound& round = state.open.back();
        Reader::require(round.start > before && round.end > state.closed_until && round.end > round.start,
                        "the open rounds are out of order");
        Reader::require(!round.rows.empty(), "an open round has no reading");
    }
    state.held = load_rows(reader, dim, names.size());
    state.vote = load_vote(reader, names.size());
    state.rounds_only_ahead = reader.number<std::uint32_t>();
    return state;
}

}  // namespace orme::binning
