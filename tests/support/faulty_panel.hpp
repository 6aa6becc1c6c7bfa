// Ordinary sensors that follow a moving signal, of which a minority break in an ordinary way.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "support/random.hpp"

namespace support {

enum class Fault : std::uint8_t {
    none,
    zero,
    error_code,
    frozen,
    offset,
    drift,
    noise,
    spikes,
    other_unit,
    lag,
    flapping,
    swapped_sign,
    coarse
};
constexpr std::array kFaultNames = {"none",   "sends 0",     "sends -127",     "freezes",      "reads high",
                                    "drifts", "turns noisy", "spikes",         "changes unit", "lags",
                                    "flaps",  "swaps sign",  "rounds coarsely"};

struct FaultyPanel {
    std::string label;
    std::size_t broken = 0;  // the first sources, from round `onset`
    std::size_t onset = 0;
    double deviation = 0;  // of a sound report from the truth
    std::vector<Table> rounds;
    std::vector<Values> truths;  // the signal, plus the sound sources' mean offset

    std::size_t sources() const { return rounds[0].rows; }
    std::size_t broken_in(std::size_t round) const { return round < onset ? 0 : broken; }

    // The sound or the broken sources' values that are there.
    Values reports(std::size_t round, std::size_t column, bool sound) const {
        Values values;
        for (std::size_t row = 0; row < sources(); ++row) {
            const double value = rounds[round](row, column);
            if ((row >= broken_in(round)) == sound && !std::isnan(value)) values.push_back(value);
        }
        return values;
    }
    bool has_sound_majority(std::size_t round) const {
        return reports(round, 0, true).size() > reports(round, 0, false).size();
    }
    // How far a value lies outside the sound reports, in deviations.
    double excess(std::size_t round, std::size_t column, double value) const {
        const auto [low, high] = std::ranges::minmax(reports(round, column, true));
        return std::max({0.0, low - value, value - high}) / deviation;
    }
};

inline void break_sources(FaultyPanel& panel, Fault fault, Random& random) {
    const std::vector<Table> sound = panel.rounds;
    const double size = panel.deviation * std::array{5.0, 12.0, 40.0}[random.below(3)];
    const std::size_t period = 1 + random.below(12);
    for (std::size_t round = panel.onset; round < sound.size(); ++round) {
        for (std::size_t i = 0; i < panel.broken * sound[0].dim; ++i) {
            double& value = panel.rounds[round].values[i];
            switch (fault) {
                case Fault::none:
                    break;
                case Fault::zero:
                    value = 0;
                    break;
                case Fault::error_code:
                    value = -127;
                    break;
                case Fault::frozen:
                    value = sound[panel.onset].values[i];
                    break;
                case Fault::offset:
                    value += size;
                    break;
                case Fault::drift:
                    value += size * static_cast<double>(round - panel.onset) / 100;
                    break;
                case Fault::noise:
                    value += size * random.normal();
                    break;
                case Fault::spikes:
                    value += random.chance(0.12) ? 3 * size : 0;
                    break;
                case Fault::other_unit:
                    value += 273.15;
                    break;
                case Fault::lag:
                    value = sound[round - std::min(round, period + 1)].values[i];
                    break;
                case Fault::flapping:
                    value = round / period % 2 == 0 ? -127 : value;
                    break;
                case Fault::swapped_sign:
                    value = -value;
                    break;
                case Fault::coarse:
                    value = size * std::round(value / size);
                    break;
            }
        }
    }
}

// Some sources are away for a round now and then, or for a long stretch. The last is always there.
inline void leave_gaps(FaultyPanel& panel, Random& random) {
    const bool stretches = random.chance(0.5);
    for (std::size_t row = 0; row + 1 < panel.sources(); ++row) {
        bool away = false;
        for (Table& table : panel.rounds) {
            away = random.chance(stretches ? (away ? 0.97 : 0.01) : 0.12);
            if (away) std::fill_n(&table(row, 0), table.dim, std::nan(""));
        }
    }
}

inline FaultyPanel draw_panel(std::size_t sources, Fault fault, std::size_t rounds, Random& random) {
    FaultyPanel panel;
    const std::size_t dim = random.chance(0.25) ? 2 : 1;
    const double variety = std::array{0.0, 0.7, 2.0}[random.below(3)];    // of the sources' offsets
    const double step = std::array{0.0, 0.0, 0.5, 2.5}[random.below(4)];  // to which readings are rounded
    const double swing = random.chance(0.5) ? 8 : 30;
    const double day = random.chance(0.5) ? 30 : 170;
    const bool heavy_tails = random.chance(0.3);
    panel.broken = fault == Fault::none ? 0 : 1 + random.below(random.chance(0.5) ? 1 : (sources - 1) / 2);
    panel.onset = random.chance(0.5) ? 0 : rounds / 3;
    panel.deviation = std::sqrt(1 + variety * variety + step * step / 12);

    const Table offsets = random.round(sources, dim);
    for (std::size_t round = 0; round < rounds; ++round) {
        Table& table = panel.rounds.emplace_back(sources, dim);
        Values& truth = panel.truths.emplace_back(dim);
        const std::size_t broken = panel.broken_in(round);
        for (std::size_t column = 0; column < dim; ++column) {
            const double signal = 60 + swing * std::sin(2 * std::numbers::pi * static_cast<double>(round) / day +
                                                        static_cast<double>(column));
            for (std::size_t row = 0; row < sources; ++row) {
                const double level = signal + variety * offsets(row, column);
                const double noise =
                    heavy_tails ? random.sign() * random.exponential() / std::sqrt(2) : random.normal();
                table(row, column) = level + noise;
                if (row >= broken) truth[column] += level / static_cast<double>(sources - broken);
            }
        }
    }
    break_sources(panel, fault, random);
    for (Table& table : panel.rounds) {
        for (double& value : table.values) value = step > 0 ? step * std::round(value / step) : value;
    }
    const bool gaps = random.chance(0.4);
    if (gaps) leave_gaps(panel, random);
    panel.label = std::to_string(panel.broken) + " of " + std::to_string(sources) + " " +
                  kFaultNames[static_cast<std::size_t>(fault)] + " from " + std::to_string(panel.onset) + ", offsets " +
                  std::to_string(variety) + ", step " + std::to_string(step) + (gaps ? ", gaps" : "");
    return panel;
}

}  // namespace support
