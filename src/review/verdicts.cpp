#include "review/verdicts.hpp"

#include <numeric>

#include "review/constants.hpp"
#include "review/diagnosis/classify.hpp"
#include "review/diagnosis/suspect.hpp"
#include "review/together.hpp"

namespace orme::review {
namespace {

// With fewer reports than this, and at least so many coordinates, the coordinates together say more than any one.
constexpr std::size_t kFewReports = 16;
constexpr std::size_t kManyCoordinates = 16;
// The bounds of a suspect are set for up to so many coordinates. Among more, some would pass them by chance.
constexpr double kUsualCoordinates = 4;
// Two camps are at least so many times as far apart as either is wide, and neither has under this share of the sources.
constexpr double kCampDistance = 10;
constexpr double kLeastCampShare = 0.45;

std::span<Figures> row_of(Findings& findings, std::size_t source) {
    return std::span(findings.figures).subspan(source * findings.dim, findings.dim);
}

// Each source's noise and its share of faulty values, over all coordinates together, as scores.
std::vector<double> pooled_scores(std::span<const Readings> readings) {
    const std::size_t sources = readings.front().fit().sources().size();
    std::vector<Moments> squares(sources);
    std::vector<double> faulty(sources, 0);
    for (const Readings& coordinate : readings) {
        const double least =
            coordinate.fit().tolerance() * coordinate.fit().panel().unit / coordinate.baseline().spread;
        for (std::size_t source = 0; source < sources; ++source) {
            faulty[source] += coordinate.fit().sources()[source].faulty;
            for (const Reading& reading : coordinate.of(source)) {
                const double size = std::abs(reading.gap) > least ? std::abs(reading.score()) : 0;
                squares[source].add(square(std::min(size, kWild)));
            }
        }
    }
    std::vector<double> scores(sources);
    std::ranges::transform(squares, scores.begin(), &Moments::mean);
    const double typical = std::max(median_of(scores), kLeastTypicalVariance);
    for (std::size_t source = 0; source < sources; ++source) {
        const Moments& own = squares[source];
        const double variance = (own.mean / typical * own.count + kNoisePrior) / (own.count + kNoisePrior);
        scores[source] = std::max(std::sqrt(variance) / kNoisy, faulty[source] / most_faulty(own.count));
    }
    return scores;
}

// Among many coordinates, a score counts for less by itself, and the coordinates are also judged together.
void allow_for_many_coordinates(std::span<const Readings> readings, Findings& findings) {
    const double excess = std::log(static_cast<double>(findings.dim) / kUsualCoordinates);
    if (excess <= 0) return;
    const std::vector<double> pooled = pooled_scores(readings);
    for (std::size_t source = 0; source < pooled.size(); ++source) {
        const std::span<Figures> row = row_of(findings, source);
        const double widening = 1 + excess / 2 * kFewReports / (kFewReports + findings.sources[source].reports / 4.0);
        for (Figures& figures : row) figures.score /= widening;
        double& highest = std::ranges::max_element(row, {}, &Figures::score)->score;
        highest = std::max(highest, pooled[source]);
    }
}

// All gaps are put in one coordinate's spread. A few rounds cannot tell a source's noise from its offsets.
Fault classify_across(std::span<const Readings> readings, std::size_t source, Baseline baseline) {
    baseline.noise = 1;
    std::vector<Reading> all;
    for (const Readings& coordinate : readings) {
        const double ratio = std::clamp(coordinate.baseline().spread / baseline.spread, kLeastSpread, kLargestValue);
        for (Reading reading : coordinate.of(source)) {
            if (std::abs(reading.gap) < kLargestGap) reading.gap *= ratio;
            reading.scale *= ratio;
            all.push_back(reading);
        }
    }
    return classify_without_order(all, baseline);
}

Verdict verdict_on(std::span<const Readings> readings, std::size_t source, Findings& findings) {
    const SourceFindings& found = findings.sources[source];
    const Readings& own = readings[found.coordinate];
    const SourceFit& fit = own.fit().sources()[source];
    const std::vector<Reading> series = own.of(source);
    Verdict verdict;
    if (series.empty()) return verdict;
    const bool late = findings.ordered && row_of(findings, source)[found.coordinate].lag != 0;
    const Diagnosis diagnosis = diagnose(fit, series, own, late ? Lags(own).of(source) : Lag{});
    const auto [first, last] = std::ranges::minmax(diagnosis.stretch.of(series), {}, &Reading::time);
    verdict.fault = diagnosis.fault;
    verdict.first = static_cast<std::uint32_t>(first.time);
    verdict.last = static_cast<std::uint32_t>(last.time);
    verdict.began = diagnosis.stretch.begin > 0;
    verdict.ended = diagnosis.stretch.end < series.size();
    verdict.episodes = diagnosis.episodes;
    // A gain that holds throughout is measured once, so that the figure and the sentence agree.
    double& gain = row_of(findings, source)[found.coordinate].gain;
    const bool throughout = !verdict.began && !verdict.ended;
    if (throughout && verdict.fault.kind == FaultKind::gain) gain = verdict.fault.rate - 1;
    if (throughout && verdict.fault.kind == FaultKind::stuck && fit.traits.ignoring > 1) gain = -1;
    const auto above = std::ranges::count_if(row_of(findings, source), [](const Figures& f) { return f.score > 1; });
    verdict.other_coordinates = static_cast<std::size_t>(std::max<std::ptrdiff_t>(above - 1, 0));

    const bool few_but_long = found.reports < kFewReports && findings.dim >= kManyCoordinates;
    if (!few_but_long && (fit.traits.worst() > 1 || findings.dim <= kUsualCoordinates)) return verdict;
    const Fault across = classify_across(readings, source, own.baseline());
    if (across.kind == FaultKind::unclear && fit.traits.worst() > 1) return verdict;
    const std::span<const Readings::Place> places = own.places_of(source);
    verdict = {};
    verdict.fault = across;
    verdict.first = findings.rounds[places.front().round];
    verdict.last = findings.rounds[places.back().round];
    verdict.across_coordinates = true;
    return verdict;
}

// The model takes two camps for sound sources with large offsets, and puts the level between them.
bool find_camps(const Readings& readings, std::size_t coordinate, Findings& findings) {
    const Fit& fit = readings.fit();
    std::vector<std::pair<double, Source>> offsets;
    for (std::size_t i = 0; i < fit.sources().size(); ++i) {
        const SourceFit& source = fit.sources()[i];
        if (2 * source.faulty < source.reports) offsets.emplace_back(source.offset, findings.sources[i].source);
    }
    if (offsets.size() < 4) return false;
    std::sort(offsets.begin(), offsets.end());
    std::size_t cut = 1;
    const auto gap_before = [&](std::size_t i) { return offsets[i].first - offsets[i - 1].first; };
    for (std::size_t i = 2; i < offsets.size(); ++i) cut = gap_before(i) > gap_before(cut) ? i : cut;
    const double noise = readings.baseline().noise * readings.baseline().spread / fit.panel().unit;
    const double width = std::max({offsets[cut - 1].first - offsets.front().first,
                                   offsets.back().first - offsets[cut].first, noise, fit.tolerance()});
    const auto smaller = static_cast<double>(std::min(cut, offsets.size() - cut));
    if (smaller < kLeastCampShare * static_cast<double>(offsets.size()) || gap_before(cut) < kCampDistance * width) {
        return false;
    }
    Camps& camps = findings.camps;
    camps.coordinate = coordinate;
    camps.distance = (offsets[(cut + offsets.size()) / 2].first - offsets[cut / 2].first) * fit.panel().unit;
    for (std::size_t i = 0; i < offsets.size(); ++i)
        (i < cut ? camps.lower : camps.higher).push_back(offsets[i].second);
    std::ranges::sort(camps.lower);
    std::ranges::sort(camps.higher);
    findings.warnings |= ORME_WARN_TWO_CAMPS;
    return true;
}

}  // namespace

void give_verdicts(std::span<const Readings> readings, Findings& findings) {
    allow_for_many_coordinates(readings, findings);
    for (std::size_t source = 0; source < findings.sources.size(); ++source) {
        SourceFindings& found = findings.sources[source];
        const std::span<const Figures> row = row_of(findings, source);
        // A coordinate on which the source sent nothing has no share of faulty values, and comes last.
        const auto highest = std::ranges::max_element(
            row, {}, [](const Figures& figures) { return std::isnan(figures.faulty_share) ? -1 : figures.score; });
        found.coordinate = static_cast<std::uint32_t>(highest - row.begin());
        found.score = highest->score;
        found.effect = readings[found.coordinate].effect_of(source);
        if (found.suspect()) found.verdict = verdict_on(readings, source, findings);
    }
    find_groups(readings, findings);
    for (std::size_t coordinate = 0; coordinate < findings.dim; ++coordinate) {
        if (find_camps(readings[coordinate], coordinate, findings)) break;
    }
}

}  // namespace orme::review
