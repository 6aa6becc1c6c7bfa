// The user's tail bound F, and the grid of thresholds that follows from it. All distances are in units of `scale`.
#pragma once

#include <cstddef>

#include "core/options.hpp"

namespace orme::product {

// F(q) bounds the chance that a sound value lies further than q from its mean.
class TailBound {
public:
    // Throws if the bound is too weak to give a mean.
    explicit TailBound(const Settings& settings);

    double chance(double distance) const noexcept;
    // The paper's Q, the integral of min(epsilon, sqrt(epsilon F)): the order of the total error.
    double rate(double epsilon) const noexcept;
    // The integral of min(epsilon, F): the order of the error of a robust mean of one round.
    double one_round_rate(double epsilon) const noexcept;
    // The least distance beyond which the integral of F is at most `area`.
    double reach(double area) const noexcept;

private:
    // The least distance at which F is at most `level`, which is at most 1.
    double distance_at(double level) const noexcept;
    // The integral of F to a power, from a distance on.
    double area_beyond(double distance, double power) const noexcept;

    Tail tail_;
    double moments_;
};

// Thresholds at (j + 1/2) step on each side of a rough centre, for j below `thresholds`.
class Grid {
public:
    // So that a value's place on the grid fits 16 bits.
    static constexpr std::size_t kMostThresholds = 32767;

    // Epsilon is above 0. Throws if the grid would be too fine.
    explicit Grid(const Settings& settings);

    std::size_t thresholds() const noexcept { return thresholds_; }
    double step() const noexcept { return step_; }
    // A bound on the chance that a sound value passes a threshold.
    double gamma(std::size_t threshold) const noexcept;

private:
    TailBound bound_;
    double slack_;  // for the rough centre's distance from the mean, about which the bound is stated
    double step_ = 0;
    std::size_t thresholds_ = 0;
};

}  // namespace orme::product
