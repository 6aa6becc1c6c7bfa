// The option `calibrate`.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

// Each source reads its offset, plus normal noise of its deviation, around a level that wanders.
Table readings(const Values& offsets, const Values& deviations, double level, Random& random) {
    Table table(offsets.size(), 1);
    for (std::size_t i = 0; i < table.rows; ++i) table(i, 0) = level + offsets[i] + deviations[i] * random.normal();
    return table;
}

const Values kOffsets = {-1.5, -1, -0.5, 0, 0.5, 1, 1.5};

}  // namespace

TEST_CASE("offsets are learnt in any unit, and the estimate stays put when the highest sources drop out") {
    for (const char* epsilon : {"0.1", "0"}) {
        for (const double unit : {1.0, 1e-200, 1e200}) {
            INFO(std::string(epsilon), " ", unit);
            Random random(1);
            const Client client(7, {{"calibrate", "offset"}, {"epsilon", epsilon}});
            const auto push = [&](double level, std::size_t absent) {
                Table table = readings(kOffsets, Values(7, 0.1), level, random);
                for (std::size_t i = 0; i < 7; ++i) table(i, 0) = i + absent < 7 ? table(i, 0) * unit : kNan;
                return client.push(table)[0] / unit;
            };
            for (int round = 0; round < 100; ++round) push(round, 0);
            Values offsets = client.offsets().values;
            for (double& offset : offsets) offset /= unit;
            CHECK(largest_gap(offsets, kOffsets) < 0.04);
            CHECK(std::abs(std::accumulate(offsets.begin(), offsets.end(), 0.0)) < 1e-9);
            for (const std::size_t absent : {1, 3, 5, 6}) CHECK(std::abs(push(20, absent) - 20) < 0.3);
        }
    }
}

TEST_CASE("equal sources get next to no offset, and a distrusted one gets its own in full") {
    Random random(2);
    const Client client(8, {{"calibrate", "both"}});
    for (int round = 0; round < 300; ++round)
        client.push(readings({25, 0, 0, 0, 0, 0, 0, 0}, Values(8, 1), round, random));
    CHECK(client.trust()[0] < 0.5);
    CHECK(largest_gap(client.offsets().values, {25, 0, 0, 0, 0, 0, 0, 0}) < 0.2);
    CHECK(std::abs(client.noise()[0] - 1) < 0.2);
}

TEST_CASE("a wild first report, or a later one, leaves no lasting offset") {
    Random random(3);
    const Client client(7, {{"calibrate", "offset"}});
    for (int round = 0; round < 200; ++round) {
        Table table = readings(kOffsets, Values(7, 0.3), 50, random);
        if (round % 90 == 0) table(2, 0) = -9999;
        CHECK(std::abs(client.push(table)[0] - 50) < 0.6);
    }
    CHECK(largest_gap(client.offsets().values, kOffsets) < 0.25);
}

TEST_CASE("offsets keep their source and coordinate while sources come and go and rounds widen") {
    const Client client(0, {{"calibrate", "offset"}});
    for (int round = 0; round < 30; ++round) client.push({{9}, {10}, {11}, {10}}, {"low", "gone", "high", "even"});
    check(orme_forget_source(client.get(), "gone"));
    for (int round = 0; round < 2; ++round)
        client.push({{10, 5}, {10, 5}, {9, 5}, {11, 5}}, {"even", "new", "low", "high"});
    CHECK(largest_gap(client.offsets().values, {-1, 0, 1, 0, 0, 0, 0, 0}) < 0.01);
}

TEST_CASE("long rounds of floats learn the offsets that doubles do, through widening, gaps and restarts") {
    Random random(7);
    const OptionList options = {{"calibrate", "both"}, {"window", "16"}};
    const Client doubles(7, options);
    const Client floats(7, options);
    Client restarted(7, options);
    for (std::size_t round = 0; round < 12; ++round) {
        Table table = random.round(7, round < 3 ? 45 : round < 6 ? 1024 : 1101);
        for (std::size_t i = 0; i < table.values.size(); ++i) {
            const bool absent = random.chance(0.05) || (round > 8 && i / table.dim == 6);
            const double fault = round < 4 && i < table.dim ? 500 : 0;
            table.values[i] =
                absent ? kNan : static_cast<float>(0.2 * table.values[i] + kOffsets[i / table.dim] + fault);
        }
        doubles.push(table);
        restarted = Client::load(restarted.save());
        const std::vector<float> values(table.values.begin(), table.values.end());
        check(orme_push_round_f32(floats.get(), values.data(), table.rows, table.dim));
        check(orme_push_round_f32(restarted.get(), values.data(), table.rows, table.dim));
    }
    CHECK(restarted.save() == floats.save());
    CHECK(largest_gap(floats.offsets().values, doubles.offsets().values) < 0.01);
    for (const std::size_t column : {0, 44, 45, 1023, 1024, 1100})
        CHECK(std::abs(floats.offsets()(5, column) - floats.offsets()(1, column) - 2) < 0.6);
}

TEST_CASE("noise is each source's deviation over the typical one's, and the quiet get more weight") {
    const Values deviations = {0.7, 1, 1, 1, 1.6};
    for (const char* kind : {"noise", "both"}) {
        Random random(4);
        const Values offsets = std::string(kind) == "both" ? Values{1, -1, 0.5, 0, -0.5} : Values(5);
        const Client client(6, {{"calibrate", kind}, {"window", "4000"}});
        for (int round = 0; round < 2000; ++round) {
            Table table = readings(offsets, deviations, round, random);
            table.values.push_back(kNan);
            client.push(Table::column(table.values));
        }
        CHECK(largest_gap(client.noise(), {0.7, 1, 1, 1, 1.6, kNan}) < 0.16);
        client.push(Table::column({0.1, 0.2, 0.3, 0.4, 0.5, kNan}));
        const Values weights = client.round_weights();
        CHECK((weights[0] > 1.4 * weights[1] && weights[4] < 0.6 * weights[1]));
    }
}

TEST_CASE("weighing by noise beats the plain mean of unequal sources") {
    Random random(5);
    const Client client(20, {{"calibrate", "noise"}});
    double ours = 0;
    double plain = 0;
    for (int round = 0; round < 5; ++round) {
        Table table = random.round(20, 500);
        for (std::size_t i = 0; i < table.values.size(); ++i) table.values[i] *= i / 500 % 2 == 0 ? 0.6 : 1.3;
        const Values estimate = client.push(table);
        for (std::size_t column = 0; column < 500; ++column) {
            const Values values = slice_of(table, column, 1).values;
            ours += estimate[column] * estimate[column];
            plain += std::pow(std::accumulate(values.begin(), values.end(), 0.0) / 20, 2);
        }
    }
    CHECK(ours < 0.7 * plain);
}

TEST_CASE("say that was earned by being quiet is capped, with source weights too, and lost on turning loud") {
    Random random(6);
    const Client client(30, {{"calibrate", "noise"}});
    Values weights(30, 1);
    std::fill_n(weights.begin(), 3, 1.5);
    const auto liars_share = [&](double lean) {
        Table table = random.round(30, 1);
        std::fill_n(table.values.begin(), 3, lean + std::accumulate(&table.values[3], &table.values[29] + 1, 0.0) / 27);
        client.push(table, {}, weights);
        return 3 * client.round_weights()[0];
    };
    for (int round = 0; round < 200; ++round) liars_share(0);
    CHECK(liars_share(0) == doctest::Approx(0.2));
    for (int round = 0; round < 4; ++round) liars_share(1.5);
    CHECK(liars_share(1.5) < 3 * 1.5 / 31.5);  // what their source weights alone would give
}

TEST_CASE("calibration is refused clearly where it cannot work") {
    CHECK(create_status(3, {{"calibrate", "yes"}}) == ORME_ERROR_ARGUMENT);
    CHECK(create_status(3, {{"calibrate", "noise"}, {"method", "filter"}, {"scale", "1"}}) == ORME_ERROR_ARGUMENT);
    CHECK(create_status(3, {{"calibrate", "both"}, {"combine", "reports"}}) == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("cannot go with calibrate=both"));

    Values out(3);
    const Client client(3, {{"calibrate", "offset"}});
    CHECK(orme_source_offsets(client.get(), out.data(), 3, 1) == ORME_ERROR_NO_DATA);
    client.push(Table::column({1, 2, 3}));
    CHECK(orme_source_offsets(client.get(), out.data(), 1, 3) == ORME_ERROR_SHAPE);
    CHECK(orme_source_noise(client.get(), out.data(), 3) == ORME_ERROR_UNSUPPORTED);
    CHECK(error_mentions("calibrate=noise"));

    const Bytes before = client.save();
    CHECK(orme_push_strided(client.get(), out.data(), ORME_F64, 3, ORME_MAX_OFFSETS / 2, 0, 0, nullptr, nullptr) ==
          ORME_ERROR_LIMIT);
    CHECK(client.save() == before);
}

TEST_CASE("offsets that were learnt at a high level are not carried to a low one") {
    Random random(12);
    for (const bool dark : {false, true}) {
        const Client client(7, {{"calibrate", "offset"}});
        double squares = 0;
        for (int round = 0; round < 600; ++round) {
            const double wave = std::sin(round / 40.0);
            const double level = dark ? std::max(0.0, 1000 * wave) : std::pow(10, 1.5 + 1.5 * wave);
            Table table(7, 1, kNan);
            Values sent;
            for (std::size_t row = 0; row < 7; ++row) {
                if (row % 3 != 0 && random.chance(0.3)) continue;
                sent.push_back(table(row, 0) =
                                   level * (0.97 + 0.01 * static_cast<double>(row) + 0.005 * random.normal()));
            }
            const double estimate = client.push(table)[0];
            const auto [low, high] = std::ranges::minmax(sent);
            REQUIRE(std::max(low - estimate, estimate - high) <= high - low);
            squares += level > 0 ? std::pow(estimate / level - 1, 2) : 0;
        }
        CHECK(std::sqrt(squares / 600) < 0.015);
    }
}
