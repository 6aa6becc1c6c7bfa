// With default options, no minority takes the estimate away from the sound reports, and no sound source is blamed.
#include <doctest/doctest.h>

#include "support/faulty_panel.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

bool between(double value, double low, double high) { return value >= low && value <= high; }
bool all_trusted(const Client& client) { return std::ranges::min(client.trust()) > 0.5; }

// How many of their own ranges the estimate may lie outside the sound values.
double stated_bound(std::size_t sources, std::size_t dim) {
    const auto n = static_cast<double>(sources);
    return 1 + std::max(2.3, 91 / (n * n)) * (1 + std::log(static_cast<double>(dim)) / 2) * (n >= 50 ? 3 : 1);
}

// It changes its plan every few rounds. The sound sources help it: their spread changes, and some go astray for a
// while, which leaves a wrong usual scale and a wrong distrust.
class Adversary {
public:
    Table round(std::size_t sources, std::size_t bad, std::size_t dim, Random& random) {
        if (random.chance(0.15)) {
            plan_ = random.below(6);
            size_ = std::exp(3 * random.exponential());
            spread_ = random.chance(0.2) ? 100 : 1;
            astray_ = random.chance(0.3) ? 1 + random.below(1 + sources / 8) : 0;
        }
        size_ *= 1.2;
        Table table = random.round(sources, dim);
        for (std::size_t i = 0; i < table.values.size(); ++i) {
            const std::size_t row = i / dim;
            const double noise = table.values[i] * spread_;
            const std::array<double, 6> lies = {noise,
                                                size_,
                                                size_ * random.uniform(),
                                                row % 2 == 0 ? size_ : -size_,
                                                2 + 0.01 * noise,
                                                row % 4 == 0 ? noise : size_ + noise};
            table.values[i] = row < bad ? lies[plan_] : noise + (row + astray_ >= sources ? 30 : 0);
        }
        return table;
    }

private:
    std::size_t plan_ = 0;
    double size_ = 1;
    double spread_ = 1;
    std::size_t astray_ = 0;
};

}  // namespace

TEST_CASE("whatever a minority sends, the estimate keeps the bound of docs/methods.md") {
    Random random(6);
    double nearest = 0;  // to the bound
    int broken_without_safeguard = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const std::size_t sources = std::array{3, 4, 5, 6, 7, 9, 12, 21, 33, 61}[random.below(10)];
        const std::size_t bad = random.chance(0.6) ? (sources - 1) / 2 : 1 + random.below((sources - 1) / 2);
        const std::size_t dim = random.chance(0.8) ? 1 : 3;
        const std::string epsilon = std::array{"0.01", "0.1", "0.25", "0.45"}[random.below(4)];
        const Client client(sources, {{"epsilon", epsilon}});
        const Client open(sources, {{"epsilon", epsilon}, {"safeguard", "false"}});
        const double bound = stated_bound(sources, dim);
        Adversary adversary;
        for (int round = 0; round < 60; ++round) {
            INFO("trial ", trial, ", round ", round);
            const Table table = adversary.round(sources, bad, dim, random);
            const Values estimate = client.push(table);
            const double unguarded = open.push(table)[0];
            for (std::size_t column = 0; column < dim; ++column) {
                const auto [low, high] =
                    std::ranges::minmax(part_of(slice_of(table, column, 1).values, bad, sources - bad));
                const double ranges = std::max(low - estimate[column], estimate[column] - high) / (high - low);
                REQUIRE(ranges <= bound);
                nearest = std::max(nearest, ranges / bound);
                broken_without_safeguard += column == 0 && unguarded - high > bound * (high - low) ? 1 : 0;
            }
        }
    }
    CHECK(nearest > 0.5);
    CHECK(broken_without_safeguard > 100);
}

TEST_CASE("whatever ordinary fault a minority has, every estimate is near the sound reports") {
    Random random(1);
    std::array<double, kFaultNames.size()> worst{};
    std::size_t rounds = 0;
    std::size_t strayed = 0;
    for (std::size_t trial = 0; trial < 780; ++trial) {
        const std::size_t sources = std::array{3, 4, 5, 6, 7, 9, 15}[random.below(7)];
        const std::size_t fault = trial % kFaultNames.size();
        const FaultyPanel panel = draw_panel(sources, static_cast<Fault>(fault), 120, random);
        const Client client(sources);
        // Where gaps leave the broken in the majority for long, they are no minority.
        for (std::size_t round = 0, outvoted = 0; round < panel.rounds.size() && outvoted <= 10; ++round) {
            const Values estimate = client.push(panel.rounds[round]);
            outvoted += panel.has_sound_majority(round) ? 0 : 1;
            for (std::size_t i = 0; panel.has_sound_majority(round) && i < estimate.size(); ++i) {
                const double excess = panel.excess(round, i, estimate[i]);
                worst[fault] = std::max(worst[fault], excess);
                strayed += excess > 1 ? 1 : 0;
                ++rounds;
            }
        }
    }
    CHECK(std::ranges::max(worst) < 6);
    CHECK(strayed < rounds / 300);
    for (const Fault plainly_apart : {Fault::none, Fault::error_code, Fault::other_unit, Fault::swapped_sign})
        CHECK(worst[static_cast<std::size_t>(plainly_apart)] == 0);
}

TEST_CASE("when nearly half of the sources die, the estimate stays among the living") {
    for (const auto& [sources, dead] : {std::pair<std::size_t, std::size_t>{22, 10}, {22, 7}, {51, 25}, {4200, 2000}}) {
        for (const bool gaps : {false, true}) {
            Random random(sources);
            const Client client(sources + 1);
            const int rounds = sources > 100 ? 6 : 200;
            for (int round = 0; round < rounds; ++round) {
                Table table(sources + 1, 2);
                for (double& value : table.values) value = 600 + 400 * random.uniform();
                if (gaps) table(sources, 0) = kNan;
                const double lowest = std::ranges::min(part_of(slice_of(table, 0, 1).values, dead, sources - dead));
                if (round >= rounds / 2) std::fill_n(table.values.begin(), 2 * dead, 0);
                REQUIRE(client.push(table)[0] > lowest - 1e-9);
            }
        }
    }
}

TEST_CASE("two dead sources of five lose their hold on the estimate") {
    Random random(7);
    const Client client(5);
    double sum = 0;
    for (int round = 0; round < 200; ++round) {
        Table table(5, 1);
        for (std::size_t row = round < 100 ? 0 : 2; row < 5; ++row) table(row, 0) = 700 + 200 * random.uniform();
        const double estimate = client.push(table)[0];
        REQUIRE(estimate > 670);
        sum += round >= 100 ? estimate : 0;
    }
    CHECK(sum / 100 > 780);
}

TEST_CASE("sound sources that were outvoted for a while are heard again when the trusted ones split") {
    const Client client(5);
    for (int round = 0; round < 10; ++round) client.push(Table::column({66.2, 65.9, 67.8, 66.1, 65.5}));
    for (int round = 0; round < 3; ++round) client.push(Table::column({-127, -127, 67.8, kNan, kNan}));
    for (int round = 0; round < 3; ++round) client.push(Table::column({-127, -127, kNan, kNan, 65.5}));
    REQUIRE((client.trust()[2] < 0.5 && client.trust()[4] < 0.5));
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
        CHECK(clean_runs == 20);
    }
}

TEST_CASE("sensors that die together cannot confirm each other's step") {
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

TEST_CASE("a sound cluster is overruled with a warning, unless the safeguard is off") {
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

TEST_CASE("the shift limit on skewed values warns, and a scale lets it out") {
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

TEST_CASE("a gap that chance makes among twenty sound sources seldom costs one its trust") {
    int rounds_with_distrust = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Random random(seed);
        const Client client(20, {{"epsilon", "0.2"}});
        for (int round = 0; round < 30; ++round) {
            client.push(random.round(20, 3));
            const Values trust = client.trust();
            rounds_with_distrust += *std::min_element(trust.begin(), trust.end()) < 0.5 ? 1 : 0;
        }
    }
    CHECK(rounds_with_distrust < 90);  // of 3,000
}
