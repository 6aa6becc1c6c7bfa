#include "product/tail_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.hpp"

namespace orme::product {
namespace {

using enum Tail::Kind;

// On each side, however short the horizon: fewer would round the values more than the liars move them.
constexpr double kLeastThresholds = 8;
// Halvings that take a bracket to the precision of a double.
constexpr int kBisections = 64;

}  // namespace

TailBound::TailBound(const Settings& settings) : tail_(settings.tail), moments_(settings.moments) {
    if (tail_.kind == moments && moments_ <= 2) {
        fail(ORME_ERROR_ARGUMENT, "moments is ", moments_, ", but must be above 2 for method ", settings.method,
             "; filter takes 2");
    }
    if (tail_.kind != points) return;
    // Nothing is known past the last point, so values are cut there.
    tail_.points.back().chance = 0;
    if (distance_at(0) == 0) {
        fail(ORME_ERROR_ARGUMENT, "tail allows no spread at all, but must end at a distance above 0, as in 1:0.5,4:0");
    }
}

// Between two points the earlier chance holds, which is all that they imply.
double TailBound::chance(double distance) const noexcept {
    if (distance <= 0) return 1;
    if (tail_.kind == subgaussian) return std::min(1.0, 2 * std::exp(-distance * distance / 2));
    if (tail_.kind == moments) return distance <= 1 ? 1 : std::pow(distance, -moments_);
    const auto next = std::partition_point(tail_.points.begin(), tail_.points.end(),
                                           [&](const Tail::Point& point) { return point.distance <= distance; });
    return next == tail_.points.begin() ? 1 : std::prev(next)->chance;
}

double TailBound::distance_at(double level) const noexcept {
    if (tail_.kind == subgaussian) return std::sqrt(2 * (std::numbers::ln2 - std::log(level)));
    if (tail_.kind == moments) return std::pow(level, -1 / moments_);
    const auto above = [&](const Tail::Point& point) { return point.chance > level; };
    return std::partition_point(tail_.points.begin(), tail_.points.end(), above)->distance;
}

double TailBound::area_beyond(double distance, double power) const noexcept {
    // Up to the knee F is 1.
    const double knee = distance_at(1);
    const double from = std::max(distance, knee);
    double area = from - distance;
    if (tail_.kind == subgaussian) {
        const double width = std::sqrt(2 / power);
        return area + std::pow(2, power) * width / (2 * std::numbers::inv_sqrtpi) * std::erfc(from / width);
    }
    if (tail_.kind == moments) return area + std::pow(from, 1 - moments_ * power) / (moments_ * power - 1);
    for (std::size_t i = 1; i < tail_.points.size(); ++i) {
        const double length = tail_.points[i].distance - std::max(from, tail_.points[i - 1].distance);
        if (length > 0) area += length * std::pow(tail_.points[i - 1].chance, power);
    }
    return area;
}

double TailBound::rate(double epsilon) const noexcept {
    const double crossing = distance_at(epsilon);
    return epsilon * crossing + std::sqrt(epsilon) * area_beyond(crossing, 0.5);
}

double TailBound::one_round_rate(double epsilon) const noexcept {
    const double crossing = distance_at(epsilon);
    return epsilon * crossing + area_beyond(crossing, 1);
}

double TailBound::reach(double area) const noexcept {
    double near = 0;
    double far = tail_.kind == points ? distance_at(0) : 1;
    while (std::isfinite(far) && area_beyond(far, 1) > area) far *= 2;
    for (int i = 0; i < kBisections; ++i) {
        const double middle = near + (far - near) / 2;
        (area_beyond(middle, 1) > area ? near : far) = middle;
    }
    return far;
}

// Cutting the tails and rounding to the grid may each cost Q / sqrt(T) a round, and so Q over the horizon.
Grid::Grid(const Settings& settings) : bound_(settings), slack_(bound_.one_round_rate(settings.epsilon)) {
    const double tolerance = bound_.rate(settings.epsilon) / std::sqrt(static_cast<double>(settings.horizon));
    const double reach = bound_.reach(tolerance) + slack_;
    const double needed = std::ceil(reach / tolerance);
    if (!(needed <= kMostThresholds)) {
        fail(ORME_ERROR_LIMIT, "epsilon ", settings.epsilon, " and horizon ", settings.horizon,
             " need more than the limit of ", kMostThresholds,
             " thresholds on each side with this tail; give a larger epsilon or a shorter horizon");
    }
    thresholds_ = static_cast<std::size_t>(std::max(needed, kLeastThresholds));
    step_ = reach / static_cast<double>(thresholds_);
    if (!std::isnormal(step_)) fail(ORME_ERROR_LIMIT, "the distances in tail are too extreme; put their unit in scale");
}

double Grid::gamma(std::size_t threshold) const noexcept {
    return bound_.chance((static_cast<double>(threshold) + 0.5) * step_ - slack_);
}

}  // namespace orme::product
