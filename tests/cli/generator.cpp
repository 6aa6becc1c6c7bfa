#include "simulate/generator.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>

using namespace orme::simulation;

TEST_CASE("sound noise has mean 0 and variance near 1") {
    for (const auto& noise : kNoises) {
        Generator generator({.rounds = 1, .sources = 40000, .noise = noise.kind, .attack = Attack::none});
        REQUIRE(generator.next());
        double mean = 0;
        double square = 0;
        for (const double report : generator.reports()) {
            mean += (report - generator.truth()[0]) / 40000;
            square += std::pow(report - generator.truth()[0], 2) / 40000;
        }
        INFO(std::string(noise.name));
        CHECK(std::abs(mean) < 4 * std::sqrt(square / 40000));
        if (noise.kind != Noise::glitches && noise.kind != Noise::binary) CHECK(std::abs(square - 1) < 0.2);
        CHECK_FALSE(generator.next());
    }
}

TEST_CASE("an attack changes every liar's reports and nobody else's") {
    for (const auto& attack : kAttacks) {
        Generator sound({.rounds = 10, .dim = 2, .epsilon = 0.29, .attack = Attack::none});
        Generator attacked({.rounds = 10, .dim = 2, .epsilon = 0.29, .attack = attack.kind, .size = 2});
        std::vector<bool> changed(100);
        while (sound.next() && attacked.next()) {
            for (std::size_t i = 0; i < 200; ++i)
                changed[i / 2] = changed[i / 2] || sound.reports()[i] != attacked.reports()[i];
        }
        CHECK(std::ranges::count(changed, true) == (attack.kind == Attack::none ? 0 : 29));
        for (const std::size_t liar : attacked.liars()) CHECK(changed[liar]);
    }
}

TEST_CASE("binary noise gives only 0 and 1, under every attack") {
    for (const auto& attack : kAttacks) {
        for (Generator generator({.rounds = 5, .noise = Noise::binary, .attack = attack.kind}); generator.next();) {
            CHECK(std::ranges::all_of(generator.reports(), [](double value) { return value == 0 || value == 1; }));
        }
    }
}

TEST_CASE("in the lower-bound instance group i stands at sqrt(T) (1/i, ..., 1/2, 1, 0, ..., 0)") {
    Generator generator({.rounds = 4, .sources = 80, .attack = Attack::lower_bound});
    REQUIRE(generator.liars().size() == 8);
    for (std::size_t round = 1; generator.next(); ++round) {
        for (std::size_t rank = 0; rank < 8; ++rank) {
            const std::size_t group = rank / 2 + 1;
            const double lie = generator.reports()[generator.liars()[rank]] - generator.truth()[0];
            CHECK(lie == doctest::Approx(round <= group ? 2.0 / static_cast<double>(group - round + 1) : 0.0));
        }
    }
}
