#include "review/fit.hpp"

#include <numeric>

#include "base/large_arrays.hpp"
#include "review/chain.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kReportsInABlock = std::size_t{1} << 16U;
constexpr std::size_t kMostBlocks = 16;
// The others' mean is unknown if they weigh less than this.
constexpr double kLeastOthers = 1e-3;
// The passes end once the levels move by under this many spreads, and under this share of the labels change.
constexpr double kSettledMove = 0.002;
constexpr double kSettledLabels = 1e-4;
constexpr std::size_t kFewestPasses = 4;
constexpr double kMostResponse = 1.4;
constexpr double kMostDeviations = 1e6;

Panel scaled(Panel panel) {
    panel.scale();
    return panel;
}

float bounded_deviations(double gap, double deviation) noexcept {
    return static_cast<float>(std::min(std::max(gap / deviation, -kMostDeviations), kMostDeviations));
}

// A report's weight falls from 1 to 0 over the second half of the way to a wild one.
float soundness(float deviations, bool faulty) noexcept {
    constexpr auto slope = static_cast<float>(2 / kWild);
    return faulty ? 0.0F : std::min(std::max(2 - slope * std::abs(deviations), 0.0F), 1.0F);
}

}  // namespace

// A source's sums for its noise and its line, where p is a report's precision before the source's noise is allowed for,
// x is the others' mean less the pivot, and y is the value less the level.
struct Fit::LineSums {
    double count = 0;
    double variance = 0;
    double p = 0;
    double px = 0;
    double pxx = 0;
    double py = 0;
    double pxy = 0;

    void operator+=(const LineSums& other) noexcept {
        count += other.count;
        variance += other.variance;
        p += other.p;
        px += other.px;
        pxx += other.pxx;
        py += other.py;
        pxy += other.pxy;
    }
};

Fit::Fit(Panel panel, bool ordered, double tolerance, Team team)
    : panel_(scaled(std::move(panel))),
      start_(panel_),
      ordered_(ordered),
      tolerance_(std::min(tolerance / panel_.unit, kLargestValue)),
      blocks_(std::clamp<std::size_t>(panel_.size() / std::max(kReportsInABlock, 16 * panel_.sources), 1, kMostBlocks)),
      sources_(panel_.sources),
      levels_(start_.median),
      spreads_(start_.spread),
      faulty_(panel_.size()) {
    resize_large(deviations_, panel_.size());
    const std::span<const double> levels = start_.groups.levels();
    if (!levels.empty()) pivot_ = levels[levels.size() / 2];
    for (const Source source : panel_.who) ++sources_[source].reports;
    for_each_round(team, [&](std::size_t round, std::size_t /*block*/) {
        const double deviation = std::max(spreads_[round], tolerance_ / kEven);
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            deviations_[i] = bounded_deviations(panel_.values[i] - levels_[round], deviation);
        }
    });
    label();
}

void Fit::start_from(std::size_t source, double offset, double gain, double noise, bool apart, double pivot) {
    SourceFit& fit = sources_[source];
    const double at_pivot = offset / panel_.unit + gain * (pivot_ - pivot / panel_.unit);
    if (!(std::abs(at_pivot) < kLargestValue)) return;
    fit.offset = at_pivot;
    fit.gain = gain;
    fit.noise = noise;
    fit.apart = apart;
}

void Fit::refine(std::span<const double> trust, std::size_t passes, Team team) {
    squares_.assign(panel_.rounds(), 0);
    counted_.assign(panel_.rounds(), 0);
    for (auto* values : {&counts_, &doubts_}) resize_large(*values, panel_.size());
    for (auto* values : {&others_, &gaps_}) resize_large(*values, panel_.size());
    for (std::size_t pass = 1; pass <= passes; ++pass) {
        weigh_sources(trust);
        const double moved = fit_levels(team);
        fit_spreads();
        const std::vector<LineSums> sums = sum_lines(team);
        fit_noise(sums);
        measure_deviations(team);
        const auto relabelled = static_cast<double>(label());
        fit_lines(sums, trust);
        judge(team);
        const bool settled = moved < kSettledMove && relabelled <= kSettledLabels * static_cast<double>(panel_.size());
        if (settled && pass >= kFewestPasses) break;
    }
    measure_variety();
    gaps_ = std::vector<double>();
    evidence_ = std::vector<float>();
    earlier_odds_ = std::vector<float>();
}

void Fit::weigh_sources(std::span<const double> trust) {
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        SourceFit& source = sources_[i];
        const double kept = source.apart ? 0 : trust.empty() ? 1 : trust[i];
        // As far as the spread follows the level, a source with a low gain only seems quiet.
        const double response =
            std::pow(std::clamp(1 + source.gain, 1 / kMostResponse, kMostResponse), 2 * (1 - evenness_));
        source.weight = (kept + kLeastWeight) * std::min(1 / square(source.noise), kMostWeight) * response;
    }
}

double Fit::weight_of(std::size_t report) const noexcept {
    const double weight = counts_[report] * sources_[panel_.who[report]].weight;
    return panel_.weights.empty() ? weight : weight * panel_.weights[report];
}

// Each level is the weighted mean of its reports, less their sources' lasting gaps. Returns the root mean square of the
// levels' changes, in spreads.
double Fit::fit_levels(Team team) {
    std::vector<Moments> moves(blocks_);
    for_each_round(team, [&](std::size_t round, std::size_t block) {
        const double before = levels_[round];
        const double lean = before - pivot_;
        const double origin = start_.median[round];
        double total = 0;
        double sum = 0;
        double spent = 0;
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            const SourceFit& source = sources_[panel_.who[i]];
            gaps_[i] = panel_.values[i] - source.offset - source.gain * lean;
            counts_[i] = soundness(deviations_[i], faulty_[i] != 0);
            const double weight = others_[i] = weight_of(i);
            total += weight;
            sum += weight * (gaps_[i] - origin);
            if (!panel_.weights.empty()) spent += weight * panel_.weights[i];
        }
        levels_[round] =
            std::clamp(total > 0 ? origin + sum / total : level_among_faulty(round), -kLargestValue, kLargestValue);
        compare_with_others(round, total, spent);
        moves[block].squares += std::min(square((levels_[round] - before) / spreads_[round]), 1.0);
        ++moves[block].count;
    });
    Moments all;
    for (const Moments& block : moves) {
        all.squares += block.squares;
        all.count += block.count;
    }
    return std::sqrt(all.squares / std::max(all.count, 1.0));
}

// Where every report looks faulty, as when two disagree, hindsight decides: this is their median, with each weighed by
// the odds that its source is sound in other rounds.
double Fit::level_among_faulty(std::size_t round) const {
    std::vector<std::pair<double, double>> reports;
    double total = 0;
    for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
        const SourceFit& source = sources_[panel_.who[i]];
        const double odds = (source.reports - source.faulty + 1.0) / (source.faulty + 1.0);
        reports.emplace_back(gaps_[i], source.apart ? kLeastWeight : odds);
        total += reports.back().second;
    }
    std::sort(reports.begin(), reports.end());
    // Odds that differ by little leave the level between two reports.
    const auto past = [&](double share) {
        double seen = 0;
        return std::find_if(reports.begin(), reports.end() - 1,
                            [&](const auto& report) { return (seen += report.second) > share * total; })
            ->first;
    };
    return past(0.4) / 2 + past(0.6) / 2;
}

// On entry, `gaps_` holds the corrected values and `others_` their weights. `spent` sums those times the caller's.
void Fit::compare_with_others(std::size_t round, double total, double spent) {
    const double level = levels_[round];
    double squares = 0;
    double counted = 0;
    for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
        const SourceFit& source = sources_[panel_.who[i]];
        const double weight = others_[i];
        const bool compared = total - weight > kLeastOthers;
        const double inverse = compared ? 1 / (total - weight) : 0;
        const double doubt = panel_.weights.empty() ? inverse : (spent - weight * panel_.weights[i]) * square(inverse);
        others_[i] = level + weight * (level - gaps_[i]) * inverse;
        gaps_[i] -= others_[i];
        doubts_[i] = static_cast<float>(compared ? std::max(doubt, 0.0) : kInfinity);
        const double count = compared && !source.apart ? counts_[i] : 0;
        squares += count * square(gaps_[i]) / (square(source.noise) + doubt);
        counted += count;
    }
    squares_[round] = squares;
    counted_[round] = counted;
}

// Each round's variance is its own, drawn toward that of the rounds at a like level.
void Fit::fit_spreads() {
    std::vector<double> own(panel_.rounds());
    for (std::size_t round = 0; round < own.size(); ++round) {
        own[round] = counted_[round] > 0 ? squares_[round] / counted_[round] : kUnknown;
    }
    usual_ = start_.groups.smooth(own, LevelGroups::Smoother::mean);
    Moments variances;
    for (std::size_t round = 0; round < own.size(); ++round) {
        if (panel_.count(round) == 0) continue;
        const double usual = usual_[start_.groups.group_of(round)];
        variances.add(usual);
        const double variance = (squares_[round] + kSpreadPrior * usual) / (counted_[round] + kSpreadPrior);
        spreads_[round] = std::max({std::sqrt(variance), start_.floor, kRounding * std::abs(levels_[round])});
    }
    const double size = variances.count * square(variances.mean);
    evenness_ = size > 0 ? size / (size + variances.squares) : 1;
}

std::vector<Fit::LineSums> Fit::sum_lines(Team team) const {
    return sum_by_source<LineSums>(team, [&](std::size_t round, LineSums* sums) {
        const double precision = 1 / square(spreads_[round]);
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            if (counts_[i] == 0 || std::isinf(doubts_[i])) continue;
            const double own = square(sources_[panel_.who[i]].noise);
            const double p = counts_[i] * precision;
            const double x = others_[i] - pivot_;
            const double y = panel_.values[i] - levels_[round];
            sums[panel_.who[i]] +=
                {counts_[i], p * square(gaps_[i]) * own / (own + doubts_[i]), p, p * x, p * x * x, p * y, p * x * y};
        }
    });
}

void Fit::fit_noise(const std::vector<LineSums>& sums) {
    const auto variance = [](const LineSums& source) { return source.variance / source.count; };
    const double usual = std::max(typical(sums, 0, variance), kLeastTypicalVariance);
    for (std::size_t i = 0; i < sums.size(); ++i) {
        sources_[i].noise = std::sqrt((sums[i].variance / usual + kNoisePrior) / (sums[i].count + kNoisePrior));
    }
}

void Fit::measure_deviations(Team team) {
    std::vector<double> excused(sources_.size());
    for (std::size_t i = 0; i < excused.size(); ++i) {
        excused[i] = square(std::clamp(sources_[i].noise, 1.0, kMostExcusedNoise));
    }
    const double least = tolerance_ / kEven;
    for_each_round(team, [&](std::size_t round, std::size_t /*block*/) {
        const double spread = spreads_[round];
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            const double deviation = spread * std::sqrt(excused[panel_.who[i]] + doubts_[i]);
            // A source whose lasting gap is itself a fault is not at fault where it agrees with the others.
            const double plain = panel_.values[i] - others_[i];
            const bool agrees = sources_[panel_.who[i]].apart && std::abs(plain) < std::abs(gaps_[i]);
            deviations_[i] = bounded_deviations(agrees ? plain : gaps_[i], std::max(deviation, least));
        }
    });
}

// Runs each source's chain forward. Returns the sources whose odds ever rose enough for an episode.
std::vector<std::uint8_t> Fit::run_chains() {
    std::vector<std::uint8_t> rose(sources_.size(), 0);
    if (!ordered_) return rose;
    resize_large(evidence_, panel_.size());
    resize_large(earlier_odds_, panel_.size());
    std::vector<Chain> chains(sources_.size());
    std::vector<double> highest(sources_.size(), -kSwitch);
    const bool compared = !doubts_.empty();
    for (std::size_t i = 0; i < panel_.size(); ++i) {
        Chain& chain = chains[panel_.who[i]];
        earlier_odds_[i] = static_cast<float>(chain.odds);
        const bool alone = compared && std::isinf(doubts_[i]);
        evidence_[i] = static_cast<float>(alone ? 0 : chain.take(panel_.values[i], deviations_[i]));
        highest[panel_.who[i]] = std::max(highest[panel_.who[i]], chain.odds);
    }
    // An episode pays for two switches, or for one if it lasts to the end. The margin is for rounding.
    std::ranges::transform(highest, rose.begin(), [](double odds) { return odds > -0.01 ? 1 : 0; });
    return rose;
}

// A report is faulty if it is wild, or if the likeliest path of its source's chain has a fault there. Returns the
// number of labels that changed.
std::size_t Fit::label() {
    const std::vector<std::uint8_t> rose = run_chains();
    std::vector<double> later_odds(sources_.size(), 0);
    // Plainly sound reports at a source's end are in no stretch, though too few to pay for a switch.
    std::vector<std::uint8_t> sound_to_the_end(sources_.size(), 1);
    for (SourceFit& source : sources_) source.faulty = source.scattered = source.gross = 0;
    std::size_t changed = 0;
    for (std::size_t i = panel_.size(); i-- > 0;) {
        const Source source = panel_.who[i];
        bool in_stretch = false;
        if (rose[source] != 0) {
            if (sound_to_the_end[source] != 0 && evidence_[i] > kLeastEvidence) sound_to_the_end[source] = 0;
            in_stretch = earlier_odds_[i] + evidence_[i] + later_odds[source] > 0 && sound_to_the_end[source] == 0;
            later_odds[source] = odds_after(later_odds[source], evidence_[i]);
        }
        const bool faulty = in_stretch || std::abs(deviations_[i]) > kWild;
        if (faulty != (faulty_[i] != 0)) {
            ++changed;
            faulty_[i] = faulty ? 1 : 0;
        }
        if (!faulty) continue;
        ++sources_[source].faulty;
        sources_[source].scattered += in_stretch ? 0 : 1;
        sources_[source].gross += !in_stretch && std::abs(deviations_[i]) > kGross ? 1 : 0;
    }
    return changed;
}

// Ridge regression of each source's gaps on the level. The lines of the sources that count average to nothing.
void Fit::fit_lines(const std::vector<LineSums>& sums, std::span<const double> trust) {
    const auto member = [&](std::size_t i) { return sources_[i].apart ? 0 : trust.empty() ? 1 : trust[i]; };
    LineSums all;
    double members = 1e-9;
    double variety = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const double quiet = 1 / square(sources_[i].noise);
        all += {sums[i].count, 0, quiet * sums[i].p, quiet * sums[i].px};
        members += sources_[i].reports > 0 ? member(i) : 0;
        variety += member(i) * square(sources_[i].offset);
    }
    if (all.p == 0) {
        for (SourceFit& source : sources_) source.offset = source.gain = 0;
        return;
    }
    const double shift = all.px / all.p;
    const double prior_variance = std::max(all.count / all.p / kOffsetPrior, kVariety * variety / members);
    pivot_ += shift;

    double total = 0;
    double mean_offset = 0;
    double mean_gain = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        SourceFit& source = sources_[i];
        const LineSums& own = sums[i];
        const double quiet = 1 / square(source.noise);
        // What is left of a shrunk offset passes for noise, which would shrink it further. So once a few reports tell
        // the two apart, a noisy source's offset is shrunk no more than a typical one's.
        const double prior = (own.count > 2 * kOffsetPrior ? std::min(quiet, 1.0) : 1) / prior_variance;
        // The normal equations, with the offset eliminated first.
        const double a = quiet * own.p + prior;
        const double b = quiet * (own.px - shift * own.p);
        const double c = quiet * (own.pxx - shift * (2 * own.px - shift * own.p));
        const double u = quiet * own.py;
        const double v = quiet * (own.pxy - shift * own.py);
        source.gain = panel_.turn > 0 ? 0 : (v - b * u / a) / (std::max(c - b * b / a, 0.0) + 1 / square(kGainPrior));
        source.offset = (u - b * source.gain) / a;
        source.offset_variance = 1 / a;
        const double share = member(i) * std::min(own.count, 1.0) + 1e-9;
        total += share;
        mean_offset += share * source.offset;
        mean_gain += share * source.gain;
    }
    for (std::size_t i = 0; i < sums.size(); ++i) {
        if (sums[i].count == 0) continue;
        sources_[i].offset = std::clamp(sources_[i].offset - mean_offset / total, -kLargestValue, kLargestValue);
        sources_[i].gain = std::clamp(sources_[i].gain - mean_gain / total, -1 / kRounding, 1 / kRounding);
    }
}

void Fit::label_lasting_faults() {
    const auto lasting = [](const SourceFit& source) {
        return source.apart && std::max(source.traits.gap, source.traits.ignoring) > 1;
    };
    if (std::none_of(sources_.begin(), sources_.end(), lasting)) return;
    for (std::size_t round = 0; round < panel_.rounds(); ++round) {
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            if (!lasting(sources_[panel_.who[i]])) continue;
            const double deviation = std::sqrt(square(spreads_[round]) * (1 + doubts_[i]) + lasting_variance(round));
            deviations_[i] = bounded_deviations(panel_.values[i] - others_[i], std::max(deviation, tolerance_ / kEven));
        }
    }
    label();
    evidence_ = std::vector<float>();
    earlier_odds_ = std::vector<float>();
}

double Fit::estimate(std::size_t round) const {
    if (panel_.count(round) == 0) return kUnknown;
    if (std::abs(start_.median[round]) >= kLargestValue / 2) {
        std::vector<double> values;
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i)
            values.push_back(panel_.original(i));
        return median_of(values);
    }
    // Where the readings tie as a rule, as in dry weather or by night, the sources' lasting gaps do not apply.
    bool tied = spreads_[round] <= start_.floor && panel_.count(round) > 1;
    for (std::size_t i = panel_.starts[round]; tied && i < panel_.starts[round + 1]; ++i) {
        tied = panel_.values[i] == start_.median[round] || is_faulty(i) || sources_[panel_.who[i]].apart;
    }
    const bool close = std::abs(levels_[round] - start_.median[round]) <= start_.floor;
    double level = tied && close ? start_.median[round] : levels_[round];
    // The lasting gaps average to nothing, so they can carry a level beyond the reports only if some source is absent.
    if (panel_.count(round) == sources_.size()) {
        const auto [least, most] =
            std::ranges::minmax(std::span(panel_.values).subspan(panel_.starts[round], sources_.size()));
        level = std::clamp(level, least, most);
    }
    constexpr double largest = std::numeric_limits<double>::max();
    return std::clamp(level * panel_.unit, -largest, largest);
}

// The noise of the weighted mean, and the doubt in the offsets, which cancels as far as every source is present.
std::vector<double> Fit::standard_errors() const {
    const auto present = static_cast<double>(
        std::count_if(sources_.begin(), sources_.end(), [](const SourceFit& source) { return source.reports > 0; }));
    // The offsets were fitted to the same gaps as the spread, and so made it look smaller.
    const double gaps = std::accumulate(counted_.begin(), counted_.end(), 0.0,
                                        [](double sum, double counted) { return sum + std::max(counted - 1, 0.0); });
    const double unshrink = gaps / std::max(gaps - (present - 1), gaps / 2);
    std::vector<double> errors(panel_.rounds(), kUnknown);
    for (std::size_t round = 0; round < errors.size() && gaps > 0; ++round) {
        double total = 0;
        double noise = 0;
        double offsets = 0;
        Moments values;
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            const SourceFit& source = sources_[panel_.who[i]];
            const double weight = weight_of(i);
            total += weight;
            noise += square(weight * source.noise);
            offsets += square(weight) * source.offset_variance;
            values.add(panel_.values[i]);
        }
        const double absent = 1 - values.count / present;
        const double variance = total > 0
                                    ? (square(spreads_[round]) * noise * unshrink + absent * offsets) / square(total)
                                    : values.variance() / values.count;
        errors[round] = std::sqrt(variance) * panel_.unit;
    }
    return errors;
}

}  // namespace orme::review
