// The rounds of --every that may still get reports, and the values that --hold carries into them.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "read/rounds/stages.hpp"
#include "read/rounds/time_state.hpp"

namespace orme::cli {

// A round is known by its first instant.
class OpenRounds {
public:
    explicit OpenRounds(const Stages& stages);

    void add(Nanos start, Nanos time, const Report& report);
    // Whether an earlier run has put this report into the round.
    bool was_restored(Nanos start, Nanos time, const Report& report) const;

    std::optional<Nanos> first() const {
        return rounds_.empty() ? std::nullopt : std::optional(rounds_.begin()->first);
    }
    bool holds_values() const { return !held_.rows.empty(); }
    // Gives the builder each source's average, or else its held value. False if the round has neither. Rounds must
    // close in order.
    bool close(Nanos start, Text label);

    void save(TimeState& state) const;
    void restore(const TimeState& state);

private:
    // A row for each source, of a tally for each column and one for the weight.
    struct Tallies {
        std::unordered_map<SourceId, std::size_t> rows;
        std::vector<SourceId> sources;
        std::vector<ValueTally> cells;
        std::uint64_t line = 0;
    };
    ValueTally* row_of(Tallies& tallies, SourceId source) const;
    const ValueTally* find_row(const Tallies& tallies, SourceId source) const;
    void take(ValueTally& tally, Nanos time, double value, bool angle) const;
    double value_of(const ValueTally& tally, std::size_t column) const;
    bool add_row(SourceId source, const ValueTally* own, const ValueTally* held, std::uint64_t line);
    void drop_expired(Nanos start);
    void hold_last_values(const Tallies& round);

    Stages stages_;
    std::size_t dim_;
    std::map<Nanos, Tallies> rounds_;
    std::map<Nanos, Tallies> restored_;
    Tallies held_;
    std::vector<double> row_;
};

}  // namespace orme::cli
