// The option combine=reports.
#include <doctest/doctest.h>

#include "support/faulty_panel.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

const OptionList kReports = {{"combine", "reports"}};

// Pushes rounds whose rows `make` fills, at a size that is far larger for a minority. The weights must reproduce each
// estimate, which `verify` then sees.
template <class Make, class Verify>
void under_attack(std::size_t dim, const Make& make, const Verify& verify) {
    Random random(dim);
    for (int trial = 0; trial < 60; ++trial) {
        const std::size_t rows = 3 + random.below(20);
        const std::size_t liars = random.below((rows + 1) / 2);
        const Client client(rows, {{"combine", "reports"},
                                   {"calibrate", trial % 2 == 0 ? "none" : "noise"},
                                   {"epsilon", trial % 5 == 0 ? "0" : "0.1"}});
        for (int round = 0; round < 20; ++round) {
            Table table(rows, dim);
            for (std::size_t row = 0; row < rows; ++row)
                make(&table(row, 0), row < liars ? std::exp(4 * random.uniform()) : 1, random);
            Values reported_weights(rows);
            for (double& weight : reported_weights) weight = 1 + random.exponential();
            const Values estimate = client.push(table, {}, reported_weights);
            const Values weights = client.round_weights();
            Values mixed(dim);
            for (std::size_t i = 0; i < table.values.size(); ++i) mixed[i % dim] += weights[i / dim] * table.values[i];
            REQUIRE(std::ranges::min(weights) >= 0);
            REQUIRE(largest_gap(estimate, mixed) < 1e-10);
            verify(estimate);
        }
    }
}

}  // namespace

TEST_CASE("ordered quantiles stay ordered") {
    const Values estimate =
        Client(4, {{"combine", "reports"}, {"epsilon", "0.2"}}).push({{188, 198}, {187, 198}, {233, 247}, {580, 826}});
    CHECK((estimate[0] <= estimate[1] && estimate[1] < 247));
    const auto quantiles = [](double* row, double size, Random& random) {
        for (std::size_t i = 0; i < 9; ++i) row[i] = std::round(4 * size * random.normal()) / 3;
        std::sort(row, row + 9);
    };
    under_attack(9, quantiles, [](const Values& mixed) { REQUIRE(std::ranges::is_sorted(mixed)); });
}

TEST_CASE("shares still sum to 1, and none is negative") {
    const auto shares = [](double* row, double size, Random& random) {
        for (std::size_t i = 0; i < 40; ++i)
            row[i] = i > 0 && random.chance(0.6) ? 0 : std::exp(size * random.normal() / 4);
        const double total = std::accumulate(row, row + 40, 0.0);
        for (std::size_t i = 0; i < 40; ++i) row[i] /= total;
    };
    under_attack(40, shares, [](const Values& mixed) {
        REQUIRE(std::abs(std::accumulate(mixed.begin(), mixed.end(), 0.0) - 1) < 1e-14);
        REQUIRE(std::ranges::min(mixed) >= 0);
    });
}

TEST_CASE("a mean of covariance matrices stays positive semidefinite") {
    const auto outer_product = [](double* row, double size, Random& random) {
        const double x = size * random.normal();
        const double y = x + 0.05 * random.normal();
        std::ranges::copy(Values{x * x, x * y, x * y, y * y}, row);
    };
    under_attack(4, outer_product, [](const Values& m) {
        REQUIRE((m[1] == m[2] && m[0] >= 0 && m[0] * m[3] >= m[1] * m[2] * (1 - 1e-12)));
    });
}

TEST_CASE("one wild value costs a report all its weight, and chance extremes cost none") {
    for (const bool sparse : {false, true}) {
        Random random(1);
        const Client client(9, kReports);
        for (int round = 0; round < 3; ++round) {
            Table table = random.round(9, 50000);
            for (double& value : table.values) value *= sparse && random.chance(0.8) ? 0 : 1;
            for (std::size_t row = 0; sparse && row < 9; ++row) table(row, 7) = 0;
            for (std::size_t row = 0; row < 9; ++row) table(row, 8) = random.normal();
            table(0, 7 + round) = 1e4;
            CHECK(std::abs(client.push(table)[7 + round]) < 2);
            CHECK(client.warns(ORME_WARN_VALUES_CUT));
            Values weights = client.round_weights();
            CHECK(weights[0] == 0);
            CHECK(std::ranges::count_if(weights, [](double weight) { return weight > 0.1; }) >= 7);
        }
    }
}

TEST_CASE("a report with a missing or unusable value counts as absent") {
    Random random(2);
    const Client partial(8, kReports);
    const Client absent(8, kReports);
    for (std::size_t round = 0; round < 20; ++round) {
        Table table = random.round(8, 5, 1, 3);
        table(round % 8, round % 5) = round % 2 == 0 ? kNan : HUGE_VAL;
        const Values estimate = partial.push(table);
        CHECK(partial.warns(ORME_WARN_INVALID_VALUE) == (round % 2 == 1));
        std::fill_n(&table(round % 8, 0), 5, kNan);
        CHECK(same_bits(absent.push(table), estimate));
        CHECK(same_bits(absent.trust(), partial.trust()));
    }
    const Client client(2, kReports);
    const Bytes before = client.save();
    CHECK(client.try_push({{1, kNan}, {kNan, 2}}) == ORME_ERROR_NO_DATA);
    CHECK(error_mentions("combine=reports"));
    CHECK(client.save() == before);
}

TEST_CASE("whole reports keep the estimate near the sound ones too") {
    Random random(3);
    std::size_t strayed = 0;
    for (std::size_t trial = 0; trial < 260; ++trial) {
        const FaultyPanel panel =
            draw_panel(3 + random.below(8), static_cast<Fault>(trial % kFaultNames.size()), 90, random);
        const Client client(panel.sources(), kReports);
        double worst = 0;
        for (std::size_t round = 0; round < panel.rounds.size(); ++round) {
            const double estimate = client.push(panel.rounds[round])[0];
            if (panel.has_sound_majority(round)) worst = std::max(worst, panel.excess(round, 0, estimate));
        }
        strayed += worst > 3 ? 1 : 0;
    }
    CHECK(strayed <= 260 / 25);
}
