#include "review/diagnosis/fits.hpp"

#include "review/statistics.hpp"

namespace orme::review {
namespace {

double weight_of(const Reading& reading) { return 1 / square(reading.scale); }

// Weighted sums of x, and of x times the gap less its mean.
struct Sums {
    double weight = 0;
    double x = 0;
    double xx = 0;
    double y = 0;
    double xy = 0;

    void add(double w, double x_value, double y_value) {
        weight += w;
        x += w * x_value;
        xx += w * x_value * x_value;
        y += w * y_value;
        xy += w * x_value * y_value;
    }
    // The sums with `origin` taken from each x.
    Sums from(double origin) const {
        return {weight, x - origin * weight, xx - 2 * origin * x + square(origin) * weight, y, xy - origin * y};
    }
};

double total_weight(Series series) {
    double sum = 0;
    for (const Reading& reading : series) sum += weight_of(reading);
    return sum;
}

// Readings that `sums` leaves out have x = 0.
Line regress(const Line& constant, double weight, const Sums& sums, std::size_t onset) {
    const double variation = sums.xx - square(sums.x) / weight;
    if (!(variation > 1e-12 * sums.xx) || !std::isfinite(variation)) return constant;
    const double slope = sums.xy / variation;
    const double explained = std::min(slope * sums.xy, constant.residual);
    return {onset, constant.base - slope * sums.x / weight, slope, explained, constant.residual - explained};
}

// Tries each onset, from the last to the first. `x_of` gives a reading's x, and `origin_of` what an onset takes from
// it.
template <class X, class Origin>
Line best_onset(Series series, X x_of, Origin origin_of) {
    const Line constant = fit_constant(series);
    const double weight = total_weight(series);
    Line best = constant;
    Sums after;
    for (std::size_t onset = series.size(); onset-- > 0;) {
        const Reading& reading = series[onset];
        after.add(weight_of(reading), x_of(reading), reading.gap - constant.base);
        const Line fit = regress(constant, weight, after.from(origin_of(reading)), onset);
        if (fit.explained > best.explained) best = fit;
    }
    return best;
}

}  // namespace

Line fit_constant(Series series) {
    Line fit;
    const double weight = total_weight(series);
    for (const Reading& reading : series) fit.base += reading.gap * (weight_of(reading) / weight);
    for (const Reading& reading : series) fit.residual += weight_of(reading) * square(reading.gap - fit.base);
    return fit;
}

Line fit_step(Series series) {
    return best_onset(
        series, [](const Reading&) { return 1.0; }, [](const Reading&) { return 0.0; });
}

Line fit_ramp(Series series) {
    const auto time = [&](const Reading& reading) { return reading.time - series.back().time; };
    return best_onset(series, time, time);
}

Line fit_gain(Series series, double spread) {
    const Line constant = fit_constant(series);
    Sums sums;
    for (const Reading& reading : series) {
        sums.add(weight_of(reading), (reading.estimate - series.front().estimate) / spread,
                 reading.gap - constant.base);
    }
    return regress(constant, sums.weight, sums, 0);
}

double left_by(const Line& fit, Series series, const Baseline& baseline) {
    constexpr double least = 1e-6;
    return std::max(
        {fit.residual / std::max(static_cast<double>(series.size()) - 2, 1.0), square(baseline.noise), least});
}

bool shows_gain(const Line& gain, Series series, const Baseline& baseline) {
    constexpr double least_level_variance = 0.75;  // over the noise's
    const double moves =
        least_level_variance * square(gain.slope * baseline.noise) * static_cast<double>(series.size());
    return gain.explained > std::max(kSignificant * left_by(gain, series, baseline), moves);
}

}  // namespace orme::review
