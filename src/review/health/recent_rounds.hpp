// The rounds from which health learns, in bounded memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/round.hpp"
#include "review/panel.hpp"

namespace orme {
class Reader;
class Writer;
}  // namespace orme

namespace orme::review {

// One round's reports, and how they were judged.
struct JudgedRound {
    std::span<const Source> sources;  // rising
    std::vector<double> values;       // a row for each source; NaN where missing
    std::vector<std::uint8_t> off;    // likewise: 1 if the value spoke for a fault, or was in an episode
    std::vector<double> levels;       // for each coordinate
    std::vector<double> spreads;      // likewise; 0 if the coordinate was not judged
};

class RecentRounds {
public:
    // The oldest rounds go so many at a time, once there are more than kMostRounds.
    static constexpr std::size_t kStride = 64;
    static constexpr std::size_t kMostRounds = 4 * kStride;
    // Large rounds go sooner, down to kFewestRounds.
    static constexpr std::size_t kMostValues = std::size_t{1} << 21U;
    static constexpr std::size_t kFewestRounds = 8;

    std::size_t dim() const noexcept { return dim_; }
    std::size_t rounds() const noexcept { return ends_.size(); }

    // After this, adding the round cannot fail.
    void make_room_for(const JudgedRound& round);
    // A round of another length first clears the rest.
    void add(const JudgedRound& round) noexcept;
    void forget(Source source) noexcept;
    // Makes one coordinate of a source's reports missing.
    void erase(Source source, std::size_t coordinate) noexcept;

    // `off` gets a flag for each of the panel's reports.
    Panel panel(std::size_t coordinate, std::size_t sources, std::vector<std::uint8_t>& off) const;
    // The source's value in a round, or NaN unless it was off.
    double value_if_off(std::size_t round, Source source, std::size_t coordinate) const noexcept;
    double level(std::size_t round, std::size_t coordinate) const noexcept {
        return levels_[round * dim_ + coordinate];
    }
    double spread(std::size_t round, std::size_t coordinate) const noexcept {
        return spreads_[round * dim_ + coordinate];
    }

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t sources);

private:
    std::size_t begin(std::size_t round) const noexcept { return round == 0 ? 0 : ends_[round - 1]; }
    void drop_oldest(std::size_t rounds) noexcept;

    std::size_t dim_ = 0;
    std::vector<std::uint32_t> ends_;  // of each round's rows
    std::vector<Source> sources_;
    std::vector<double> values_;
    std::vector<std::uint8_t> off_;
    std::vector<double> levels_;
    std::vector<double> spreads_;
};

}  // namespace orme::review
