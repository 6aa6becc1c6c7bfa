#include "diagnose/baseline.hpp"

namespace orme::cli::diagnose {
namespace {

// A gap counts toward a round's spread only up to so many robust standard deviations.
constexpr double kWild = 5;
// Neighbouring rounds are pooled until their spread has so many degrees of freedom.
constexpr double kPooledFreedom = 40;
// A pooled spread within this factor of the column's differs from it by chance.
constexpr double kChanceFactor = 1.5;
// A gap under this share of the estimate is rounding error.
constexpr double kRounding = 1e-12;
// Where the trusted sources agree exactly, the spread is taken as this share of the others' median gap.
constexpr double kExactSpread = 0.01;
constexpr double kLeastNoise = 1e-6;
constexpr double kMostSeverity = 100;

struct RoundSpread {
    double spread = 0;
    double freedom = 0;  // the estimate is made of these same reports, which costs one degree
};

template <class Visit>
void for_each_value(const RecordedRound& round, std::size_t column, Visit visit) {
    if (!std::isfinite(round.estimate[column])) return;
    for (std::size_t row = 0; row < round.sources.size(); ++row) {
        const double value = round.values[row * round.estimate.size() + column];
        if (std::isfinite(value)) visit(round.sources[row], value);
    }
}

double distance(double value, double estimate) {
    const double size = std::min(std::abs(value - estimate), std::numeric_limits<double>::max());
    return size > kRounding * std::abs(estimate) ? size : 0;
}

// Where most send one value, the estimate may miss it by a hair, which must not pass for their spread.
double majority_or(std::vector<double>& values, double estimate) {
    const double median = median_of(values);
    return 2 * static_cast<std::size_t>(std::ranges::count(values, median)) > values.size() ? median : estimate;
}

RoundSpread spread_of(std::vector<double>& distances) {
    if (distances.size() < 2) return {};
    const auto freedom = static_cast<double>(distances.size() - 1);
    const double middle = median_of(distances);
    const double largest = *std::ranges::max_element(distances);
    const double cap = middle > 0 ? std::min(largest, kWild * kMadToDeviation * middle) : largest;
    if (cap == 0) return {0, freedom};
    double sum = 0;
    for (const double size : distances) sum += square(std::min(size / cap, 1.0));
    return {cap * std::sqrt(sum / freedom), freedom};
}

double pooled(std::span<const RoundSpread> rounds) {
    double largest = 0;
    for (const RoundSpread& round : rounds) largest = std::max(largest, round.spread);
    if (largest == 0) return 0;
    double sum = 0;
    double freedom = 0;
    for (const RoundSpread& round : rounds) {
        sum += round.freedom * square(round.spread / largest);
        freedom += round.freedom;
    }
    return largest * std::sqrt(sum / freedom);
}

double pooled_around(std::span<const RoundSpread> rounds, std::size_t middle) {
    std::size_t begin = middle;
    std::size_t end = middle + 1;
    double freedom = rounds[middle].freedom;
    while (freedom < kPooledFreedom && end - begin < rounds.size()) {
        if (begin > 0) freedom += rounds[--begin].freedom;
        if (end < rounds.size()) freedom += rounds[end++].freedom;
    }
    return pooled(rounds.subspan(begin, end - begin));
}

double stand_in_spread(RecordedRounds rounds, std::size_t column) {
    std::vector<double> distances;
    for (const RecordedRound* round : rounds) {
        for_each_value(*round, column, [&](std::size_t, double value) {
            if (const double size = distance(value, round->estimate[column]); size > 0) distances.push_back(size);
        });
    }
    return distances.empty() ? 1 : std::max(kExactSpread * median_of(distances), std::numeric_limits<double>::min());
}

// Sets all but the noise and the chance of a repeat. False if the trusted sources agree exactly.
bool measure_spread(RecordedRounds rounds, std::size_t column, const std::vector<bool>& trusted, Baseline& baseline) {
    std::vector<RoundSpread> each;
    std::vector<double> scratch;
    Moments reports;
    for (const RecordedRound* round : rounds) {
        scratch.clear();
        for_each_value(*round, column, [&](std::size_t source, double value) {
            if (trusted[source]) scratch.push_back(value);
        });
        const double centre = majority_or(scratch, round->estimate[column]);
        for (double& value : scratch) value = distance(value, centre);
        if (!scratch.empty()) reports.add(static_cast<double>(scratch.size()));
        each.push_back(spread_of(scratch));
    }
    baseline.trusted_reports = reports.mean;
    for (std::size_t i = 0; i < each.size(); ++i) baseline.round_scale.push_back(pooled_around(each, i));
    scratch = baseline.round_scale;
    const double middle = median_of(scratch);
    const double spread = middle > 0 ? middle : pooled(each);
    const bool usable = spread > 0 && std::isfinite(spread);
    baseline.spread = usable ? spread : stand_in_spread(rounds, column);
    for (double& scale : baseline.round_scale) {
        scale = usable && scale > 0 ? std::clamp(scale / spread, 1 / kLargestGap, kLargestGap) : 1;
        if (scale < kChanceFactor && scale > 1 / kChanceFactor) scale = 1;
    }
    return usable;
}

// A trusted source pulls the estimate its way, which hides this share of its variance.
double own_share(double trusted_reports) { return 1 / std::max(trusted_reports, 2.0); }

double typical_noise(const std::vector<GapSummary>& summaries, const std::vector<bool>& trusted, double reports) {
    std::vector<double> variances;
    for (std::size_t source = 0; source < summaries.size(); ++source) {
        const Moments& scores = summaries[source].scores;
        if (!trusted[source] || scores.count < 3) continue;
        // The median of a sample variance lies under its mean by this factor (Wilson and Hilferty).
        variances.push_back(scores.variance() / std::pow(1 - 2 / (9 * (scores.count - 1)), 3));
    }
    if (variances.empty()) return 1;
    const double noise = std::sqrt(median_of(variances) / (1 - own_share(reports)));
    return noise > kLeastNoise ? noise : 0;
}

}  // namespace

double Baseline::gap(double value, double estimate) const {
    if (!std::isfinite(value) || !std::isfinite(estimate)) return kUnknown;
    return std::clamp((value - estimate) / spread, -kLargestGap, kLargestGap);
}

double Baseline::noise_ratio(double variance, bool trusted) const {
    if (noise == 0) return kUnknown;
    const double ratio = variance / square(noise);
    const double share = own_share(trusted_reports);
    // The gaps of a source with no say carry the estimate's noise as well as its own.
    return std::sqrt(trusted ? ratio / (1 - share) : std::max(ratio - share, 0.0));
}

Baseline measure_baseline(RecordedRounds rounds, std::size_t column, const std::vector<bool>& trusted,
                          std::vector<GapSummary>& summaries) {
    Baseline baseline;
    const bool spread_out = measure_spread(rounds, column, trusted, baseline);
    summaries.assign(trusted.size(), {});
    std::vector<double> last(trusted.size(), kUnknown);
    double pairs = 0;
    double repeats = 0;
    for (std::size_t i = 0; i < rounds.size(); ++i) {
        for_each_value(*rounds[i], column, [&](std::size_t source, double value) {
            const double gap = baseline.gap(value, rounds[i]->estimate[column]);
            const double score = gap / baseline.round_scale[i];
            summaries[source].gaps.add(gap);
            summaries[source].cut = summaries[source].cut || std::abs(gap) == kLargestGap;
            summaries[source].scores.add(score);
            summaries[source].severity += std::min(square(score), kMostSeverity);
            if (!trusted[source]) return;
            pairs += std::isnan(last[source]) ? 0 : 1;
            repeats += last[source] == value ? 1 : 0;
            last[source] = value;
        });
    }
    baseline.repeat_chance = (repeats + 0.5) / (pairs + 1);
    baseline.noise = spread_out ? typical_noise(summaries, trusted, baseline.trusted_reports) : 0;
    return baseline;
}

}  // namespace orme::cli::diagnose
