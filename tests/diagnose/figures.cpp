// The figures and rounds that come with a fault's name, and what the recording keeps.
#include <doctest/doctest.h>

#include "diagnose/run.hpp"
#include "support/random.hpp"

namespace orme::cli::diagnose {
namespace {

using doctest::Approx;

// Nine sources with noise 0.2 about a wave. `spoil` is given the round's label and the first source's first value.
template <class Spoil>
Fault fault_after(std::size_t rounds, Spoil spoil, std::size_t dim = 1) {
    support::Random random(1);
    Run run(dim);
    for (std::size_t round = 1; round <= rounds; ++round) {
        support::Table table = random.round(9, dim);
        for (double& value : table.values) value = 20 + 5 * std::sin(static_cast<double>(round) / 7) + 0.2 * value;
        table(0, 0) = spoil(round, table(0, 0));
        run.push(table);
    }
    const auto faults = run.faults();
    REQUIRE(faults.contains("s0"));
    return faults.at("s0");
}

}  // namespace

TEST_CASE("an offset comes with its size, its column and its first round") {
    const auto shifted = [](std::size_t round, double value) { return round >= 40 ? value + 2.1 : value; };
    CHECK(in_words(fault_after(300, shifted)) == "reads 2.1 high since round 40");
    CHECK(in_words(fault_after(300, shifted, 3)) == "reads 2.1 high in \"x0\" since round 40");
}

TEST_CASE("a glitch does not bend an offset") {
    const auto spoil = [](std::size_t round, double value) { return round == 70 ? 1e300 : value - 3; };
    CHECK(in_words(fault_after(200, spoil)) == "reads 3 low");
}

TEST_CASE("a stuck source's first round is exact, long after that round was dropped") {
    const auto stuck = [](std::size_t round, double value) { return round >= 412 ? 85 : value; };
    CHECK(in_words(fault_after(4000, stuck)) == "stuck at 85 since round 412");
}

TEST_CASE("a drift, a gain, noise and spikes come with their rates") {
    const Fault drift =
        fault_after(200, [](std::size_t round, double value) { return value - 0.02 * static_cast<double>(round); });
    CHECK(drift.kind == FaultKind::drift);
    CHECK(drift.rate / -0.02 == Approx(1).epsilon(0.03));

    CHECK(in_words(fault_after(200, [](std::size_t, double value) { return 1.8 * value + 32; })) ==
          "reads 1.8 times the estimate plus 32");

    support::Random random(2);
    const Fault noisy =
        fault_after(400, [&](std::size_t, double value) { return value + 0.2 * std::sqrt(24.0) * random.normal(); });
    CHECK(noisy.kind == FaultKind::noisy);
    CHECK(noisy.rate == Approx(5).epsilon(0.1));

    CHECK(in_words(fault_after(200, [](std::size_t round, double value) { return round % 5 == 0 ? -127 : value; })) ==
          "spikes to -127 in 20% of its reports");
}

TEST_CASE("slow swings fit no pattern, and are called unclear") {
    const auto swings = [](std::size_t round, double value) {
        return value + 4 * std::sin(static_cast<double>(round) / 3);
    };
    CHECK(fault_after(200, swings).kind == FaultKind::unclear);
}

TEST_CASE("values too far off to measure get no figure") {
    const auto wild = [](std::size_t round, double value) { return (round % 2 == 0 ? 1e306 : -1e306) * value; };
    CHECK(in_words(fault_after(50, wild)) == "unclear: its values are too far off to measure");
}

TEST_CASE("among labels that mostly agree exactly, one who inverts them is said to") {
    support::Random random(3);
    Run run(1);
    for (int round = 0; round < 200; ++round) {
        const bool truth = random.chance(0.4);
        support::Table table(12, 1);
        for (std::size_t row = 0; row < table.rows; ++row) table(row, 0) = truth != (row == 0 || random.chance(0.05));
        run.push(table);
    }
    const Fault fault = run.faults().at("s0");
    CHECK(fault.kind == FaultKind::gain);
    CHECK(fault.rate == Approx(-1).epsilon(0.1));
}

TEST_CASE("the recording stays within its bounds, and spans the run") {
    for (const auto& [rows, dim, rounds] : {std::array<std::size_t, 3>{5, 1, 20000}, {500, 100, 200}}) {
        support::Client estimator(0);
        support::Names names;
        for (std::size_t row = 0; row < rows; ++row) names.push_back(std::to_string(row));
        const support::Table table(rows, dim, 1);
        const support::Values estimate = estimator.push(table, names);
        Round round;
        round.dim = dim;
        round.values = table.values;
        for (const std::string& name : names) round.names.push_back(name.c_str());

        Recording recording(support::Names(dim, "x"), estimator.get());
        for (std::size_t i = 0; i < rounds; ++i) recording.add(round, estimate);
        const auto kept = recording.rounds();
        std::size_t values = 0;
        for (const auto* recorded : kept) values += recorded->values.capacity();
        CHECK(kept.size() <= 2 * Recording::kMostRounds);
        CHECK(values <= 2 * Recording::kMostValues);
        CHECK(kept.front()->number == 0);
        CHECK(kept.back()->number == rounds - 1);
        for (std::size_t i = 1; i < kept.size(); ++i) CHECK(kept[i]->number - kept[i - 1]->number < rounds / 10);
    }
}

}  // namespace orme::cli::diagnose
