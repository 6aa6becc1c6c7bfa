#include "review/diagnosis/spikes.hpp"

namespace orme::review {
namespace {

// A spike lies so many spreads from the source's median gap, and so many of its own standard deviations.
constexpr double kSpike = 4;
constexpr double kMostSpikeError = 400;
// A shorter stretch is widened to this, to show what is usual for the source.
constexpr std::size_t kShortestStretch = 24;
// Between spikes, a source is within this many spreads.
constexpr double kMostUsualScore = 2.5;

Stretch widened(Stretch stretch, std::size_t limit) {
    while (stretch.size() < std::min(kShortestStretch, limit)) {
        if (stretch.begin > 0) --stretch.begin;
        if (stretch.end < limit) ++stretch.end;
    }
    return stretch;
}

struct SpikeRule {
    double centre = 0;
    double limit = kSpike;

    bool holds(const Reading& reading) const { return std::abs(reading.score() - centre) > limit; }
};

SpikeRule rule_for(Series series) {
    std::vector<double> scores;
    for (const Reading& reading : series) scores.push_back(reading.score());
    const double centre = median_of(scores);
    for (double& score : scores) score = std::abs(score - centre);
    return {centre, kSpike * std::max(1.0, kMadToDeviation * median_of(scores))};
}

// Whether the spikes are scattered, matter more than the other readings, and leave those near the estimate.
bool explains(Series series, const SpikeRule& rule) {
    double spike_error = 0;
    Moments usual;
    std::size_t spikes = 0;
    std::size_t run = 0;
    std::size_t longest = 0;
    for (const Reading& reading : series) {
        run = rule.holds(reading) ? run + 1 : 0;
        longest = std::max(longest, run);
        if (run == 0) {
            usual.add(square(reading.score()));
        } else {
            spike_error += std::min(square(reading.score()), kMostSpikeError);
            ++spikes;
        }
    }
    const bool scattered = longest <= 2 || 2 * longest <= spikes;
    return spikes > 0 && scattered && usual.mean < square(kMostUsualScore) &&
           spike_error > 2 * usual.count * (usual.mean - 1);
}

// A source that often sends one wild value, such as an error code, has no usual gap to measure from.
bool flaps_to_one_value(Series series, const SpikeRule& rule) {
    const auto first = std::ranges::find_if(series, [&](const Reading& reading) { return rule.holds(reading); });
    return first != series.end() && std::ranges::all_of(series, [&](const Reading& reading) {
               return !rule.holds(reading) || reading.value == first->value;
           });
}

}  // namespace

std::optional<Finding> find_spikes(Series series, Stretch faulty) {
    const Series near = widened(faulty, series.size()).of(series);
    const SpikeRule rule = flaps_to_one_value(near, {}) ? SpikeRule{} : rule_for(near);
    if (!explains(near, rule)) return std::nullopt;

    std::vector<Reading> spikes;
    std::ranges::copy_if(series, std::back_inserter(spikes),
                         [&](const Reading& reading) { return rule.holds(reading); });
    Fault fault = as_spikes(spikes);
    fault.rate = static_cast<double>(spikes.size()) / static_cast<double>(series.size());
    return Finding{fault, {0, series.size()}};
}

Fault as_spikes(Series spikes) {
    std::vector<double> sizes;
    std::vector<double> values;
    std::size_t high = 0;
    for (const Reading& reading : spikes) {
        sizes.push_back(std::min(std::abs(reading.value - reading.estimate), std::numeric_limits<double>::max()));
        values.push_back(reading.value);
        high += reading.gap > 0 ? 1 : 0;
    }
    const std::size_t count = spikes.size();
    const double common = median_of(values);
    Fault fault;
    fault.kind = FaultKind::spikes;
    fault.size = (2 * high >= count ? 1 : -1) * median_of(sizes);
    fault.uneven = 10 * std::min(high, count - high) > count;
    if (10 * static_cast<std::size_t>(std::ranges::count(values, common)) >= 9 * count) fault.value = common;
    return fault;
}

}  // namespace orme::review
