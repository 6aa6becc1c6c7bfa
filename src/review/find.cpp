#include "review/find.hpp"

#include <optional>

#include "base/error.hpp"
#include "core/angles.hpp"
#include "review/colluders.hpp"
#include "review/constants.hpp"
#include "review/diagnosis/classify.hpp"
#include "review/figures.hpp"
#include "review/halves.hpp"
#include "review/verdicts.hpp"

namespace orme::review {
namespace {

// Calls visit(coordinate, team). Many coordinates share the threads; one or two each use them all. A fit's result is
// the same either way.
template <class Visit>
void for_each_coordinate(std::size_t dim, std::size_t reports, Team team, const Visit& visit) {
    constexpr std::size_t work_for_a_value = 16;
    if (dim < 2 * team.size()) {
        for (std::size_t coordinate = 0; coordinate < dim; ++coordinate) visit(coordinate, team);
        return;
    }
    team.sized_for(dim, work_for_a_value * dim * reports).run(dim, [&](std::size_t coordinate, std::size_t /*worker*/) {
        visit(coordinate, Team(1));
    });
}

// The option's range, or the table's if many values lie at its end, as with ratings from 1 to 5. A source's offset
// could else carry an estimate off the scale.
std::pair<double, double> range_of(const Panel& panel, const Settings& settings) {
    constexpr double least_share = 0.01;
    constexpr double fewest = 5;
    if (panel.size() == 0) return {settings.minimum, settings.maximum};
    const auto [least, most] = std::ranges::minmax(panel.values);
    const auto is_end = [&](double value) {
        const auto count = static_cast<double>(std::ranges::count(panel.values, value));
        return std::abs(value) < kLargestValue &&
               count >= std::max(least_share * static_cast<double>(panel.size()), fewest);
    };
    return {is_end(least) ? least * panel.unit : settings.minimum, is_end(most) ? most * panel.unit : settings.maximum};
}

void record_levels(const Fit& fit, std::size_t coordinate, const Settings& settings, Findings& findings) {
    const std::vector<double> errors = fit.standard_errors();
    const auto [least, most] = range_of(fit.panel(), settings);
    for (std::size_t round = 0; round < errors.size(); ++round) {
        double estimate = fit.estimate(round);
        if (!std::isnan(estimate)) {
            estimate = fit.panel().turn > 0 ? wrap_angle(estimate, settings) : std::clamp(estimate, least, most);
        }
        findings.estimates[round * findings.dim + coordinate] = estimate;
        findings.standard_errors[round * findings.dim + coordinate] = errors[round];
    }
}

std::vector<Episode> episodes_of(const Readings& readings, std::size_t coordinate, std::span<const Source> sources) {
    std::vector<Episode> episodes;
    for (std::size_t source = 0; source < sources.size() && readings.fit().ordered(); ++source) {
        if (readings.fit().sources()[source].faulty == 0) continue;
        const std::vector<Reading> all = readings.of(source);
        for (const Stretch stretch : episodes_in(all)) {
            const Series series = stretch.of(all);
            episodes.push_back({sources[source], static_cast<std::uint32_t>(coordinate),
                                static_cast<std::uint32_t>(series.front().time),
                                static_cast<std::uint32_t>(series.back().time),
                                static_cast<std::uint32_t>(series.size()), mean_gap(series),
                                classify_episode(series, readings.baseline())});
        }
    }
    return episodes;
}

void count_values(std::span<const Fit> fits, Findings& findings) {
    std::vector<std::uint32_t> most(findings.rounds.size(), 0);
    for (const Fit& fit : fits) {
        findings.values += fit.panel().size();
        for (std::size_t round = 0; round < most.size(); ++round) {
            findings.warnings |= count_warnings(fit.panel().count(round));
            most[round] = std::max(most[round], static_cast<std::uint32_t>(fit.panel().count(round)));
        }
    }
    findings.thin_rounds = static_cast<std::size_t>(std::ranges::count_if(most, [](std::uint32_t n) { return n < 3; }));
    if (findings.values > 0) return;
    fail(ORME_ERROR_NO_DATA, "there is nothing to review: each value is infinite or out of range");
}

}  // namespace

Findings find(const CallerReports& reports, const Settings& settings, Team team) {
    const SortedReports sorted(reports, settings);
    const std::size_t dim = reports.dim;
    Findings findings;
    findings.dim = dim;
    findings.ordered = sorted.ordered();
    findings.rounds = sorted.rounds();
    if (findings.rounds.size() < reports.rounds) findings.warnings = count_warnings(0);

    // Start each coordinate from its medians, and weigh down the sources that lean together.
    std::vector<std::optional<Fit>> started(dim);
    for_each_coordinate(dim, reports.count, team, [&](std::size_t coordinate, Team part) {
        started[coordinate].emplace(sorted.panel(coordinate), findings.ordered, settings.tolerance, part);
    });
    std::vector<Fit> fits;
    fits.reserve(dim);
    for (std::optional<Fit>& fit : started) fits.push_back(std::move(*fit));  // NOLINT(*-unchecked-optional-access)
    started = std::vector<std::optional<Fit>>();
    count_values(fits, findings);
    const std::vector<double> trust = trust_over(fits, settings.epsilon, team);

    // Fit the model, and read off each coordinate's results.
    findings.estimates.resize(findings.rounds.size() * dim);
    findings.standard_errors.resize(findings.estimates.size());
    findings.figures.resize(trust.size() * dim);
    findings.faulty.resize(reports.count * dim);
    std::vector<Readings> readings(dim);
    std::vector<std::vector<Episode>> episodes(dim);
    std::vector<std::uint8_t> saw_invalid(dim);
    for_each_coordinate(dim, reports.count, team, [&](std::size_t coordinate, Team part) {
        Fit& fit = fits[coordinate];
        fit.refine(trust, kPasses, part);
        record_levels(fit, coordinate, settings, findings);
        if (findings.ordered) fit.add_traits(traits_in_halves(fit));
        fit.label_lasting_faults();
        saw_invalid[coordinate] = sorted.mark(coordinate, fit.faulty(), findings.faulty) ? 1 : 0;
        readings[coordinate] = Readings(fit, findings.rounds);
        const std::vector<Figures> figures = figures_of(readings[coordinate], part);
        for (std::size_t i = 0; i < figures.size(); ++i) findings.figures[i * dim + coordinate] = figures[i];
        episodes[coordinate] = episodes_of(readings[coordinate], coordinate, sorted.sources());
    });
    if (std::ranges::count(saw_invalid, 1) > 0) findings.warnings |= ORME_WARN_INVALID_VALUE;
    for (const std::vector<Episode>& some : episodes) {
        findings.episodes.insert(findings.episodes.end(), some.begin(), some.end());
    }
    if (dim > 1) std::ranges::stable_sort(findings.episodes, {}, &Episode::source);

    // Judge each source on all coordinates together.
    findings.sources.resize(trust.size());
    for (std::size_t i = 0; i < trust.size(); ++i) {
        findings.sources[i].source = sorted.sources()[i];
        findings.sources[i].reports = sorted.report_counts()[i];
        findings.sources[i].trust = trust[i];
    }
    give_verdicts(readings, findings);
    return findings;
}

}  // namespace orme::review
