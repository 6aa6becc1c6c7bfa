// Times and lengths of time, as integers in the caller's unit.
#pragma once

#include <cstdint>
#include <limits>

namespace orme::binning {

using Time = std::int64_t;

constexpr Time kEarliest = std::numeric_limits<Time>::min();
constexpr Time kLatest = std::numeric_limits<Time>::max();
// A time this far from 0, plus two of the longest lengths, still fits. In nanoseconds it is 218 years.
constexpr Time kFarthest = 6'900'000'000'000'000'000;
constexpr Time kLongest = Time{1} << 60U;

// How long after `from` it is at `to`. It stops at the ends of the type.
constexpr Time elapsed(Time from, Time to) noexcept {
    Time length = 0;
    return __builtin_sub_overflow(to, from, &length) ? (to > from ? kLatest : kEarliest) : length;
}

// Where rounds begin. A round is known by its first instant.
class Grid {
public:
    virtual ~Grid() = default;
    virtual Time start_of(Time time) const = 0;
    // The start of the next round.
    virtual Time after(Time start) const = 0;
};

// Rounds of one length, of which one starts at `origin`.
class EvenGrid final : public Grid {
public:
    EvenGrid(Time every, Time origin) noexcept : every_(every), phase_(remainder(origin)) {}

    Time start_of(Time time) const override { return time - remainder(time - phase_); }
    Time after(Time start) const override { return start + every_; }

private:
    Time remainder(Time time) const noexcept {
        const Time rest = time % every_;
        return rest < 0 ? rest + every_ : rest;
    }

    Time every_;
    Time phase_;
};

}  // namespace orme::binning
