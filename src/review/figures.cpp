#include "review/figures.hpp"

#include <optional>

#include "review/constants.hpp"
#include "review/diagnosis/fits.hpp"
#include "review/diagnosis/lag.hpp"

namespace orme::review {
namespace {

bool counts(const SourceFit& source) {
    return source.faulty < source.reports && source.weight > 2 * kMostWeight * kLeastWeight;
}

// The model learns from sound values alone. A source that has few is described by its faulty values instead.
void describe_faulty(const Readings& readings, std::size_t source, Figures& figures) {
    std::vector<Reading> series = readings.of(source);
    std::erase_if(series, [](const Reading& reading) { return !reading.faulty; });
    series = without_glitches(series);
    if (series.empty()) return;
    const Baseline& baseline = readings.baseline();
    if (std::ranges::any_of(series, [](const Reading& reading) { return std::abs(reading.gap) >= kLargestGap; })) {
        figures.offset = figures.gain = figures.noise = kUnknown;
        return;
    }
    const Line constant = fit_constant(series);
    const Line gain = fit_gain(series, baseline.spread);
    const bool has_gain = readings.fit().panel().turn == 0 && shows_gain(gain, series, baseline);
    const Line& line = has_gain ? gain : constant;
    const double pivot = readings.fit().pivot() * readings.fit().panel().unit;
    figures.gain = line.slope;
    figures.offset = line.base * baseline.spread + (has_gain ? line.slope * (pivot - series.front().estimate) : 0);
    const auto freedom = static_cast<double>(series.size() - 1);
    figures.noise = freedom > 0 ? std::sqrt(line.residual / freedom) / baseline.noise : kUnknown;
}

// The median among the sources that count. The model's own unit differs from it where readings tie.
double typical_of(const Fit& fit, double SourceFit::*figure) {
    std::vector<double> values;
    for (const SourceFit& source : fit.sources()) {
        if (counts(source)) values.push_back(source.*figure);
    }
    return values.empty() ? 1 : median_of(values);
}

}  // namespace

std::vector<Figures> figures_of(const Readings& readings, Team team) {
    const Fit& fit = readings.fit();
    const std::size_t sources = fit.sources().size();
    std::vector<Figures> all(sources);
    const std::optional<Lags> lags = fit.ordered() ? std::optional<Lags>(readings) : std::nullopt;
    const double typical_noise = typical_of(fit, &SourceFit::noise);
    const double typical_weight = typical_of(fit, &SourceFit::weight);
    constexpr std::size_t work_for_a_report = 4;
    team.sized_for(sources, work_for_a_report * fit.panel().size())
        .run(sources, [&](std::size_t i, std::size_t /*worker*/) {
            const SourceFit& source = fit.sources()[i];
            if (source.reports == 0) return;
            const double share = static_cast<double>(source.faulty) / source.reports;
            all[i] = {std::max(source.traits.worst(), 0.0),
                      source.offset * fit.panel().unit,
                      source.gain,
                      source.noise / typical_noise,
                      lags ? lags->of(i).rounds : kUnknown,
                      share,
                      counts(source) ? source.weight / typical_weight : 0};
            if (2 * source.faulty > source.reports) describe_faulty(readings, i, all[i]);
        });
    return all;
}

}  // namespace orme::review
