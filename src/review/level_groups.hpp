// The rounds in order of their levels, so that a figure of each can be smoothed over those at a like level.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "review/panel.hpp"

namespace orme::review {

class LevelGroups {
public:
    enum class Smoother { mean, median };

    LevelGroups() = default;
    // Rounds with equal levels form one group. Empty rounds are in none.
    LevelGroups(const Panel& panel, std::span<const double> levels);

    // Rising.
    std::span<const double> levels() const noexcept { return levels_; }
    // `figures` has an entry for each round: at least 0, or NaN if unknown. Gives a figure for each group; all are 0 if
    // none is known.
    std::vector<double> smooth(std::span<const double> figures, Smoother smoother) const;
    std::size_t group_of(std::size_t round) const noexcept { return groups_[round]; }

private:
    bool stands_alone(std::size_t group) const noexcept;

    std::vector<double> levels_;
    std::vector<double> reports_;        // in each group
    std::vector<std::uint32_t> groups_;  // by round
    double typical_reports_ = 1;         // in a group
};

// The line through the points, which is level beyond their ends. `xs` rises, and is not empty.
double interpolate(std::span<const double> xs, std::span<const double> ys, double x) noexcept;

}  // namespace orme::review
