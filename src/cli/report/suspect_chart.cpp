#include <limits>
#include <numeric>

#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
constexpr double kSuspectTop = 22;
constexpr double kValueHeight = 100;
constexpr double kSpace = 28;
constexpr double kGapHeight = 80;
constexpr double kScatterHeight = 170;
constexpr double kTickSpace = 130;
constexpr std::size_t kMostBins = 390;
constexpr std::size_t kMostDots = 1000;
// Against the estimate, the band is averaged over at least so many rounds, and has at most so many corners.
constexpr std::size_t kLeastRoundsInBand = 4;
constexpr std::size_t kMostBandCorners = 30;
// The band leaves out this share of the others' reports on either side.
constexpr double kOutsideBand = 0.1;
// Values under this share at either end may leave the scale, so that one glitch does not flatten the fault.
constexpr double kOuterShare = 0.02;

struct Reading {
    std::size_t round;
    double value;
    double gap;
};

struct Subject {
    const Review& review;
    const Verdict& verdict;
    const SuspectCharts::Band& band;
    std::vector<Reading> readings;

    double estimate(std::size_t round) const { return drawable(review.estimate(round, verdict.column)); }
    std::string column_name() const { return escaped(review.panel.columns[verdict.column].name); }
    std::string open(double height) const {
        return open_svg("fault", height, escaped(review.name_of(verdict)) + " against the others");
    }
};

Range range_of(const Curve& lower, const Curve& upper, const Curve& suspect, const Verdict& verdict) {
    Range range;
    range.include(lower);
    range.include(upper);
    Curve sorted = suspect;
    std::erase_if(sorted, [](double value) { return std::isnan(value); });
    std::ranges::sort(sorted);
    const double share = verdict.kind == "spikes" ? 0 : kOuterShare;
    const auto outer = static_cast<std::ptrdiff_t>(share * static_cast<double>(sorted.size()));
    range.include({sorted.begin() + outer, sorted.end() - outer});
    range.stretch_toward(suspect, 1);
    return range;
}

// The estimate and the band, each averaged over `bins` equal runs of the rounds given.
struct Others {
    Curve estimate, lower, upper, lower_gap, upper_gap;

    Others(const Subject& subject, const std::vector<std::size_t>& rounds, std::size_t bins) {
        std::vector<Average> levels(bins);
        std::vector<Average> below(bins);
        std::vector<Average> above(bins);
        for (std::size_t i = 0; i < rounds.size(); ++i) {
            const std::size_t bin = bin_of(i, rounds.size(), bins);
            levels[bin].add(subject.estimate(rounds[i]));
            below[bin].add(subject.band.lower[rounds[i]]);
            above[bin].add(subject.band.upper[rounds[i]]);
        }
        for (std::size_t bin = 0; bin < bins; ++bin) {
            estimate.push_back(levels[bin].value());
            lower_gap.push_back(below[bin].value());
            upper_gap.push_back(above[bin].value());
            lower.push_back(estimate.back() + lower_gap.back());
            upper.push_back(estimate.back() + upper_gap.back());
        }
    }
};

// Where a bin holds several rounds, the line visits the least and the greatest of them, so that no spike is lost.
struct Trace {
    std::vector<double> xs;
    Curve values;

    Trace(const Subject& subject, double Reading::*part, std::size_t bins) {
        std::vector<Range> ranges(bins);
        for (const Reading& reading : subject.readings)
            ranges[bin_of(reading.round, subject.review.panel.rounds.size(), bins)].include({reading.*part});
        for (std::size_t bin = 0; bin < bins; ++bin) {
            const auto [low, high] = ranges[bin];
            values.push_back(low <= high ? low : kUnknown);
            if (low < high) values.push_back(high);
            xs.resize(values.size(), x_of(static_cast<double>(bin), bins));
        }
    }
};

std::string shaded_episodes(const Subject& subject, std::size_t bins, double top, double height) {
    const std::size_t rounds = subject.review.panel.rounds.size();
    std::vector<int> at_fault(bins);
    for (const Episode& episode : subject.review.episodes_of(subject.verdict.source)) {
        if (episode.column != subject.verdict.column) continue;
        for (std::size_t bin = bin_of(episode.rounds.first, rounds, bins);
             bin <= bin_of(episode.rounds.last, rounds, bins); ++bin) {
            at_fault[bin] = 1;
        }
    }
    std::string path;
    for (const Stretch& stretch : stretches_in(at_fault)) {
        if (stretch.value == 1) path += box(stretch, bins, top, height);
    }
    return concat(R"(<path class="episode" d=")", path, "\"/>\n");
}

std::string over_time(const Subject& subject) {
    const std::vector<std::string>& labels = subject.review.panel.rounds;
    const std::size_t bins = std::min(labels.size(), kMostBins);
    std::vector<std::size_t> rounds(labels.size());
    std::iota(rounds.begin(), rounds.end(), std::size_t{0});
    const Others others(subject, rounds, bins);
    const Trace values(subject, &Reading::value, bins);
    const Trace gaps(subject, &Reading::gap, bins);
    Range value_range = range_of(others.lower, others.upper, values.values, subject.verdict);
    value_range.include(others.estimate);
    const Range gap_range = range_of(others.lower_gap, others.upper_gap, gaps.values, subject.verdict);

    const double gap_top = kSuspectTop + kValueHeight + kSpace;
    const Axes upper(value_range, kSuspectTop, kValueHeight, evenly_spaced(bins));
    const Axes lower(gap_range, gap_top, kGapHeight, evenly_spaced(bins));
    return concat(subject.open(gap_top + kGapHeight + kAxisHeight),
                  svg_text("aside", kLeft, kSuspectTop - 6, subject.column_name()),
                  shaded_episodes(subject, bins, kSuspectTop, kValueHeight), upper.band(others.lower, others.upper),
                  upper.grid(), upper.line("estimate", others.estimate),
                  Axes(value_range, kSuspectTop, kValueHeight, values.xs).line("suspect", values.values),
                  svg_text("aside", kLeft, gap_top - 6, "gap from the estimate"),
                  lower.holds(gaps.values) ? "" : svg_text("aside end", kRight, gap_top - 6, "it leaves the scale"),
                  shaded_episodes(subject, bins, gap_top, kGapHeight), lower.band(others.lower_gap, others.upper_gap),
                  lower.grid(), Axes(gap_range, gap_top, kGapHeight, gaps.xs).line("suspect", gaps.values),
                  round_axis(labels_of(labels, bins), gap_top + kGapHeight), "</svg>\n");
}

std::string against_estimate(const Subject& subject) {
    std::vector<std::size_t> rounds;
    Range levels;
    for (std::size_t round = 0; round < subject.review.panel.rounds.size(); ++round) {
        if (std::isnan(subject.estimate(round))) continue;
        rounds.push_back(round);
        levels.include({subject.estimate(round)});
    }
    std::ranges::stable_sort(rounds, {}, [&](std::size_t round) { return subject.estimate(round); });
    const Others others(subject, rounds,
                        std::clamp<std::size_t>(rounds.size() / kLeastRoundsInBand, 1, kMostBandCorners));
    const Curve ends = {levels.low, levels.high};
    levels.pad();
    const auto x_at = [&](double level) {
        return kLeft + (kRight - kLeft) * ((level - levels.low) / (levels.high - levels.low));
    };

    Curve values;
    for (const Reading& reading : subject.readings) values.push_back(reading.value);
    Range range = range_of(others.lower, others.upper, values, subject.verdict);
    range.include(ends);
    std::vector<double> corners;
    for (const double level : others.estimate) corners.push_back(x_at(level));
    const Axes axes(range, kSuspectTop, kScatterHeight, corners);
    std::vector<std::pair<double, double>> places;
    for (std::size_t i = 0; i < values.size(); i += 1 + values.size() / kMostDots)
        places.emplace_back(x_at(subject.estimate(subject.readings[i].round)), axes.y_of(values[i]));

    const double bottom = kSuspectTop + kScatterHeight;
    std::string ticks;
    for (const auto& [level, label] : ticks_in(levels, (kRight - kLeft) / kTickSpace)) {
        if (x_at(level) < kWidth - kTickSpace / 3) ticks += tick_below(x_at(level), bottom, label);
    }
    return concat(subject.open(bottom + 2 * kAxisHeight - 8),
                  svg_text("aside", kLeft, kSuspectTop - 6, concat("its report (", subject.column_name(), ")")),
                  axes.band(others.lower, others.upper), axes.grid(),
                  Axes(range, kSuspectTop, kScatterHeight, {x_at(ends[0]), x_at(ends[1])}).line("estimate", ends),
                  dots("suspect", places), ticks,
                  svg_text("aside end", kRight, bottom + 2 * kAxisHeight - 13, "the round's estimate"), "</svg>\n");
}

}  // namespace

SuspectCharts::SuspectCharts(const Review& review, std::span<const Verdict* const> chosen)
    : review_(review), is_suspect_(review.panel.sources.size()) {
    for (const Verdict& suspect : review.suspects()) is_suspect_[suspect.source] = true;
    for (const Verdict* const suspect : chosen) reports_.try_emplace(suspect->source);
    for (std::size_t report = 0; report < review.panel.who.size(); ++report) {
        if (!is_suspect_[review.panel.who[report]]) continue;
        if (const auto found = reports_.find(review.panel.who[report]); found != reports_.end())
            found->second.push_back(report);
    }
}

const SuspectCharts::Band& SuspectCharts::band_in(std::size_t column) {
    const auto [entry, is_new] = bands_.try_emplace(column);
    Band& band = entry->second;
    const Panel& panel = review_.panel;
    Curve gaps;
    for (std::size_t round = 0; is_new && round < panel.rounds.size(); ++round) {
        const double level = review_.estimate(round, column);
        gaps.clear();
        for (std::size_t report = panel.starts[round]; report < panel.starts[round + 1]; ++report) {
            if (is_suspect_[panel.who[report]] || review_.faulty[report * panel.dim() + column] != 0) continue;
            const double gap = panel.columns[column].beside(level, panel.value(report, column)) - level;
            if (std::isfinite(gap)) gaps.push_back(drawable(gap));
        }
        std::ranges::sort(gaps);
        const auto outside = static_cast<std::size_t>(kOutsideBand * static_cast<double>(gaps.size()));
        band.lower.push_back(gaps.empty() ? kUnknown : gaps[outside]);
        band.upper.push_back(gaps.empty() ? kUnknown : gaps[gaps.size() - 1 - outside]);
    }
    return band;
}

std::string SuspectCharts::draw(const Verdict& suspect) {
    const Panel& panel = review_.panel;
    Subject subject{review_, suspect, band_in(suspect.column), {}};
    for (const std::size_t report : reports_.at(suspect.source)) {
        const auto round =
            static_cast<std::size_t>(std::ranges::upper_bound(panel.starts, report) - panel.starts.begin()) - 1;
        const double level = subject.estimate(round);
        const double value = panel.columns[suspect.column].beside(level, panel.value(report, suspect.column));
        if (std::isfinite(value) && std::isfinite(level))
            subject.readings.push_back({round, drawable(value), drawable(value) - level});
    }
    if (subject.readings.empty()) return "";
    return review_.ordered ? over_time(subject) : against_estimate(subject);
}

}  // namespace orme::cli
