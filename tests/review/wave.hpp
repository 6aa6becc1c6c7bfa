// Sources with noise 0.2 about a wave, of which some are spoilt.
#pragma once

#include <cmath>
#include <functional>

#include "support/random.hpp"
#include "support/results.hpp"

namespace support {

inline double wave_at(double round) { return 20 + 5 * std::sin(round / 7); }

// Is given a round, counted from 1 as in sentences, and its sound reports.
using Spoil = std::function<void(double, Table&)>;

inline Table wave_round(Random& random, std::size_t round, std::size_t sources, std::size_t dim, const Spoil& spoil) {
    Table table = random.round(sources, dim);
    for (double& value : table.values) value = wave_at(static_cast<double>(round)) + 0.2 * value;
    if (spoil) spoil(static_cast<double>(round), table);
    return table;
}

inline Reports wave(std::size_t rounds, const Spoil& spoil = {}, std::size_t sources = 9, std::size_t dim = 1) {
    Random random(1);
    Reports reports;
    for (std::size_t round = 1; round <= rounds; ++round)
        reports.add_round(wave_round(random, round, sources, dim, spoil));
    return reports;
}

}  // namespace support
