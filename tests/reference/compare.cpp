// The tuned `adaptive` against the reference, on random panels. Each runs by itself from the first round on.
//
// They differ in that the library remembers a value to 1/128 of a scale and a step to 9%, stops its search for
// directions early, and carries trust for some rounds. Any of those can tip a source over a threshold a round sooner or
// later, so single rounds may differ by much, and the tolerances are for a share of all rounds and for whole panels.
#include <doctest/doctest.h>

#include "reference/adaptive.hpp"
#include "support/faulty_panel.hpp"

using namespace support;

namespace {

struct Differences {
    Values estimates;  // in sound deviations
    Values panels;     // the root mean square of those, for each panel
    Values trusts;

    void add(const std::vector<Table>& rounds, double deviation, double epsilon, std::size_t window) {
        const auto sources = static_cast<Eigen::Index>(rounds[0].rows);
        const auto dim = static_cast<Eigen::Index>(rounds[0].dim);
        const Client tuned(rounds[0].rows, {{"epsilon", std::to_string(epsilon)}, {"window", std::to_string(window)}});
        reference::Adaptive plain(sources, dim, epsilon, window);
        double squares = 0;
        for (const Table& round : rounds) {
            const Values estimate = tuned.push(round);
            const Eigen::ArrayXd expected =
                plain.push(Eigen::MatrixXd::Map(round.values.data(), dim, sources).transpose());
            for (Eigen::Index j = 0; j < dim; ++j) {
                estimates.push_back(std::abs(estimate.data()[j] - expected[j]) / deviation);
                squares += estimates.back() * estimates.back();
            }
            trusts.push_back((Eigen::ArrayXd::Map(tuned.trust().data(), sources) - plain.trust).abs().maxCoeff());
        }
        panels.push_back(std::sqrt(squares / static_cast<double>(rounds.size() * rounds[0].dim)));
    }
};

double quantile(Values values, double share) {
    REQUIRE(std::ranges::none_of(values, [](double value) { return std::isnan(value); }));
    std::ranges::sort(values);
    return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

void check_tolerances(const Differences& found) {
    CHECK(quantile(found.estimates, 0.9) < 0.002);
    CHECK(quantile(found.estimates, 0.99) < 0.06);
    CHECK(quantile(found.panels, 0.95) < 0.1);
    CHECK(quantile(found.panels, 1) < 0.5);
    CHECK(quantile(found.trusts, 0.95) < 0.05);
}

}  // namespace

TEST_CASE("adaptive follows its reference on sensors with faults, gaps and rounding") {
    Random random(1);
    Differences found;
    for (std::size_t trial = 0; trial < 8 * kFaultNames.size(); ++trial) {
        const std::size_t sources = std::array{3, 4, 5, 7, 9, 12, 16, 22}[random.below(8)];
        const FaultyPanel panel = draw_panel(sources, static_cast<Fault>(trial % kFaultNames.size()), 60, random);
        found.add(panel.rounds, panel.deviation, random.chance(0.5) ? 0.1 : 0.25, random.chance(0.5) ? 24 : 512);
    }
    check_tolerances(found);
}

TEST_CASE("adaptive follows its reference on crowds and long reports with subtle liars") {
    Random random(2);
    Differences found;
    for (std::size_t trial = 0; trial < 12; ++trial) {
        const std::size_t sources = trial % 3 == 0 ? 70 : 10 + random.below(20);
        const std::size_t dim = trial % 3 == 0 ? 2 : 40;
        const std::size_t liars = random.below(sources / 3);
        const double lean = 0.5 + 3 * random.uniform();
        std::vector<Table> rounds;
        while (rounds.size() < 12) {
            for (double& value : rounds.emplace_back(random.round(sources, dim, liars, lean)).values) {
                if (trial % 2 == 0) value += random.exponential() * random.exponential();
                if (trial % 4 == 1 && random.chance(0.05)) value = std::nan("");
            }
        }
        found.add(rounds, 1, 0.2, 512);
    }
    check_tolerances(found);
}

TEST_CASE("adaptive follows its reference on rare events and sparse values") {
    Random random(3);
    Differences found;
    for (std::size_t trial = 0; trial < 16; ++trial) {
        const double rate = 0.05 + 0.3 * random.uniform();
        const double size = trial % 4 < 2 ? 1 : 40 * random.uniform();
        std::vector<Table> rounds(30, Table(10 + random.below(20), trial % 2 == 0 ? 1 : 40));
        for (Table& round : rounds) {
            for (double& value : round.values)
                value = random.chance(rate) ? size * (trial % 8 < 4 ? 1 : random.exponential()) : 0;
        }
        found.add(rounds, size * std::sqrt(rate), 0.1, 512);
    }
    check_tolerances(found);
}
