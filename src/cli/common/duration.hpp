// Lengths of time, as flags give them: 500ms, 10m, 1h30m.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

// A length of time, or a time counted from 1970. It spans the years 1678 to 2261.
using Nanos = std::int64_t;

constexpr Nanos kSecond = 1'000'000'000;
constexpr Nanos kMinute = 60 * kSecond;
constexpr Nanos kHour = 60 * kMinute;
constexpr Nanos kDay = 24 * kHour;
constexpr Nanos kWeek = 7 * kDay;
// So that a time plus a few durations cannot overflow.
constexpr Nanos kLongestDuration = 3660 * kDay;
constexpr Nanos kFarthestTime = 200 * 366 * kDay;

// The length of "ms", "min" or "hours".
std::optional<Nanos> time_unit_named(Text name);
std::optional<Nanos> read_duration(Text text);
// In the largest unit that divides it: "90m".
std::string duration_text(Nanos duration);
// The shortest of the lengths that people choose (15s, 10m, 6h) which is about this long or longer.
Nanos usual_duration_from(double seconds);

// The last multiple of `step` that is not after `time`.
constexpr Nanos floor_to(Nanos time, Nanos step) { return time - (time % step + step) % step; }

}  // namespace orme::cli
