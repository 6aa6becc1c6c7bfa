#include "review/start.hpp"

#include <array>
#include <bit>

#include "core/normal.hpp"
#include "core/written_step.hpp"
#include "review/constants.hpp"
#include "review/statistics.hpp"

namespace orme::review {
namespace {

// Up to so many distinct values are sorted to find their step.
constexpr std::size_t kMostDistinct = 1024;
// With fewer steps than this, they may all be the gaps between sound values and wrong ones.
constexpr std::size_t kFewestSteps = 4;
// Where most reports tie, the typical source strays by no more steps than this, but for the given share of the time.
constexpr std::size_t kMostStraySteps = 10;
constexpr double kStrayShare = 0.02;

double median_of_sorted(std::span<const double> sorted) {
    return sorted[(sorted.size() - 1) / 2] / 2 + sorted[sorted.size() / 2] / 2;
}

// Empty if there are too many.
std::vector<double> distinct_values(std::span<const double> values) {
    constexpr unsigned bits = 12;
    std::vector<double> slots(std::size_t{1} << bits, kUnknown);
    std::vector<double> distinct;
    for (const double value : values) {
        std::size_t slot = (std::bit_cast<std::uint64_t>(value + 0.0) * 0x9E3779B97F4A7C15U) >> (64 - bits);
        while (slots[slot] != value && !std::isnan(slots[slot])) slot = (slot + 1) % slots.size();
        if (slots[slot] == value) continue;
        if (distinct.size() == kMostDistinct) return {};
        distinct.push_back(slots[slot] = value);
    }
    std::sort(distinct.begin(), distinct.end());
    return distinct;
}

// Differences that are only rounding error are no steps.
bool is_step(double low, double high) { return high - low > kRounding * std::abs(high); }

std::vector<double> steps_between(std::span<const double> sorted) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
        if (is_step(sorted[i - 1], sorted[i])) steps.push_back(sorted[i] - sorted[i - 1]);
    }
    return steps;
}

double lower_quartile(std::vector<double>& values) {
    return values.empty() ? kInfinity : select_value(values, (values.size() - 1) / 4);
}

// `least_steps` has the smallest step within each round.
double step_of(const Panel& panel, const LevelGroups& groups, std::vector<double>& least_steps) {
    const std::vector<double> distinct = distinct_values(panel.values);
    std::vector<double> steps = steps_between(distinct.empty() ? groups.levels() : distinct);
    double step = lower_quartile(steps);
    if (distinct.empty()) {
        step = std::min(step, lower_quartile(least_steps));
    } else if (steps.size() < kFewestSteps) {
        // Nothing but the way that they are written tells 20 and 20.5 from 7 and 90.
        WrittenStep written;
        for (const double value : distinct) written.add(value * panel.unit);
        step = std::min(step, written.size() / panel.unit);
    }
    return std::isfinite(step) ? step : 0;
}

// Ratings that are nearly all 0 have no spread in most rounds, yet every rater gives a 3 or a 5 now and then. This is
// how far the typical source strays from a tied majority.
double usual_stray(const Panel& panel, const Start& start, std::span<const double> own_scales) {
    if (start.step == 0 || std::count(own_scales.begin(), own_scales.end(), 0.0) == 0) return 0;
    std::vector<std::array<std::uint32_t, kMostStraySteps + 1>> counts(panel.sources, {{}});
    for (std::size_t round = 0; round < panel.rounds(); ++round) {
        if (own_scales[round] != 0) continue;
        for (std::size_t i = panel.starts[round]; i < panel.starts[round + 1]; ++i) {
            const double steps = std::abs(panel.values[i] - start.median[round]) / start.step + 0.5;
            if (steps < kMostStraySteps + 1) ++counts[panel.who[i]][static_cast<std::size_t>(steps)];
        }
    }
    std::vector<double> strays;
    for (const auto& source : counts) {
        double total = 0;
        for (const std::uint32_t count : source) total += count;
        std::size_t steps = kMostStraySteps;
        for (double beyond = source[steps]; steps > 0 && beyond <= kStrayShare * total;) beyond += source[--steps];
        if (total > 0) strays.push_back(static_cast<double>(steps));
    }
    return strays.empty() ? 0 : start.step * select_value(strays, (strays.size() - 1) / 2);
}

}  // namespace

double ShortestHalf::scale_of(std::span<double> values) noexcept {
    std::sort(values.begin(), values.end());
    const std::size_t span = values.size() / 2;
    if (span == 0) return 0;
    if (count_ != values.size()) {
        count_ = values.size();
        factor_ = 0.5 / normal_quantile(0.5 + 0.5 * static_cast<double>(span) / static_cast<double>(count_ + 1));
    }
    double length = kInfinity;
    for (std::size_t i = span; i < count_; ++i) length = std::min(length, values[i] - values[i - span]);
    return length * factor_;
}

Start::Start(const Panel& panel) : median(panel.rounds(), 0), spread(panel.rounds(), 0) {
    std::vector<double> own(panel.rounds(), kUnknown);
    std::vector<double> counts;
    std::vector<double> least_steps;
    std::vector<double> sorted;
    ShortestHalf half;
    for (std::size_t round = 0; round < panel.rounds(); ++round) {
        if (panel.count(round) == 0) continue;
        sorted.assign(panel.values.begin() + panel.starts[round], panel.values.begin() + panel.starts[round + 1]);
        const double scale = half.scale_of(sorted);
        median[round] = median_of_sorted(sorted);
        if (sorted.size() >= 2) spread[round] = scale;
        if (sorted.size() >= 3) own[round] = scale;
        counts.push_back(static_cast<double>(sorted.size()));
        double least = kInfinity;
        for (std::size_t i = 1; i < sorted.size(); ++i) {
            least = std::min(least, is_step(sorted[i - 1], sorted[i]) ? sorted[i] - sorted[i - 1] : kInfinity);
        }
        if (least < kInfinity) least_steps.push_back(least);
    }
    if (counts.empty()) return;
    widening = 1 + square(kFew / median_of(counts)) / 4;
    groups = LevelGroups(panel, median);
    step = step_of(panel, groups, least_steps);
    floor = std::max({step / 2, usual_stray(panel, *this, own) / kEven, kLeastSpread});

    // Two reports show a spread too, though either may be wrong. They serve where there are seldom more.
    const auto triples = std::count_if(own.begin(), own.end(), [](double scale) { return !std::isnan(scale); });
    for (std::size_t round = 0; 4 * static_cast<std::size_t>(triples) < counts.size() && round < own.size(); ++round) {
        if (panel.count(round) == 2) own[round] = spread[round];
    }
    const std::vector<double> usual = groups.smooth(own, LevelGroups::Smoother::median);
    for (std::size_t round = 0; round < panel.rounds(); ++round) {
        if (panel.count(round) == 0) continue;
        const double scale = std::max(usual[groups.group_of(round)], panel.count(round) > kFew ? own[round] : 0);
        spread[round] = std::max({scale * widening, floor, kRounding * std::abs(median[round])});
    }
}

}  // namespace orme::review
