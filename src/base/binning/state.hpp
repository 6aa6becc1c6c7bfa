// All that a Binner remembers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "base/binning/clock_vote.hpp"
#include "base/binning/pace.hpp"

namespace orme {
class Reader;
class Writer;
}  // namespace orme

namespace orme::binning {

// One source's readings of one coordinate, within a round.
struct Tally {
    double sum = 0;
    double count = 0;
    double first = std::numeric_limits<double>::quiet_NaN();
    double last = std::numeric_limits<double>::quiet_NaN();
    Time first_time = kLatest;
    Time last_time = kEarliest;
    Time withdrawn_time = kEarliest;  // of the latest impossible value
};

// A row for some of the sources. Each has a tally for each coordinate, and then one for the weight.
class Rows {
public:
    struct Row {
        std::uint32_t source = 0;
        std::uint64_t arrival = 0;  // of its first reading, as ClockVote counts
        std::uint64_t readings = 0;
    };

    Rows() noexcept = default;
    explicit Rows(std::size_t dim) noexcept : width_(dim + 1) {}

    std::size_t size() const noexcept { return rows_.size(); }
    bool empty() const noexcept { return rows_.empty(); }
    const std::vector<Row>& rows() const noexcept { return rows_; }
    Row& row(std::size_t index) noexcept { return rows_[index]; }
    std::span<Tally> tallies(std::size_t index) noexcept { return {&tallies_[index * width_], width_}; }
    std::span<const Tally> tallies(std::size_t index) const noexcept { return {&tallies_[index * width_], width_}; }
    // Empty if the source has no row.
    std::span<const Tally> tallies_of(std::uint32_t source) const noexcept {
        return has(source) ? tallies(places_[source]) : std::span<const Tally>();
    }
    bool has(std::uint32_t source) const noexcept { return source < places_.size() && places_[source] != kNone; }

    // After this, rows up to that many, of sources below that number, are added without an allocation.
    void reserve(std::size_t rows, std::size_t sources);
    // The index of the source's row, which is made if need be.
    std::size_t index_of(std::uint32_t source);
    // Gives each row the source that `renumber` returns for its index. With kNone, the row goes. No source may rise.
    template <class Renumber>
    void rewrite(Renumber renumber) noexcept;

    static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

private:
    std::size_t width_ = 1;
    std::vector<Row> rows_;
    std::vector<Tally> tallies_;
    std::vector<std::uint32_t> places_;  // by source
};

template <class Renumber>
void Rows::rewrite(Renumber renumber) noexcept {
    for (const Row& row : rows_) places_[row.source] = kNone;
    std::uint32_t kept = 0;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        const std::uint32_t source = renumber(index);
        if (source == kNone) continue;
        if (kept != index) std::ranges::copy(tallies(index), tallies(kept).begin());
        rows_[kept] = {source, rows_[index].arrival, rows_[index].readings};
        places_[source] = kept++;
    }
    rows_.resize(kept);
    tallies_.resize(kept * width_);
}

struct OpenRound {
    Time start = 0;
    Time end = 0;
    Rows rows;
};

struct SourceState {
    std::string name;
    Time last_time = kEarliest;  // of its latest reading, but for those from a clock that is ahead

    Time heard_until = kEarliest;  // the end of the last closed round in which it sent a value
    Time excused_until = kEarliest;
    Pace pace;
    bool is_silent = false;

    bool is_ahead = false;
    Time ahead_since = 0;
    Time ahead_time = 0;  // what its clock last said
};

struct State {
    std::vector<SourceState> sources;  // in order of arrival
    std::vector<OpenRound> open;       // rising
    Rows held;
    Time closed_until = kEarliest;  // the end of the last round that has closed
    ClockVote vote;
    std::uint32_t rounds_only_ahead = 0;  // in a row, for which only sources that are ahead have sent readings

    bool has_closed() const noexcept { return closed_until != kEarliest; }
};

void save(Writer& writer, const State& state);
State load(Reader& reader, std::size_t dim);

}  // namespace orme::binning
