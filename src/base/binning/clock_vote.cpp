#include "base/binning/clock_vote.hpp"

#include <algorithm>

namespace orme::binning {
namespace {

using Voter = ClockVote::Voter;

// The times of the voters that count, rising.
struct Ballot {
    std::array<Time, ClockVote::kMostVoters> times{};
    std::size_t size = 0;

    void add(Time time) noexcept {
        std::size_t at = size++;
        for (; at > 0 && times[at - 1] > time; --at) times[at] = times[at - 1];
        times[at] = time;
    }
    // The latest time that most have reached.
    Time majority() const noexcept { return times[(size - 1) / 2]; }
};

// Voters that are late count only as a majority. Then the rounds have run ahead of them, and must wait.
Ballot ballot_of(std::span<const Voter> voters, std::uint32_t wait) noexcept {
    std::size_t late = 0;
    for (const Voter& voter : voters) late += voter.is_late ? 1 : 0;
    const bool late_count = late >= 2 && 2 * late > voters.size();
    Ballot ballot;
    for (const Voter& voter : voters) {
        if (voter.missed < wait && (late_count || !voter.is_late)) ballot.add(voter.time);
    }
    return ballot;
}

}  // namespace

Time ClockVote::hear(std::uint32_t source, Time time, Time round, bool is_late, const Rules& rules) noexcept {
    const Time tolerance = rules.clock_tolerance();
    const bool is_far = size > 0 && elapsed(agreed, time) > tolerance;
    Voter heard{source, 0, ++arrivals, time, round, 0, is_late, is_far};

    const std::span<Voter> seated(seats.data(), size);
    const auto before = std::ranges::find(seated, source, &Voter::source);
    const bool begins_round = before != seated.end() && round > before->round;
    if (before != seated.end()) {
        heard.step = std::clamp(elapsed(before->time, time), Time{0}, kLongest);
        heard.has_leapt = is_far && (before->has_leapt || heard.step > tolerance + 2 * before->step);
    }
    for (Voter& other : seated) {
        other.has_leapt = elapsed(time, other.time) > tolerance;
        if (begins_round && other.arrival < before->arrival) ++other.missed;
    }
    unseat([&](const Voter& voter) { return voter.source == source || voter.missed >= kLongWait; });
    if (size == kMostVoters) unseat([first = seats[0].source](const Voter& voter) { return voter.source == first; });
    seats[size++] = heard;

    const Ballot ballot = ballot_of(voters(), heard.has_leapt ? kLongWait : kShortWait);
    if (ballot.size > 0) agreed = ballot.majority();
    // A source that goes on alone may be ahead by less than would show.
    const bool is_alone = ballot.size == 1 && std::ranges::any_of(voters(), &Voter::missed);
    return std::min(agreed, time) - (is_alone ? std::min(2 * rules.every, elapsed(-kFarthest, time)) : 0);
}

bool ClockVote::contradicts(Time time, std::uint64_t arrival, const Rules& rules) const noexcept {
    std::size_t against = 0;
    for (const Voter& voter : voters()) {
        if (!voter.is_late && voter.arrival > arrival && elapsed(voter.time, time) > rules.clock_tolerance()) ++against;
    }
    return against >= 2 && 2 * against > size;
}

}  // namespace orme::binning
