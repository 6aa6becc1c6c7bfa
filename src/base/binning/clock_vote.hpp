// What time it is, by a vote of the sources heard last. One wrong clock is outvoted.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/binning/rules.hpp"

namespace orme::binning {

struct ClockVote {
    // More would outvote more wrong clocks, but a round waits for most of them.
    static constexpr std::size_t kMostVoters = 5;
    // The rounds for which a voter that has gone quiet is waited for: by a source whose time has gone on steadily, and
    // by one whose time has leapt.
    static constexpr std::uint32_t kShortWait = 3;
    static constexpr std::uint32_t kLongWait = 100;

    struct Voter {
        std::uint32_t source = 0;
        std::uint32_t missed = 0;   // rounds that others have begun since it was heard
        std::uint64_t arrival = 0;  // the number of its latest reading, among all
        Time time = 0;              // of that reading
        Time round = 0;
        Time step = 0;  // since its reading before
        bool is_late = false;
        bool has_leapt = false;  // and no other source has followed
    };

    std::array<Voter, kMostVoters> seats{};  // the one heard last comes last
    std::size_t size = 0;
    std::uint64_t arrivals = 0;
    Time agreed = 0;  // it may fall, when a wrong time is corrected

    std::span<const Voter> voters() const noexcept { return {seats.data(), size}; }

    // Counts a reading. Returns the time up to which it lets rounds close, which is never past its own.
    Time hear(std::uint32_t source, Time time, Time round, bool is_late, const Rules& rules) noexcept;
    // Whether the only source has just leapt, so that nothing but its word says that the time between has passed.
    bool is_lone_leap() const noexcept { return size == 1 && seats[0].has_leapt; }
    // Whether most voters, and at least two, have been heard since that arrival with times far before `time`.
    bool contradicts(Time time, std::uint64_t arrival, const Rules& rules) const noexcept;

    template <class Predicate>
    void unseat(Predicate leaves) noexcept {
        std::size_t kept = 0;
        for (const Voter& voter : voters()) {
            if (!leaves(voter)) seats[kept++] = voter;
        }
        size = kept;
    }
};

}  // namespace orme::binning
