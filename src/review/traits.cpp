// The part of a fit that judges each source's traits against their bounds.
#include "review/constants.hpp"
#include "review/fit.hpp"

namespace orme::review {

// A source's sums for its traits. Over its sound reports, x is the others' mean and y the value, each less the pivot.
struct Fit::TraitSums {
    double compared = 0;
    double gap = 0;
    double spread = 0;
    double variance = 0;
    double variance_squared = 0;
    double wavering = 0;  // the variance that noise alone gives x
    double sound = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;

    void operator+=(const TraitSums& other) noexcept {
        compared += other.compared;
        gap += other.gap;
        spread += other.spread;
        variance += other.variance;
        variance_squared += other.variance_squared;
        wavering += other.wavering;
        sound += other.sound;
        x += other.x;
        y += other.y;
        xx += other.xx;
        xy += other.xy;
        yy += other.yy;
    }
    void centre() noexcept {
        if (sound == 0) return;
        xx = std::max(0.0, xx - x * x / sound);
        yy = std::max(0.0, yy - y * y / sound);
        xy -= x * y / sound;
    }
    double slope() const noexcept { return xx > 0 ? xy / xx : 0; }
};

// The median of few gaps wavers from panel to panel, so it is held down by the mean square of the gaps near it.
double Fit::bound_on_gap(std::vector<double> gaps) const noexcept {
    constexpr std::size_t few = 40;
    constexpr double nearby = 2.5;
    constexpr double allowance = 1.15;
    const double by_median = gaps.empty() ? 0 : kMadToDeviation * median_of(gaps);
    Moments squares;
    for (const double gap : gaps) {
        if (gap <= nearby * by_median) squares.add(square(gap));
    }
    const double by_squares = gaps.size() < few ? allowance * start_.widening * std::sqrt(squares.mean) : kInfinity;
    return start_.widening * std::max(kApart * std::min(by_median, by_squares), kLeastApart);
}

void Fit::add_traits(std::span<const Traits> more) noexcept {
    for (std::size_t i = 0; i < more.size(); ++i) {
        Traits& traits = sources_[i].traits;
        traits.gap = std::max(traits.gap, more[i].gap);
        traits.noise = std::max(traits.noise, more[i].noise);
    }
}

// Measures each source's traits, and leaves out those with a lasting one, but never most of them.
void Fit::judge(Team team) {
    const double least_spread = std::max(tolerance_, start_.step) / kLeastApart;
    std::vector<TraitSums> sums = sum_by_source<TraitSums>(team, [&](std::size_t round, TraitSums* by_source) {
        const double spread = spreads_[round];
        const double bounded = std::max(spread, least_spread);
        for (std::size_t i = panel_.starts[round]; i < panel_.starts[round + 1]; ++i) {
            if (std::isinf(doubts_[i])) continue;
            const double gap = std::abs(lasting_gap(sources_[panel_.who[i]], round));
            const double sound = faulty_[i] != 0 ? 0 : 1;
            const double x = sound * (others_[i] - pivot_);
            const double y = sound * (panel_.values[i] - pivot_);
            by_source[panel_.who[i]] += {1,
                                         gap,
                                         bounded,
                                         square(spread),
                                         square(square(spread)),
                                         sound * square(spread) * doubts_[i],
                                         sound,
                                         x,
                                         y,
                                         x * x,
                                         x * y,
                                         y * y};
        }
    });
    for (TraitSums& source : sums) source.centre();
    const auto gap_of = [](const TraitSums& source) { return source.gap / source.spread; };
    const double most_gap = bound_on_gap(known(sums, gap_of));
    const bool moves = typical(sums, 0, [](const TraitSums& own) { return own.xx / own.wavering; }) > kMoving;
    const auto slope_of = [](const TraitSums& own) { return own.compared > 0 ? own.slope() : kUnknown; };
    const double slope = moves ? std::max(0.0, typical(sums, 0, slope_of)) : 0;

    std::vector<double> lasting;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        SourceFit& source = sources_[i];
        const TraitSums& own = sums[i];
        source.traits = {};
        source.traits.faulty = (source.faulty + source.gross) / most_faulty(source.reports);
        if (own.compared == 0) continue;
        const double variance = own.variance / own.compared;
        source.traits.gap = gap_of(own) / most_gap;
        source.traits.noise = source.noise / std::max(kNoisy, tolerance_ / std::sqrt(variance));
        // The log odds that the source ignores the level, against following it as the typical source does.
        const double prior = kNoisePrior * variance + own.sound * square(tolerance_);
        const double following = std::max(own.yy - slope * (2 * own.xy - slope * own.xx), 0.0);
        // A few rounds with a large spread, such as wet ones among dry, may hold all the evidence (Kish's sample size).
        const double telling = own.sound * variance * own.variance / own.variance_squared;
        const double odds = (telling + kNoisePrior) / 2 * std::log((following + prior) / (own.yy + prior));
        source.traits.ignoring = panel_.turn > 0 ? 0 : odds / kIgnoring;
        source.response = slope > 0 ? own.slope() / slope : 1;
        lasting.push_back(source.traits.lasting());
    }
    const double bound = lasting.empty() ? 1 : std::max(1.0, median_of(lasting));
    for (SourceFit& source : sources_) source.apart = source.traits.lasting() > bound;
}

void Fit::measure_variety() {
    double sound = 0;
    for (const SourceFit& source : sources_) {
        if (source.reports == 0 || source.traits.worst() > 1) continue;
        ++sound;
        offset_variety_ += (square(source.offset) - offset_variety_) / sound;
        gain_variety_ += (square(source.gain) - gain_variety_) / sound;
    }
}

}  // namespace orme::review
