// In a tied column the quantiles say that the spread is zero, and a rule without memory would cut every real event. So
// each source's furthest recent step off the tie is kept, a byte on a log scale. A source with such a step is a
// witness, and a distance is confirmed if more witnesses than can be liars have gone that far.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "spectral/passes/first_pass.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class TiedColumnBounds {
public:
    struct Witnesses {
        std::size_t most_liars;
        bool must_be_back;  // whether only a source that is at the tie in this round counts
    };

    // The distance that is confirmed in each of a strip's tied columns, as of its last update; 0 in the others.
    // The result may be `out`.
    const PerColumn<double>& confirmed(std::size_t first, std::uint32_t tied, PerColumn<double>& out) const noexcept;
    // The median step that trusted sources have lately taken off a tied column's tie; infinite if they took none.
    double usual_step(std::size_t column) const noexcept;

    void reserve(const Round& round, const Reporters& reporters, const Locations& locations, std::size_t workers);
    // Starts the commit of round number `now`. The trust is that of the round before.
    void begin(const Reporters& reporters, const SourceValues& trust, std::uint64_t now, Witnesses witnesses) noexcept;
    // Takes in a strip that has tied columns. `trusted` is 0 or 1 for each of its rows.
    void update(const StripVisit& visit, const Locations& locations, std::span<const std::uint8_t> trusted) noexcept;

    // Drops a source's steps. `forget` also moves the later sources down.
    void release(Source source) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources, std::uint64_t rounds);

private:
    // One strip's columns, once any of them has been tied.
    struct StripState {
        std::uint64_t updated = 0;         // the round, counted from 1; 0 if never
        PerColumn<std::uint32_t> steps{};  // the usual step off the tie, as the upper half of a double; 0 if none yet
        PerColumn<Code> confirmed{};       // relative to the step
        std::vector<Code> codes;           // a row for each holder, likewise; rows past its end are 0
    };
    struct Workspace {
        std::vector<Code> fresh;
        std::vector<double> distances;
    };
    struct Work {
        bool active = false;  // whether this round has a tied column
        std::uint64_t now = 0;
        Witnesses witnesses{};
        std::vector<std::uint32_t> places;           // of each of the round's rows among the holders
        std::vector<std::uint32_t> trusted_holders;  // their places
        std::vector<Workspace> spaces;
    };
    static constexpr std::uint32_t kNowhere = UINT32_MAX;

    template <class T>
    void encode(const double* centres, std::uint32_t tied, Strip<T> strip, std::span<const std::uint8_t> trusted,
                StripState& state, Workspace& space) noexcept;
    void follow_steps(std::span<const std::uint8_t> trusted, StripState& state, Workspace& space) noexcept;
    template <class T>
    std::size_t list_witnesses(const double* centres, Strip<T> strip, std::span<const std::uint8_t> trusted,
                               const StripState& state, Code* out) const noexcept;

    std::vector<Source> holders_;          // the sources that have a row of codes
    std::vector<std::uint32_t> place_of_;  // by source
    std::vector<StripState> states_;
    Scratch<Work> work_;
};

}  // namespace orme
