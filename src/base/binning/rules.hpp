// How timed readings become rounds. docs/feed.md explains each rule.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "base/binning/time.hpp"
#include "base/circle.hpp"

namespace orme::binning {

constexpr Time kMostRoundsHeld = 100'000;  // hold over every

// How a source's readings within a round make one value. With `only`, a second one is refused.
enum class Merge { only, mean, first, last };

struct Rules {
    std::shared_ptr<const Grid> grid;
    Time every = 0;  // a round's usual length
    Time hold = 0;
    Time late = 0;
    std::optional<Time> silence;  // 0 is never; without it, each source's own pace decides
    std::optional<Time> expire;
    Merge merge = Merge::mean;
    std::size_t max_sources = std::numeric_limits<std::size_t>::max();

    // An entry for each coordinate: a full turn if it is an angle, and otherwise 0.
    std::vector<double> turns;
    double minimum = std::numeric_limits<double>::lowest();
    double maximum = std::numeric_limits<double>::max();

    std::size_t dim() const noexcept { return turns.size(); }
    bool is_possible(double value, std::size_t coordinate) const noexcept {
        return value >= minimum && value <= maximum && (turns[coordinate] == 0 || is_angle(value, turns[coordinate]));
    }
    // Two clocks disagree if they are further apart than this.
    Time clock_tolerance() const noexcept { return late + 2 * every; }
};

}  // namespace orme::binning
