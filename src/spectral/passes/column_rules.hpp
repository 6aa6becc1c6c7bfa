// The formulas of `adaptive` for one coordinate: its scale, its gate and its shift limit. column_limits.cpp applies
// them to whole strips. They have no branch, so that those loops vectorise, and distances are halved, so that none
// overflows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

#include "spectral/tuning.hpp"

namespace orme::column_rules {

constexpr double kLargest = std::numeric_limits<double>::max();

// A scale, or a usual scale, is NaN if nobody reported. The second argument of these two is then the result.
inline double larger(double a, double b) noexcept { return a > b ? a : b; }
inline double smaller(double a, double b) noexcept { return a < b ? a : b; }

// The scale from this round alone: min(outer, cap * inner).
inline double own_scale(double inner, double outer, double cap) noexcept { return smaller(cap * inner, outer); }

// max(2, (small_count / count)^2)
inline double most_lift(double small_count, std::uint32_t count) noexcept {
    const double ratio = small_count / static_cast<double>(static_cast<std::int32_t>(count));
    return larger(ratio * ratio, 2);
}

// The scale in use: usual_floor * usual, held between own and lift * own.
inline double lifted_scale(double own, double usual, double lift) noexcept {
    const double most = own > 0 ? lift * own : kLargest;
    return larger(smaller(larger(kTuning.usual_floor * usual, 0), most), larger(own, 0));
}

// usual * (own / usual)^usual_rate, by Pade's approximation. The ratio is clipped, so one wild round moves it little.
inline double next_usual_scale(double usual, double own, bool enough_values) noexcept {
    const double rate = kTuning.usual_rate;
    const double ratio = smaller(larger(own / usual, 1 / std::numbers::e), std::numbers::e);
    const double power = (1 - rate + (1 + rate) * ratio) / (1 + rate + (1 - rate) * ratio);
    const double moved = usual > 0 ? smaller(usual * power, kLargest) : own;
    const double kept = own == 0 ? kTuning.usual_fade * usual : usual;
    return own > (enough_values ? 0 : HUGE_VAL) ? moved : kept;
}

// In scales.
inline double gate_for(std::uint32_t count) noexcept {
    return std::min(kTuning.gate * std::sqrt(std::max<std::uint32_t>(count, 1)), kTuning.history_clip);
}
inline double shift_limit_for(std::uint32_t count, double columns, bool within_noise) noexcept {
    const bool skew = count >= kTuning.crowd && within_noise;
    return kTuning.shift_limit * (1 + std::log(columns) / 2) * (skew ? kTuning.skew_room : 1);
}

// In the data's unit. `step` is the distance off a tie that is taken to be real, and 0 in other columns.
inline double half_gate(double gate, double scale, double step) noexcept {
    return larger(gate * (scale / 2), kTuning.confirmed_gate * (step / 2));
}
inline double half_shift_limit(double shift_limit, double scale, double step, double most_scale) noexcept {
    return shift_limit * (smaller(larger(scale, step), most_scale) / 2);
}

}  // namespace orme::column_rules
