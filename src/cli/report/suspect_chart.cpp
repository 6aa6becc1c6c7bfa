#include "report/axes.hpp"
#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr double kTop = 22;
constexpr double kValueHeight = 100;
constexpr double kSpace = 28;
constexpr double kGapHeight = 80;
constexpr double kBandSpreads = 2;
constexpr std::size_t kMostAxisLabels = 600;
// Values under this share at either end may leave the scale, so that one glitch does not flatten the fault.
constexpr double kOuterShare = 0.02;

// A value for each recorded round.
struct Curves {
    Curve estimate, value, gap, lower, upper;

    Curves(const diagnose::Diagnosis& diagnosis, std::size_t source) {
        const std::size_t column = diagnosis.profile(source).column;
        const diagnose::Baseline& baseline = diagnosis.baseline(column);
        for (const diagnose::RecordedRound* round : diagnosis.rounds()) {
            upper.push_back(drawable(kBandSpreads * baseline.spread * baseline.round_scale[estimate.size()]));
            lower.push_back(-upper.back());
            estimate.push_back(drawable(round->estimate[column]));
        }
        value.assign(estimate.size(), diagnose::kUnknown);
        gap = value;
        for (const diagnose::Reading& reading : diagnosis.readings_of(source)) {
            value[reading.round] = drawable(reading.value);
            gap[reading.round] = value[reading.round] - estimate[reading.round];
        }
    }
};

Range range_of(std::initializer_list<const Curve*> whole, const Curve& suspect, const diagnose::Fault& fault) {
    Range range;
    for (const Curve* curve : whole) range.include(*curve);
    Curve sorted = suspect;
    std::erase_if(sorted, [](double value) { return std::isnan(value); });
    std::ranges::sort(sorted);
    const double share = fault.kind == diagnose::FaultKind::spikes ? 0 : kOuterShare;
    const auto outer = static_cast<std::ptrdiff_t>(share * static_cast<double>(sorted.size()));
    range.include({sorted.begin() + outer, sorted.end() - outer});
    range.stretch_toward(suspect, 1);
    return range;
}

// Evenly spaced in time, though the recorded rounds may not be.
std::vector<Text> axis_labels(diagnose::RecordedRounds rounds) {
    const std::uint64_t total = rounds.back()->number + 1;
    const std::uint64_t count = std::min<std::uint64_t>(total, kMostAxisLabels);
    std::vector<Text> labels;
    for (std::uint64_t i = 0; i < count; ++i) {
        labels.emplace_back(
            *(*std::ranges::lower_bound(rounds, i * total / count, {}, &diagnose::RecordedRound::number))->label);
    }
    return labels;
}

}  // namespace

std::string suspect_chart(const diagnose::Diagnosis& diagnosis, const Standing& source, const diagnose::Fault& fault) {
    const diagnose::Profile& profile = diagnosis.profile(source.index);
    if (diagnosis.readings_of(source.index).empty()) return "";
    const diagnose::RecordedRounds rounds = diagnosis.rounds();
    std::vector<double> xs;
    for (const diagnose::RecordedRound* round : rounds) {
        xs.push_back(x_of(static_cast<double>(round->number), rounds.back()->number + 1));
    }
    const Curves curves(diagnosis, source.index);
    const double gap_top = kTop + kValueHeight + kSpace;
    const Axes values(range_of({&curves.estimate}, curves.value, fault), kTop, kValueHeight, xs);
    const Axes gaps(range_of({&curves.lower, &curves.upper}, curves.gap, fault), gap_top, kGapHeight, xs);
    return concat(open_svg("fault", gap_top + kGapHeight + kAxisHeight, escaped(source.name) + " against the estimate"),
                  svg_text("aside", kLeft, kTop - 6, escaped(diagnosis.recording().column_name(profile.column))),
                  values.grid(), values.line("estimate", curves.estimate), values.line("suspect", curves.value),
                  svg_text("aside", kLeft, gap_top - 6, "gap from the estimate"),
                  gaps.holds(curves.gap) ? "" : svg_text("aside end", kRight, gap_top - 6, "it leaves the scale"),
                  gaps.band(curves.lower, curves.upper), gaps.grid(), gaps.line("suspect", curves.gap),
                  round_axis(axis_labels(rounds), gap_top + kGapHeight), "</svg>\n");
}

}  // namespace orme::cli
