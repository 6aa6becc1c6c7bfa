// The option `angles`. A method knows only a line, so each round's circle is cut opposite its reports.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/circle.hpp"
#include "core/options.hpp"
#include "core/round.hpp"

namespace orme {

// Moves one round's angles by whole turns, to within half a turn of their circular middle. Most keep their value. What
// is no angle becomes NaN; returns whether there was any such value but NaN.
bool unwrap_angles(std::span<double> angles, double turn, std::vector<double>& scratch);

// An estimate as the user gets it: from 0 to below a turn, or with signed_angles above minus half a turn and up to
// half.
double wrap_angle(double angle, const Settings& settings) noexcept;

// Throws if the option names a coordinate that a report lacks.
void require_angles_within(std::size_t dim, const Settings& settings);

// A copy of a round, with its angles unwrapped.
class UnwrappedRound {
public:
    // Rows that are left with no usable value are dropped. The result holds until the next call.
    Round make(const Round& round, const Settings& settings);
    unsigned warnings() const noexcept { return warnings_; }

private:
    std::vector<double> values_;
    std::vector<double> column_;
    std::vector<double> scratch_;
    std::vector<std::uint32_t> picks_;
    std::vector<Source> sources_;
    std::vector<double> weights_;
    unsigned warnings_ = 0;
};

}  // namespace orme
