#include "base/select.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace orme {
namespace {

// Below this, a sample does not pay.
constexpr std::size_t kLeastSampled = 2048;

// Moves the values within the bounds to the front. They are listed first, a run at a time, so that no branch depends on
// a value: such branches are what makes selection slow.
std::span<double> gather_between(std::span<double> values, Neighbours bounds, std::size_t& below) noexcept {
    std::array<std::size_t, 256> places{};
    std::size_t kept = 0;
    std::size_t under = 0;
    for (std::size_t first = 0; first < values.size(); first += places.size()) {
        std::size_t found = 0;
        for (std::size_t at = first; at < std::min(values.size(), first + places.size()); ++at) {
            const auto is_under = static_cast<std::size_t>(values[at] < bounds.low);
            places[found] = at;
            found += static_cast<std::size_t>(values[at] <= bounds.high) - is_under;
            under += is_under;
        }
        for (const std::size_t at : std::span(places).first(found)) std::swap(values[at], values[kept++]);
    }
    below = under;
    return values.first(kept);
}

// Moves a sample of the values to the front.
Neighbours bounds_from_sample(std::span<double> values, std::size_t place) noexcept {
    const auto stride = static_cast<std::size_t>(2 * std::cbrt(values.size()));
    const std::span<double> sample = values.first(values.size() / stride);
    for (std::size_t i = 0; i < sample.size(); ++i) std::swap(sample[i], values[i * stride]);
    return likely_bounds(sample, place / stride);
}

// Moves the values that pass the test to the front, with no branch on a value, and returns their count.
template <class Test>
std::size_t move_to_front(std::span<double> values, const Test& test) noexcept {
    std::size_t count = 0;
    for (double& place : values) {
        const double value = place;
        place = values[count];
        values[count] = value;
        count += test(value) ? 1 : 0;
    }
    return count;
}

// As std::nth_element, which finishes the job if the pivots have been poor.
void put_in_place(std::span<double> values, std::size_t place) noexcept {
    constexpr int most_steps = 24;
    for (int step = 0; step < most_steps && values.size() > 4; ++step) {
        const auto [low, high] = std::minmax(values[values.size() / 4], values[values.size() / 2]);
        const double pivot = std::clamp(values[3 * values.size() / 4], low, high);
        std::size_t front = move_to_front(values, [pivot](double value) { return value < pivot; });
        if (front == 0) {
            front = move_to_front(values, [pivot](double value) { return value <= pivot; });
            if (place < front) return;
        }
        const bool in_front = place < front;
        values = in_front ? values.first(front) : values.subspan(front);
        place -= in_front ? 0 : front;
    }
    std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(place), values.end());
}

}  // namespace

Neighbours likely_bounds(std::span<double> sample, std::size_t place) noexcept {
    const auto margin = static_cast<std::size_t>(1.5 * std::sqrt(sample.size()));  // three deviations
    return {place > margin ? select_value(sample, place - margin) : -HUGE_VAL,
            place + margin < sample.size() ? select_value(sample, place + margin) : HUGE_VAL};
}

Neighbours select_neighbours(std::span<double> values, std::size_t low, std::size_t high) noexcept {
    if (values.size() >= kLeastSampled) {
        const Neighbours bounds = bounds_from_sample(values, high);
        std::size_t below = 0;
        const std::span<double> between = gather_between(values, bounds, below);
        // Should the sample have misled, all values are still there to select from.
        if (below <= low && high < below + between.size()) {
            if (bounds.low == bounds.high) return bounds;
            values = between;
            low -= below;
            high -= below;
        }
    }
    put_in_place(values, high);
    return {low == high ? values[high] : std::ranges::max(values.first(high)), values[high]};
}

double median_of(std::span<double> values) noexcept {
    if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
    const auto [low, high] = select_neighbours(values, (values.size() - 1) / 2, values.size() / 2);
    return std::midpoint(low, high);
}

}  // namespace orme
