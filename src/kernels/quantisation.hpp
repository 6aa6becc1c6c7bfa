// The small whole numbers in which values are remembered.
#pragma once

#include <cstdint>

namespace orme {

// A standardised value is remembered as a whole number of quanta. Sums of their products are exact, and so the same in
// any order, on any number of threads or shards.
using Level = std::int16_t;
constexpr double kQuantum = 1.0 / 128;
constexpr int kHighestLevel = 8191;  // a strip's worth of squares still fits 32 bits

// A distance on a log scale: 0 is none, and kUnitCode is the reference.
using Code = std::uint8_t;
constexpr int kUnitCode = 128;
constexpr int kCodesPerOctave = 8;

}  // namespace orme
