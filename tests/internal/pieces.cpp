// Small pieces against their definitions.
#include <doctest/doctest.h>

#include <atomic>

#include "base/select.hpp"
#include "core/weights.hpp"
#include "kernels/parallel.hpp"
#include "spectral/passes/spread.hpp"
#include "support/methods.hpp"

using namespace orme;
using support::Random;
using support::Values;

TEST_CASE("weights are capped at the highest level at which the heaviest hold no more than their share") {
    Random random(1);
    for (int trial = 0; trial < 500; ++trial) {
        Values weights(1 + random.below(30));
        for (double& weight : weights) weight = std::ceil(std::exp(3 * random.uniform() * random.normal()));
        std::sort(weights.begin(), weights.end());
        const double epsilon = 0.01 + 0.48 * random.uniform();
        const std::size_t heavy = share_of(epsilon, weights.size());
        const auto holds = [&](double level) {
            double total = 0;
            double heaviest = 0;
            for (std::size_t i = 0; i < weights.size(); ++i) {
                total += std::min(weights[i], level);
                heaviest += i + heavy >= weights.size() ? std::min(weights[i], level) : 0;
            }
            return heaviest <= std::min(2.0 * double(heavy) / double(weights.size()), 0.5) * total * (1 + 1e-13);
        };
        double low = weights.front();
        double high = weights.back();
        for (int step = 0; step < 100; ++step) (holds((low + high) / 2) ? low : high) = (low + high) / 2;

        Values capped = weights;
        Values scratch;
        cap_weights(capped, epsilon, scratch);
        for (std::size_t i = 0; i < weights.size(); ++i) {
            REQUIRE(capped[i] / capped[0] == doctest::Approx(std::min(weights[i], low) / weights[0]));
        }
    }
}

TEST_CASE("a share that is whole but for rounding is not rounded up") {
    CHECK(share_of(0.1, 30) == 3);
    CHECK(share_of(0.07, 100) == 7);
    CHECK(share_of(0.1, 31) == 4);
    CHECK(share_of(1e-300, 5) == 1);
}

TEST_CASE("selection finds the same spread and ties as sorting") {
    Random random(2);
    for (std::size_t count = 1; count < 200; ++count) {
        Values values(count);
        for (double& value : values) value = std::round(random.normal() * (count % 2 == 0 ? 1.1 : 50));
        Values ordered = values;
        std::sort(ordered.begin(), ordered.end());
        const SortedSample<double> sorted(ordered.data(), 1, count);
        Values scratch(count);
        const UnsortedSample unsorted(values, scratch.data());
        const Ranks ranks = ScaleRule(count, 0.1).ranks;
        CHECK(unsorted.median() == sorted.median());
        CHECK(unsorted.distance_to_tie(ranks.tie) == sorted.distance_to_tie(ranks.tie));
        for (const std::size_t rank : {ranks.inner, ranks.outer})
            CHECK(unsorted.distance(rank) == sorted.distance(rank));
    }
}

TEST_CASE("selection from a sample is exact at every place, with ties, and in orders that mislead the sample") {
    Random random(4);
    for (std::size_t trial = 0; trial < 120; ++trial) {
        Values values(2000 + random.below(3000));
        for (double& value : values) value = std::round(random.normal() * (trial % 2 == 0 ? 0.7 : 1e6));
        const std::size_t period = 1 + trial % 40;
        for (std::size_t i = 0; period > 20 && i < values.size(); i += period) values[i] = 1e9;
        Values sorted = values;
        std::sort(sorted.begin(), sorted.end());
        if (trial % 7 == 0) values = sorted;
        Values scratch(values.size());
        const UnsortedSample unsorted(values, scratch.data());
        const SortedSample<double> expected(sorted.data(), 1, sorted.size());
        const std::size_t rank = 1 + random.below(values.size());
        const std::size_t tie = values.size() / 3;
        CHECK(Values{unsorted.median(), unsorted.distance(rank), unsorted.distance_to_tie(tie)} ==
              Values{expected.median(), expected.distance(rank), expected.distance_to_tie(tie)});
        for (const std::size_t high : {std::size_t{1}, 1 + random.below(values.size() - 1), values.size() - 1}) {
            const Neighbours found = select_neighbours(values, high - 1, high);
            CHECK(Values{found.low, found.high} == Values{sorted[high - 1], sorted[high]});
            CHECK(select_value(values, high - 1) == sorted[high - 1]);
        }
    }
}

TEST_CASE("the scale of normal data is its standard deviation") {
    Values values = Random(3).round(50000, 1).values;
    Values scratch(values.size());
    const UnsortedSample sample(values, scratch.data());
    const ScaleRule rule(values.size(), 0.1);
    CHECK(sample.distance(rule.ranks.inner) * rule.inner_factor == doctest::Approx(1).epsilon(0.01));
    CHECK(sample.distance(rule.ranks.outer) * rule.outer_factor == doctest::Approx(1).epsilon(0.01));
}

TEST_CASE("a team runs each task once, and passes on an allocation failure inside one") {
    const Team team(3);
    std::vector<std::atomic<int>> runs(1000);
    team.run(runs.size(), [&](std::size_t task, std::size_t worker) { runs[task] += worker < team.size() ? 1 : 2; });
    CHECK(std::all_of(runs.begin(), runs.end(), [](const std::atomic<int>& count) { return count == 1; }));
    const auto failing = [](std::size_t task, std::size_t) {
        if (task % 100 == 57) throw std::bad_alloc();
    };
    CHECK_THROWS_AS(team.run(runs.size(), failing), std::bad_alloc);
    CHECK(team.sized_for(1000, 1000).size() == 1);
}
