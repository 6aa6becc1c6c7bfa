// Readings with every trouble that a feed meets, and options that make it use all of its state.
#pragma once

#include <limits>

#include "support/feed_client.hpp"
#include "support/random.hpp"

namespace support {

inline OptionList untidy_options() {
    return {{"every", "10"}, {"hold", "25"}, {"expire", "150"}, {"epsilon", "0.2"}, {"window", "16"}, {"angles", "1"}};
}

// Two values each. In each key one source breaks for a while, one's clock jumps, and one stops.
inline std::vector<Reading> untidy_readings(std::uint64_t seed, std::int64_t rounds) {
    Random random(seed);
    std::vector<Reading> readings;
    for (std::int64_t round = 0; round < rounds; ++round) {
        const auto is_in = [&](std::int64_t from, std::int64_t to) {
            return 10 * round >= from * rounds && 10 * round < to * rounds;
        };
        for (const char* key : {"north", "süd"}) {
            for (const std::size_t source : random.permutation(7)) {
                if (random.chance(0.1) || (source == 2 && is_in(3, 8))) continue;
                std::int64_t time = 10 * round + static_cast<std::int64_t>(random.below(10));
                if (source == 1 && is_in(4, 6)) time += 3600;
                if (random.chance(0.03)) time -= static_cast<std::int64_t>(random.below(50));
                Values values = {20 + random.normal() + (source == 0 && is_in(3, 6) ? 60 : 0),
                                 std::fmod(360 + 5 * random.normal(), 360)};
                if (random.chance(0.03)) values[0] = std::numeric_limits<double>::quiet_NaN();
                if (random.chance(0.02)) values[1] = 999;
                const Reading reading{key, std::to_string(source) + "-probe", time, values, source == 3 ? 2.0 : 1.0};
                readings.insert(readings.end(), random.chance(0.05) ? 2 : 1, reading);
            }
        }
    }
    return readings;
}

}  // namespace support
