// With default options, no minority takes the estimate away from the sound reports, and no sound source is blamed.
#include <doctest/doctest.h>

#include "support/faulty_panel.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

bool between(double value, double low, double high) { return value >= low && value <= high; }
bool all_trusted(const Client& client) { return std::ranges::min(client.trust()) > 0.5; }

}  // namespace

TEST_CASE("whatever ordinary fault a minority has, every estimate is near the sound reports") {
    Random random(1);
    constexpr std::size_t trials = 780;
    std::size_t strayed = 0;
    for (std::size_t trial = 0; trial < trials; ++trial) {
        const std::size_t sources = std::array{3, 4, 5, 6, 7, 9, 15}[random.below(7)];
        const FaultyPanel panel = draw_panel(sources, static_cast<Fault>(trial % kFaultNames.size()), 120, random);
        INFO(trial, ": ", panel.label);
        const Client client(sources);
        double worst = 0;
        // Where gaps leave the broken in the majority for long, they are no minority.
        for (std::size_t round = 0, outvoted = 0; round < panel.rounds.size() && outvoted <= 10; ++round) {
            const Values estimate = client.push(panel.rounds[round]);
            outvoted += panel.has_sound_majority(round) ? 0 : 1;
            for (std::size_t i = 0; panel.has_sound_majority(round) && i < estimate.size(); ++i) {
                const auto [low, high] = std::ranges::minmax(panel.reports(round, i, true));
                const double excess = panel.excess(round, i, estimate[i]);
                REQUIRE(excess < 4 + 2 * (high - low) / panel.deviation);
                worst = std::max(worst, excess);
            }
        }
        strayed += worst > 3 ? 1 : 0;
    }
    CHECK(strayed < trials / 50);
}

TEST_CASE("sound sources that were outvoted for a while are heard again when the trusted ones split") {
    const Client client(5);
    for (int round = 0; round < 40; ++round) client.push(Table::column({66.2, 65.9, 67.8, 66.1, 65.5}));
    for (int round = 0; round < 3; ++round) client.push(Table::column({-127, -127, 67.8, kNan, kNan}));
    for (int round = 0; round < 3; ++round) client.push(Table::column({-127, -127, kNan, kNan, 65.5}));
    CHECK(between(client.push(Table::column({-127, kNan, 67.8, 66.1, 65.5}))[0], 65.5, 67.8));
}

TEST_CASE("a second fault is not averaged in when one of three is already distrusted") {
    const Client client(3);
    for (int round = 0; round < 12; ++round) {
        const Values column = round >= 8       ? Values{-127, 20.1, 21.5}
                              : round % 2 == 0 ? Values{20.1, 20, 21.5}
                                               : Values{20, 20.1, 21.5};
        CHECK(between(client.push(Table::column(column))[0], 20, 21.5));
    }
}

TEST_CASE("a few equal sources all stay trusted") {
    for (const auto& [sources, dim, rounds] :
         {std::tuple<std::size_t, std::size_t, std::size_t>{3, 1, 600}, {10, 20000, 2}}) {
        int clean_runs = 0;
        for (std::uint64_t seed = 0; seed < 20; ++seed) {
            Random random(seed);
            const Client client(sources);
            for (std::size_t round = 0; round < rounds; ++round) client.push(random.round(sources, dim));
            clean_runs += all_trusted(client) ? 1 : 0;
        }
        CHECK(clean_runs >= 19);
    }
}

TEST_CASE("sensors that die together cannot vouch for each other") {
    for (const double dead : {0.0, -9999.0}) {
        for (const int onset : {0, 1, 40}) {
            Random random(2);
            const Client client(8);
            for (int round = 0; round < 100; ++round) {
                Table table = random.round(8, 1);
                for (double& value : table.values) value += 200;
                if (round >= onset) std::fill_n(table.values.begin(), 3, dead);
                const auto [low, high] =
                    std::ranges::minmax(part_of(table.values, round >= onset ? 3 : 0, round >= onset ? 5 : 8));
                REQUIRE(between(client.push(table)[0], low, high));
            }
        }
    }
}

TEST_CASE("liars among tied sources move nothing, whether they stay away or come and go") {
    for (const std::size_t liars : {1, 2}) {
        for (const std::size_t period : {1, 2, 3, 7}) {
            const Client client(5);
            for (std::size_t round = 0; round < 200; ++round) {
                Table table(5, 1, 21);
                for (std::size_t liar = 0; liar < liars; ++liar)
                    table(liar, 0) = (round + liar) % period == 0 ? 85 : 21;
                REQUIRE(client.push(table)[0] == 21);
            }
        }
    }
}

TEST_CASE("a change of unit by everyone is followed at once, and blames nobody") {
    for (const double factor : {1e-3, 1e3}) {
        Random random(3);
        const Client client(5);
        for (int round = 0; round < 120; ++round) {
            const double unit = round < 60 ? 1 : factor;
            Table table = random.round(5, 1);
            table(0, 0) += round >= 60 ? 100 : 0;
            for (double& value : table.values) value = (value + 20) * unit;
            REQUIRE(std::abs(client.push(table)[0] / unit - 20) < 2.5);
        }
        CHECK(std::ranges::min(part_of(client.trust(), 1, 4)) > 0.5);
    }
}

TEST_CASE("an honest cluster is overruled with a warning, unless the safeguard is off") {
    Random random(4);
    const Client guarded(100);
    const Client open(100, {{"safeguard", "false"}, {"epsilon", "0.02"}});
    for (int round = 0; round < 30; ++round) {
        Table table = random.round(100, 1);
        for (std::size_t row = 0; row < 35; ++row) table(row, 0) += 12;
        const double mean = std::accumulate(table.values.begin(), table.values.end(), 0.0) / 100;
        const double kept = guarded.push(table)[0];
        const double averaged = open.push(table)[0];
        if (round < 5) continue;
        CHECK((std::abs(kept) < 0.5 && guarded.warns(ORME_WARN_EPSILON_EXCEEDED)));
        CHECK(std::abs(averaged - mean) < 0.5);
    }
}

TEST_CASE("the leash on skewed values warns, and a scale lets it out") {
    Random random(5);
    const Client plain(400);
    const Client scaled(400, {{"scale", "100"}});
    double mean = 0;
    for (int round = 0; round < 30; ++round) {
        Table table(400, 1);
        for (double& value : table.values) value = std::exp(1.5 * random.normal());
        mean = std::accumulate(table.values.begin(), table.values.end(), 0.0) / 400;
        plain.push(table);
        CHECK(scaled.push(table)[0] == doctest::Approx(mean));
    }
    CHECK((plain.estimate()[0] < 0.9 * mean && plain.warns(ORME_WARN_VALUES_CUT)));
    CHECK(orme_warnings(scaled.get()) == 0);
}
