#include "review/diagnosis/readings.hpp"

#include <utility>

#include "base/large_arrays.hpp"
#include "review/constants.hpp"

namespace orme::review {

double repeat_chance_of(const Fit& fit) {
    const Panel& panel = fit.panel();
    std::vector<std::pair<double, double>> last(panel.sources, {kUnknown, kUnknown});  // a value, and its median
    double pairs = 0;
    double repeats = 0;
    for (std::size_t round = 0; round < panel.rounds(); ++round) {
        const double median = fit.start().median[round];
        for (std::size_t i = panel.starts[round]; i < panel.starts[round + 1]; ++i) {
            if (fit.is_faulty(i) || fit.sources()[panel.who[i]].apart) continue;
            const auto before = std::exchange(last[panel.who[i]], {panel.values[i], median});
            if (std::isnan(before.second) || before.second == median) continue;
            ++pairs;
            repeats += before.first == panel.values[i] ? 1 : 0;
        }
    }
    return (repeats + 0.5) / (pairs + 1);
}

Readings::Readings(const Fit& fit, std::span<const std::uint32_t> times)
    : fit_(&fit), times_(times), starts_(fit.sources().size() + 1, 0), effects_(fit.sources().size(), -1) {
    const Panel& panel = fit.panel();
    resize_large(places_, panel.size());
    for (std::size_t source = 1; source < panel.sources; ++source) {
        starts_[source + 1] = starts_[source] + fit.sources()[source - 1].reports;
    }
    // Each start is filled in one place too far on, and ends where the next source's begins.
    for (std::uint32_t round = 0; round < panel.rounds(); ++round) {
        const double share = 1 / std::max(static_cast<double>(panel.count(round)), 1.0);
        for (std::uint32_t i = panel.starts[round]; i < panel.starts[round + 1]; ++i) {
            places_[starts_[panel.who[i] + 1]++] = {round, i};
            const double half = panel.original(i) / 2 - fit.level(round) / 2 * panel.unit;
            effects_[panel.who[i]] = std::max(effects_[panel.who[i]], std::abs(half) * share * 2);
        }
    }
    measure_baseline();
}

void Readings::measure_baseline() {
    std::vector<double> spreads;
    std::vector<double> noises;
    for (std::size_t round = 0; round < fit_->panel().rounds(); ++round) {
        const auto reports = static_cast<double>(fit_->panel().count(round));
        if (reports < 2) continue;
        const double noise = square(fit_->spread(round)) * reports / (reports - 1);
        spreads.push_back(std::sqrt(noise + fit_->lasting_variance(round)));
        noises.push_back(std::sqrt(noise) / spreads.back());
    }
    if (spreads.empty()) return;
    spread_ = median_of(spreads);
    baseline_ = {std::clamp(spread_ * fit_->panel().unit, std::numeric_limits<double>::min(),
                            std::numeric_limits<double>::max()),
                 median_of(noises), repeat_chance_of(*fit_)};
}

std::vector<Reading> Readings::of(std::size_t source) const {
    constexpr double most = std::numeric_limits<double>::max();
    const Panel& panel = fit_->panel();
    std::vector<Reading> readings;
    readings.reserve(places_of(source).size());
    double median = kUnknown;
    for (const auto [round, report] : places_of(source)) {
        const bool alone = std::isinf(fit_->doubt(report));
        if (alone && !fit_->is_faulty(report)) continue;
        const double value = panel.values[report];
        const double gap = (value - fit_->others(report)) / spread_;
        const double variance = square(fit_->spread(round)) * (1 + (alone ? 1 : fit_->doubt(report)));
        const bool too_large = std::abs(value) >= kLargestValue || std::abs(gap) >= kLargestGap;
        readings.push_back(
            {round, fit_->is_faulty(report), fit_->start().median[round] != median, time(round), panel.original(report),
             std::clamp(fit_->others(report) * panel.unit, -most, most),
             too_large ? std::copysign(kLargestGap, gap) : gap,
             std::clamp(std::sqrt(variance + fit_->lasting_variance(round)) / spread_, kLeastSpread, kLargestValue)});
        median = fit_->start().median[round];
    }
    if (fit_->ordered()) return readings;
    std::ranges::sort(readings, {}, [](const Reading& reading) { return std::pair(reading.estimate, reading.value); });
    for (std::size_t i = 1; i < readings.size(); ++i) {
        readings[i].moved = fit_->start().median[readings[i].round] != fit_->start().median[readings[i - 1].round];
    }
    return readings;
}

}  // namespace orme::review
