#include "review/halves.hpp"

#include <array>

#include "review/constants.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kQuarters = 4;
// A half with fewer of a source's reports says nothing of it.
constexpr double kFewestReports = 12;
// A sound source's noise in its worst half is about this many times that in all.
constexpr double kWorstOfThree = 1.1;
// Where sound sources wander too, as with the weather, a suspect must stand out from them by this much more than usual.
constexpr double kWanderingMargin = 1.3;
// Rounded readings have less noise than their spread says.
constexpr double kLeastTypicalNoise = 0.8;

// Weighted sums, where x is the others' mean less the pivot, y is the gap from it, and p is the gap's precision.
struct PartSums {
    double count = 0;
    double p = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double doubt = 0;
    double scores = 0;  // the gaps less the source's offset, in spreads

    PartSums operator+(const PartSums& b) const noexcept {
        return {count + b.count, p + b.p,   x + b.x,         y + b.y,          xx + b.xx,
                xy + b.xy,       yy + b.yy, doubt + b.doubt, scores + b.scores};
    }
};

// In spreads.
struct Parts {
    double gain = kUnknown;    // the root mean square of the gaps that a gain explains, beyond what chance would
    double noise = kUnknown;   // and of those that no line explains
    double change = kUnknown;  // in the mean gap, from the first half to the last
    double chance = 0;         // the variance of that change
};

Parts parts_of(const PartSums& sums) {
    if (sums.count < kFewestReports) return {};
    const double xx = sums.xx - square(sums.x) / sums.p;
    const double offset = square(sums.y) / sums.p;
    const double gain = xx > kRounding * sums.xx ? square(sums.xy - sums.x * sums.y / sums.p) / xx : 0;
    const double left = std::max(sums.yy - offset - gain, 0.0) / (sums.count - 2);
    return {
        std::sqrt(std::max(gain - left, 0.0) / sums.count),
        std::sqrt((std::max(left * sums.count - sums.doubt, 0.0) + kNoisePrior / 2) / (sums.count + kNoisePrior / 2))};
}

std::vector<Parts> worst_parts(const Fit& fit) {
    const Panel& panel = fit.panel();
    const double least_spread = std::max(fit.tolerance(), fit.start().step) / kLeastApart;
    std::vector<std::array<PartSums, kQuarters>> quarters(panel.sources);
    for (std::size_t round = 0; round < panel.rounds(); ++round) {
        if (panel.count(round) < 2) continue;
        const std::size_t quarter = kQuarters * round / panel.rounds();
        // Among few sources, a round's own spread grows with the fault that is sought.
        const double usual = std::sqrt(fit.usual_variances()[fit.start().groups.group_of(round)]);
        const double spread = static_cast<double>(panel.count(round)) > 2 * kFew
                                  ? fit.spread(round)
                                  : std::max(usual, fit.spread(round) / 2);
        const double p = 1 / square(std::max(spread, least_spread));
        for (std::size_t i = panel.starts[round]; i < panel.starts[round + 1]; ++i) {
            if (std::isinf(fit.doubt(i)) || std::abs(fit.deviations(i)) > kWild) continue;
            const double x = panel.turn > 0 ? 0 : fit.others(i) - fit.pivot();
            const double y = panel.values[i] - fit.others(i);
            PartSums& sums = quarters[panel.who[i]][quarter];
            sums = sums + PartSums{1,
                                   p,
                                   p * x,
                                   p * y,
                                   p * x * x,
                                   p * x * y,
                                   p * y * y,
                                   std::min(fit.doubt(i), 1.0),
                                   (y - fit.sources()[panel.who[i]].offset) * std::sqrt(p)};
        }
    }
    std::vector<Parts> worst(panel.sources);
    for (std::size_t source = 0; source < worst.size(); ++source) {
        for (std::size_t first = 0; first + 1 < kQuarters; ++first) {
            const Parts half = parts_of(quarters[source][first] + quarters[source][first + 1]);
            worst[source].gain = std::fmax(worst[source].gain, half.gain);
            worst[source].noise = std::fmax(worst[source].noise, half.noise);
        }
        const PartSums first = quarters[source][0] + quarters[source][1];
        const PartSums last = quarters[source][2] + quarters[source][3];
        if (std::min(first.count, last.count) < kFewestReports) continue;
        worst[source].change = last.scores / last.count - first.scores / first.count;
        worst[source].chance = square(worst[source].noise) * (1 / first.count + 1 / last.count);
    }
    return worst;
}

double bound_on(const std::vector<Parts>& all, double Parts::*part, const Fit& fit) {
    std::vector<double> values = known(all, part);
    for (double& value : values) value *= kWanderingMargin;
    return fit.bound_on_gap(std::move(values));
}

}  // namespace

std::vector<Traits> traits_in_halves(const Fit& fit) {
    std::vector<Traits> traits(fit.sources().size());
    if (static_cast<double>(fit.panel().rounds()) < 2 * kFewestReports) return traits;
    std::vector<Parts> worst = worst_parts(fit);
    // A source that drifts pulls the others' mean along, so all of them seem to change the other way.
    const double shared = typical(worst, kUnknown, &Parts::change);
    for (Parts& parts : worst) parts.change = std::abs(parts.change - shared);
    const double most_change = bound_on(worst, &Parts::change, fit);
    const double most_gain = bound_on(worst, &Parts::gain, fit);
    const double most_noise =
        kNoisy * std::max(typical(worst, kUnknown, &Parts::noise) / kWorstOfThree, kLeastTypicalNoise);
    for (std::size_t source = 0; source < traits.size(); ++source) {
        if (std::isnan(worst[source].noise)) continue;
        const double change =
            std::sqrt(square(worst[source].change) - 4 * worst[source].chance);  // NaN if within chance
        traits[source].gap = std::fmax(change / most_change, worst[source].gain / most_gain);
        traits[source].noise = worst[source].noise / most_noise;
    }
    return traits;
}

}  // namespace orme::review
