// In a tied column the quantiles say that the spread is zero, and a rule without memory would cut every real event. So
// each source's recent reach is kept, a byte on a log scale. A distance that more sources than can be liars have lately
// reached has an honest witness.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {

class TiedColumnBounds {
public:
    void reserve(const Round& round, const Reporters& reporters, const Locations& locations, std::size_t workers);
    // Starts the commit of round number `now`, in which at most `liars` of the recent sources lie.
    void begin(const Reporters& reporters, std::uint64_t now, std::size_t liars) noexcept;
    // Takes in a strip that has tied columns, and gives the distance that is vouched for in each; 0 in the others.
    void update(const Locations& locations, std::size_t first, const AnyStrip& strip,
                std::span<const std::uint8_t> trusted, std::size_t worker, PerColumn<double>& vouched) noexcept;

    // Drops a source's reach. `forget` also moves the later sources down.
    void release(Source source) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources, std::uint64_t rounds);

private:
    // One strip's columns, once any of them has been tied.
    struct StripState {
        std::uint64_t updated = 0;         // the round, counted from 1; 0 if never
        PerColumn<std::uint32_t> steps{};  // the usual step off the tie, as the upper half of a double; 0 if none yet
        std::vector<Code> codes;           // a row for each holder, relative to the step; rows past its end are 0
    };
    struct Workspace {
        std::vector<Code> fresh;
        std::vector<double> distances;
    };
    struct Work {
        bool active = false;  // whether this round has a tied column
        std::uint64_t now = 0;
        std::size_t liars = 0;
        std::vector<std::uint32_t> places;  // of each of the round's rows among the holders
        std::vector<Workspace> spaces;
    };
    static constexpr std::uint32_t kNowhere = UINT32_MAX;

    template <class T>
    void encode(const double* centres, std::uint32_t tied, Strip<T> strip, std::span<const std::uint8_t> trusted,
                StripState& state, Workspace& space) noexcept;

    std::vector<Source> holders_;
    std::vector<std::uint32_t> place_of_;  // by source
    std::vector<StripState> states_;
    Scratch<Work> work_;
};

}  // namespace orme
