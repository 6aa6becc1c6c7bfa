#include "review/diagnosis/classify.hpp"

#include "review/diagnosis/fits.hpp"
#include "review/diagnosis/spikes.hpp"
#include "review/diagnosis/stuck.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kFewestReadings = 3;
// What a ramp or a gain must explain beyond its simpler rival, in residual variances.
constexpr double kRampMargin = 1;
constexpr double kGainMargin = 4;
constexpr double kLeastNoiseRatio = 1.4;
// Gaps that follow their predecessors more closely than this are slow swings, and no noise.
constexpr double kMostAutocorrelation = 0.6;
// Before the fault, a reading this many spreads off is a glitch.
constexpr double kSoundScore = 5;

// The readings up to the end of a fault, without glitches.
struct Cleaned {
    std::vector<Reading> readings;
    std::size_t onset = 0;

    Cleaned(Series series, Stretch stretch) {
        for (const Reading& reading : series.first(stretch.begin)) {
            if (std::abs(reading.score()) < kSoundScore) readings.push_back(reading);
        }
        onset = readings.size();
        const std::vector<Reading> faulty = without_glitches(stretch.of(series));
        readings.insert(readings.end(), faulty.begin(), faulty.end());
    }
    Series before() const { return Series(readings).first(onset); }
    Series during() const { return Series(readings).subspan(onset); }
};

double count_of(Series series) { return static_cast<double>(series.size()); }

bool too_large(Series series) {
    return std::ranges::any_of(series, [](const Reading& reading) { return std::abs(reading.gap) >= kLargestGap; });
}

double mean_square(Series series) {
    double sum = 0;
    for (const Reading& reading : series) sum += square(reading.score());
    return sum / count_of(series);
}

double autocorrelation(Series series) {
    const Line constant = fit_constant(series);
    const auto residual = [&](const Reading& reading) { return (reading.gap - constant.base) / reading.scale; };
    double sum = 0;
    for (std::size_t i = 1; i < series.size(); ++i) sum += residual(series[i]) * residual(series[i - 1]);
    return constant.residual > 0 ? sum / constant.residual : 0;
}

// Whether a pattern with this mean square matters more than the noise that the source has beyond a sound one's.
bool dominates(double pattern, double variance_left, const Baseline& baseline) {
    return pattern > variance_left - square(baseline.noise);
}

std::size_t place_in(Series series, const Reading& reading) {
    return static_cast<std::size_t>(std::ranges::lower_bound(series, reading.time, {}, &Reading::time) -
                                    series.begin());
}

// `rival` is the residual of the best other fit of the same readings.
std::optional<Fault> as_gain(Series during, double rival, const Baseline& baseline) {
    const Line gain = fit_gain(during, baseline.spread);
    const double left = left_by(gain, during, baseline);
    const double pattern = gain.explained / count_of(during);
    if (!shows_gain(gain, during, baseline) || pattern < left / 2 || !dominates(pattern, left, baseline))
        return std::nullopt;

    // A factor with nothing added is the simpler account, and so needs no margin over its rival.
    double xx = 0;
    double xy = 0;
    for (const Reading& reading : during) {
        const double x = reading.estimate / baseline.spread / reading.scale;
        xx += x * x;
        xy += x * reading.score();
    }
    const double by_factor = mean_square(during) * count_of(during) - xy * (xy / xx);
    if (gain.residual + kGainMargin * left >= rival && !(by_factor < rival)) return std::nullopt;
    const bool factor_alone = by_factor < gain.residual + kSignificant * left;
    Fault fault;
    fault.kind = FaultKind::gain;
    fault.size = mean_gap(during);
    fault.rate = 1 + (factor_alone ? xy / xx : gain.slope);
    fault.value = factor_alone ? 0 : gain.base * baseline.spread - gain.slope * during.front().estimate;
    return fault;
}

std::optional<Fault> as_drift(Series readings, const Line& ramp, const Line& step, const Baseline& baseline) {
    const Series during = readings.subspan(ramp.onset);
    const double left = std::max(left_by(ramp, readings, baseline), left_by(fit_ramp(during), during, baseline));
    const double change = ramp.slope * (readings.back().time - during.front().time);
    const bool real = ramp.explained > kSignificant * left && ramp.residual + kRampMargin * left < step.residual;
    const bool large = std::abs(change) > std::abs(ramp.base + change) / 3;
    if (during.size() <= kFewestReadings || !real || !large) return std::nullopt;
    if (!dominates(ramp.explained / count_of(during), left, baseline)) return std::nullopt;
    Fault fault;
    fault.kind = FaultKind::drift;
    fault.rate = ramp.slope * baseline.spread;
    fault.size = (ramp.base + change) * baseline.spread;
    return fault;
}

std::optional<Fault> as_offset(Series during, const Baseline& baseline) {
    if (during.size() < kFewestReadings) return std::nullopt;
    const Line constant = fit_constant(during);
    const double left = left_by(constant, during, baseline);
    const double pattern = mean_square(during) - constant.residual / count_of(during);
    if (pattern * count_of(during) < kSignificant * left || !dominates(pattern, left, baseline)) return std::nullopt;
    Fault fault;
    fault.kind = FaultKind::offset;
    fault.size = constant.base * baseline.spread;
    fault.uneven = left > 4 * square(baseline.noise) && left > pattern / 25;
    return fault;
}

// What is left to say of gaps that follow no pattern.
Fault as_noise(Series during, bool in_time_order, const Baseline& baseline) {
    Moments scores;
    Moments gaps;
    for (const Reading& reading : during) {
        scores.add(reading.score());
        gaps.add(reading.gap);
    }
    Fault fault;
    const double ratio = std::sqrt(scores.variance()) / baseline.noise;
    const bool swings = in_time_order && autocorrelation(during) > kMostAutocorrelation;
    if (ratio < kLeastNoiseRatio || swings || during.size() < 2 * kFewestReadings) {
        fault.doubt = Doubt::mixed;
        fault.size = std::sqrt(square(gaps.mean) + gaps.squares / gaps.count) * baseline.spread;
    } else {
        fault.kind = FaultKind::noisy;
        fault.rate = ratio;
        fault.size = std::sqrt(gaps.variance()) * baseline.spread;
    }
    return fault;
}

Finding unclear(Doubt doubt, Series series) {
    Fault fault;
    fault.doubt = doubt;
    return {fault, {0, series.size()}};
}

// The patterns that a fit can show, each against its rivals.
Finding classify_by_fits(Series series, Stretch stretch, const Baseline& baseline) {
    const Cleaned cleaned(series, stretch);
    const Series readings = cleaned.readings;
    const Series during = cleaned.during();
    if (during.size() < kFewestReadings) return unclear(Doubt::few_reports, series);
    if (too_large(during)) return unclear(Doubt::too_large, series);
    const Line step = fit_step(readings);
    const Line ramp = fit_ramp(readings);
    const auto from = [&](std::size_t onset) {
        return Stretch{onset == 0 ? 0 : place_in(series, readings[onset]), stretch.end};
    };

    const double rival = std::min(step.residual, ramp.residual) - fit_constant(cleaned.before()).residual;
    if (auto fault = as_gain(during, rival, baseline)) return {*fault, stretch};
    if (auto fault = as_drift(readings, ramp, step, baseline)) {
        // A drift's onset is known only roughly, so one near the start is not named.
        return {*fault, from(ramp.onset < readings.size() / 8 ? 0 : ramp.onset)};
    }
    const bool steps = step.explained > kSignificant * left_by(step, readings, baseline);
    const bool begins = steps && std::abs(step.base + step.slope) > 2 * std::abs(step.base);
    // A noisy source has steps by chance, after which it seems to lean for a few rounds.
    const bool most_of_it = mean_square(readings.subspan(step.onset)) * count_of(readings.subspan(step.onset)) >
                            mean_square(during) * count_of(during) / 2;
    const std::size_t onset = begins && most_of_it ? step.onset : steps ? cleaned.onset : 0;
    if (auto fault = as_offset(readings.subspan(onset), baseline)) return {*fault, from(onset)};
    return {as_noise(during, true, baseline), stretch};
}

}  // namespace

Finding classify_over_time(Series series, const Baseline& baseline) {
    if (series.size() < kFewestReadings) return unclear(Doubt::few_reports, series);
    const Stretch stretch = faulty_stretch(series);
    if (stretch.size() == 0) return unclear(Doubt::looks_sound, series);
    if (auto finding = find_stuck(series, stretch, baseline)) return *finding;
    if (auto finding = find_spikes(series, stretch)) return *finding;
    return classify_by_fits(series, stretch, baseline);
}

Fault classify_without_order(Series series, const Baseline& baseline) {
    const Stretch all{0, series.size()};
    if (series.size() < kFewestReadings) return unclear(Doubt::few_reports, series).fault;
    if (auto finding = find_stuck(series, all, baseline); finding && finding->stretch.size() == all.size()) {
        return finding->fault;
    }
    if (too_large(series)) return find_spikes(series, all).value_or(unclear(Doubt::too_large, series)).fault;
    // Readings that follow the level wrongly are far off wherever it is far out, and so would pass for spikes.
    if (auto fault = as_gain(series, fit_constant(series).residual, baseline)) return *fault;
    if (auto finding = find_spikes(series, all)) return finding->fault;
    if (auto fault = as_offset(series, baseline)) return *fault;
    return as_noise(series, false, baseline);
}

Fault classify_episode(Series series, const Baseline& baseline) {
    const Stretch all{0, series.size()};
    if (auto finding = find_stuck(series, all, baseline)) return finding->fault;
    Fault fault;
    if (series.size() >= 2 * kFewestReadings) fault = classify_by_fits(series, all, baseline).fault;
    if (fault.kind == FaultKind::offset) fault.size = mean_gap(series);
    if (fault.kind != FaultKind::unclear) return fault;

    // Too few readings for a fit, or none that suits: all on one side, they are an offset.
    const auto [least, most] = std::ranges::minmax(series, {}, &Reading::gap);
    if (series.size() == 1 || (least.gap < 0 && most.gap > 0)) {
        return series.size() < 2 * kFewestReadings ? as_spikes(series) : fault;
    }
    fault = {};
    fault.kind = FaultKind::offset;
    fault.size = mean_gap(series);
    fault.uneven = most.gap - least.gap > std::max(std::abs(most.gap), std::abs(least.gap)) / 2;
    return fault;
}

}  // namespace orme::review
