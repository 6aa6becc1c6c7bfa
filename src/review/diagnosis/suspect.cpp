#include "review/diagnosis/suspect.hpp"

#include <optional>

#include "review/diagnosis/classify.hpp"
#include "review/diagnosis/fits.hpp"
#include "review/diagnosis/spikes.hpp"

namespace orme::review {
namespace {

// A lag is the fault if it explains this share of the gaps' variance.
constexpr double kLagShare = 0.75;
// Episodes of one kind are the fault if they hold this share of the faulty readings.
constexpr double kEpisodeShare = 0.7;
// An episode that is shorter is a spike.
constexpr std::size_t kShortestEpisode = 3;

bool alike(const Fault& a, const Fault& b) {
    if (a.kind != b.kind) return false;
    return a.kind == FaultKind::stuck ? a.value == b.value : (a.size > 0) == (b.size > 0);
}

// A fault that came and went, such as an inverter that stops on some days. The longest episode names it.
std::optional<Diagnosis> as_repeated(Series series, const Baseline& baseline) {
    const std::vector<Stretch> episodes = episodes_in(series);
    if (episodes.empty()) return std::nullopt;
    const Stretch longest = std::ranges::max(episodes, {}, &Stretch::size);
    if (longest.size() < kShortestEpisode) return std::nullopt;
    Diagnosis found{classify_episode(longest.of(series), baseline), longest};
    const bool stuck = found.fault.kind == FaultKind::stuck;
    if (!stuck && found.fault.kind != FaultKind::offset) return std::nullopt;

    std::size_t faulty = 0;
    std::vector<Reading> named;
    for (const Stretch episode : episodes) {
        const Series readings = episode.of(series);
        faulty += episode.size();
        const auto repeats = static_cast<std::size_t>(std::ranges::count(readings, found.fault.value, &Reading::value));
        if (stuck ? 2 * repeats <= episode.size()
                  : episode.size() < kShortestEpisode || !alike(classify_episode(readings, baseline), found.fault)) {
            continue;
        }
        ++found.episodes;
        named.insert(named.end(), readings.begin(), readings.end());
        found.stretch = {std::min(found.stretch.begin, episode.begin), std::max(found.stretch.end, episode.end)};
    }
    if (static_cast<double>(named.size()) < kEpisodeShare * static_cast<double>(faulty)) return std::nullopt;
    // Many short runs of one value are an error code that comes and goes.
    if (named.size() < kShortestEpisode * found.episodes) return std::nullopt;
    const double size = mean_gap(named);
    found.fault.uneven = found.fault.uneven || std::abs(found.fault.size - size) > std::abs(size) / 4;
    found.fault.size = size;
    return found;
}

// Where the readings alone show no pattern, the trait that made the source a suspect is its fault.
Fault from_trait(const SourceFit& source, Series series, const Baseline& baseline) {
    const Traits& traits = source.traits;
    Fault fault;
    if (traits.worst() == traits.ignoring) {
        fault.kind = FaultKind::gain;
        // A response under 0 is mostly chance, unless it is three standard errors so.
        const Line line = fit_gain(series, baseline.spread);
        const bool against = square(1 + 1 / line.slope) * line.explained > 9 * left_by(line, series, baseline);
        fault.rate = source.response < 0 && !against ? 0 : source.response;
        fault.size = mean_gap(series);
    } else if (traits.worst() == traits.faulty) {
        std::vector<Reading> spikes;
        std::ranges::copy_if(series, std::back_inserter(spikes), &Reading::faulty);
        fault = as_spikes(spikes);
        fault.rate = static_cast<double>(spikes.size()) / static_cast<double>(series.size());
    } else if (traits.worst() == traits.noise) {
        Moments gaps;
        for (const Reading& reading : series) gaps.add(reading.gap);
        fault.kind = FaultKind::noisy;
        fault.rate = source.noise;
        fault.size = std::sqrt(gaps.variance()) * baseline.spread;
    } else {
        fault.kind = FaultKind::offset;
        fault.size = mean_gap(series);
        fault.uneven = series.size() > 1;
    }
    return fault;
}

}  // namespace

Diagnosis diagnose(const SourceFit& source, Series series, const Readings& readings, Lag lag) {
    const Baseline& baseline = readings.baseline();
    const Stretch all{0, series.size()};
    if (series.empty()) return {};
    Diagnosis found{{}, all};
    const auto as_first = [&](const Reading& reading) { return reading.value == series.front().value; };
    if (source.traits.ignoring > 1 && std::ranges::all_of(series, as_first)) {
        found.fault.kind = FaultKind::stuck;
        found.fault.value = series.front().value;
        found.fault.size = mean_gap(series);
        return found;
    }
    if (lag.explained >= kLagShare) {
        Moments squares;
        for (const Reading& reading : series) squares.add(square(reading.gap));
        found.fault.kind = FaultKind::lag;
        found.fault.rate = lag.rounds;
        found.fault.size = std::sqrt(squares.mean) * baseline.spread;
        return found;
    }
    if (readings.fit().ordered()) {
        const Finding finding = classify_over_time(series, baseline);
        found = {finding.fault, finding.stretch};
    } else {
        found.fault = classify_without_order(series, baseline);
    }

    const FaultKind kind = found.fault.kind;
    const bool vague = kind == FaultKind::unclear || kind == FaultKind::noisy || kind == FaultKind::spikes ||
                       (kind == FaultKind::offset && found.fault.uneven);
    if (readings.fit().ordered() && source.traits.faulty > 1) {
        const std::optional<Diagnosis> repeated = as_repeated(series, baseline);
        if (repeated && (repeated->fault.kind == FaultKind::stuck ? repeated->episodes > 1 || kind != FaultKind::stuck
                                                                  : vague && source.traits.noise < 1)) {
            return *repeated;
        }
    }
    const bool no_pattern = kind == FaultKind::unclear && found.fault.doubt != Doubt::too_large &&
                            (found.fault.doubt != Doubt::mixed || !readings.fit().ordered());
    const bool ignoring = vague && source.traits.ignoring == source.traits.worst();
    if ((no_pattern || ignoring) && source.traits.worst() > 0) return {from_trait(source, series, baseline), all};
    return found;
}

}  // namespace orme::review
