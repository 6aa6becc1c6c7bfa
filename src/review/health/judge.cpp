#include "review/health/judge.hpp"

#include "review/level_groups.hpp"

namespace orme::review {
namespace {

// The log odds of a fault at which an alert is raised, and cleared.
constexpr double kRaise = 3;
constexpr double kClear = -3;
// Beyond the levels that the fit saw, the gains are unknown: the spread is at least this share of the distance.
constexpr double kUnseenGain = 0.05;
// The variance of the median of n reports is about this over n.
constexpr double kMedianVariance = 1.5;
// Where readings tie, a stray of up to so many steps counts as at most so many deviations. Four in a row then raise an
// alert, and two do not.
constexpr double kLongestStray = 10;
constexpr double kMostStrayDeviations = 4.3;
// The log odds that clear a lasting fault, and the most that one report adds.
constexpr double kRecovered = 10;
constexpr double kMostRecovery = 2;
// A mended source has a lasting gap of its own, which is allowed for as this many times the variance.
constexpr double kMendedVariance = 2;

// The log odds that a report is from a sound source, against one with the watch's traits. Gaps are in deviations.
double evidence_of_recovery(const Watch& watch, double plain, double corrected) noexcept {
    const double variance = std::max(square(watch.noise), kMendedVariance);
    const double odds =
        (square(corrected) / variance - square(plain) / kMendedVariance + std::log(variance / kMendedVariance)) / 2 -
        std::log1p(-watch.spike_share);
    return std::abs(plain) > kWild ? -kRecovered : std::min(odds, kMostRecovery);
}

}  // namespace

bool has_recovered(const Watch& watch) noexcept { return watch.lasting && watch.recovery >= kRecovered; }

void Judge::weigh(const Report& report, double deviations) const noexcept {
    Watch& watch = *report.watch;
    if (!watch.faulty() && watch.chain.odds <= -kSwitch) watch.since = number_;
    const double evidence = watch.chain.take(report.sent, deviations);
    if (evidence > 0) watch.last_off = number_;
    watch.in_episode = watch.chain.odds > (watch.in_episode ? kClear : kRaise);
    *report.off = evidence >= 0 || watch.in_episode ? 1 : 0;
}

void Judge::judge(const Model& model, std::size_t coordinate, bool is_angle, JudgedRound& round,
                  std::span<Watch> watches) {
    if (model.levels.empty()) return;
    reports_.clear();
    reports_.reserve(round.sources.size());
    sound_.clear();
    sound_.reserve(round.sources.size());
    for (std::size_t at = coordinate; at < round.values.size(); at += round.levels.size()) {
        const double sent = round.values[at];
        if (std::isnan(sent)) continue;
        reports_.push_back(
            {&watches[at], &round.off[at], sent, std::clamp(sent / model.unit, -kLargestValue, kLargestValue)});
        if (!watches[at].faulty()) sound_.push_back(reports_.back().value);
    }
    if (reports_.size() < 3) return;

    // The faulty sources are left out, unless they are half of all.
    const bool all = 2 * sound_.size() <= reports_.size();
    if (all) sound_.clear();
    for (std::size_t i = 0; all && i < reports_.size(); ++i) sound_.push_back(reports_[i].value);
    const double level = median_of(sound_);
    sound_.clear();
    for (Report& report : reports_) {
        report.lasting_gap = report.watch->offset + report.watch->gain * (level - model.pivot);
        if (all || !report.watch->faulty()) sound_.push_back(report.value - report.lasting_gap);
    }
    const double own = half_.scale_of(sound_);
    const double centre = sound_[(sound_.size() - 1) / 2] / 2 + sound_[sound_.size() / 2] / 2;
    const double unseen = is_angle ? 0 : std::max(model.levels.front() - level, level - model.levels.back());
    const double spread = std::max({interpolate(model.levels, model.spreads, level), own, model.floor,
                                    kUnseenGain * unseen, kRounding * std::abs(level)});
    const double doubt = kMedianVariance / static_cast<double>(sound_.size());
    const double least = tolerance_ / model.unit / kEven;
    const double plain_deviation = std::max(spread * std::sqrt(1 + doubt), least);

    for (const Report& report : reports_) {
        Watch& watch = *report.watch;
        const double plain = report.value - centre;
        double gap = plain - report.lasting_gap;
        if (watch.lasting) {
            const double evidence = evidence_of_recovery(watch, plain / plain_deviation, gap / plain_deviation);
            watch.recovery = std::clamp(watch.recovery + evidence, 0.0, kRecovered);
            if (std::abs(plain) < std::abs(gap)) gap = plain;
        }
        const double excused = std::clamp(watch.noise, 1.0, kMostExcusedNoise);
        const double deviations = std::abs(gap) / std::max(spread * std::sqrt(square(excused) + doubt), least);
        const bool stray = spread <= model.floor && std::abs(gap) <= kLongestStray * model.step;
        weigh(report, stray ? std::min(deviations, kMostStrayDeviations) : deviations);
    }
    constexpr double most = std::numeric_limits<double>::max();
    round.levels[coordinate] = std::clamp(centre * model.unit, -most, most);
    round.spreads[coordinate] =
        std::clamp(spread * std::sqrt(1 + doubt) * model.unit, std::numeric_limits<double>::min(), most);
}

}  // namespace orme::review
