// Inputs of the kinds that have broken other aggregators.
#include <doctest/doctest.h>

#include <limits>

#include "support/methods.hpp"

using namespace support;

namespace {

const OptionList kFifth = {{"epsilon", "0.2"}};

Table five_and(double x, double y) { return {{1, 2}, {1.2, 2.1}, {0.8, 1.9}, {1.1, 1.8}, {0.9, 2.2}, {x, y}}; }

// The column, repeated so often that the round takes the path for long reports.
Table as_long_reports(const Values& column) {
    Table table(column.size(), 70);
    for (std::size_t i = 0; i < table.values.size(); ++i) table.values[i] = column[i / table.dim];
    return table;
}

double estimate_of(const Values& column, const OptionList& options = kFifth) {
    return Client(column.size(), options).push(Table::column(column))[0];
}

}  // namespace

TEST_CASE("a report that is not finite counts as missing and poisons nothing") {
    for (const double bad : {HUGE_VAL, -HUGE_VAL}) {
        const Client client(6, kFifth);
        CHECK(largest_gap(client.push(five_and(kNan, bad)), {1, 2}) < 1e-12);
        CHECK(orme_warnings(client.get()) == ORME_WARN_INVALID_VALUE);
        CHECK(largest_gap(client.push(five_and(1, 2)), {1, 2}) < 1e-12);
        CHECK(orme_warnings(client.get()) == 0);
    }
}

TEST_CASE("a huge report moves nothing") {
    for (const double huge : {1e6, 1e38, 1e300, std::numeric_limits<double>::max()}) {
        CHECK(largest_gap(Client(6, kFifth).push(five_and(huge, -huge)), {1, 2}) < 0.1);
        const Client filter(6, {{"epsilon", "0.2"}, {"method", "filter"}, {"scale", "0.15"}});
        CHECK(largest_gap(filter.push(five_and(huge, -huge)), {1, 2}) < 0.1);
    }
}

TEST_CASE("values at the ends of the range do not overflow") {
    const Values ends = {1.6e308, 1.6e308, 1.6e308, 1.6e308, 1.6e308, -1.6e308};
    CHECK(estimate_of(ends) == 1.6e308);
    CHECK(estimate_of(ends, {{"epsilon", "0"}}) == doctest::Approx(1.6e308 / 6 * 4));
    CHECK(std::abs(estimate_of({1.6e308, -1.6e308, 1.6e308, -1.6e308})) < 1e300);
    CHECK(estimate_of({5e-324, 5e-324, 5e-324}) == 5e-324);
    CHECK(estimate_of({1e-300, 2e-300, 3e-300, 1}) * 1e300 == doctest::Approx(2).epsilon(0.01));

    const Table table = as_long_reports({3e38, 3e38, 3e38, 3e38, 3e38, -3e38});
    const std::vector<float> singles(table.values.begin(), table.values.end());
    const Client client(6, kFifth);
    check(orme_push_round_f32(client.get(), singles.data(), table.rows, table.dim));
    CHECK(client.estimate() == Values(table.dim, 3e38F));
}

TEST_CASE("a round of ties does not turn the next round's sound spread into lies") {
    const Client client(6, kFifth);
    CHECK(client.push(Table::column({7, 7, 7, 7, 7, 90}))[0] == 7);
    CHECK(client.push(Table::column({7, 7, 7, 7, 7, 7}))[0] == 7);
    CHECK(client.push(Table::column({1, 1.2, 0.8, 1.1, 0.9, 1}))[0] == doctest::Approx(1).epsilon(0.02));
    for (const double trust : part_of(client.trust(), 0, 5)) CHECK(trust > 0.9);
}

TEST_CASE("ratings stay inside the reported range") {
    Random random(1);
    for (const std::size_t raters : {2, 3, 7, 40}) {
        const Client client(raters, kFifth);
        for (int round = 0; round < 300; ++round) {
            Table table(raters, 1);
            const std::size_t choices = 1 + random.below(5);
            for (double& rating : table.values) rating = static_cast<double>(1 + random.below(choices));
            REQUIRE(within_reported_range(client.push(table), table));
        }
    }
}

TEST_CASE("rare events read as zero until enough sources have seen one") {
    Random random(2);
    const Client client(1000);
    double sum = 0;
    for (int round = 0; round < 110; ++round) {
        Table table(1000, 1);
        for (double& value : table.values) value = random.chance(0.05) ? 1 : 0;
        const double estimate = client.push(table)[0];
        if (round == 0) CHECK((estimate == 0 && client.warns(ORME_WARN_VALUES_CUT)));
        if (round >= 10) sum += estimate;
    }
    CHECK(std::abs(sum / 100 / 0.05 - 1) < 0.05);
    CHECK_FALSE(client.warns(ORME_WARN_VALUES_CUT));
}

TEST_CASE("a scale lets rare events count from the first round") {
    Values events(100, 0);
    std::fill_n(events.begin(), 5, 1);
    CHECK(estimate_of(events, {{"scale", "0.25"}}) == doctest::Approx(0.05));
}

TEST_CASE("liars who take turns cannot confirm each other's steps") {
    for (const std::size_t at_once : {1, 3, 10}) {
        const Client client(100);
        for (std::size_t round = 0; round < 60; ++round) {
            Table table(100, 1);
            for (std::size_t i = 0; i < at_once; ++i) table((round + i) % 10, 0) = 1e9;
            REQUIRE(client.push(table)[0] == 0);
        }
    }
}

TEST_CASE("stray codes among ratings are cut") {
    Random random(3);
    const Client client(100, kFifth);
    double squares = 0;
    for (int round = 0; round < 200; ++round) {
        Table table(100, 1);
        double clean = 0;
        for (double& cell : table.values) {
            cell = static_cast<double>(1 + random.below(5));
            clean += cell / 100;
            if (random.chance(0.01)) cell = random.chance(0.5) ? 99 : -9999;
        }
        squares += std::pow(client.push(table)[0] - clean, 2);
    }
    CHECK(std::sqrt(squares / 200) < 0.05);
}

TEST_CASE("a coordinate that nobody reports is NaN for that round alone") {
    const Client client(6, kFifth);
    Table table = five_and(1, 2);
    for (std::size_t row = 0; row < 6; ++row) table(row, 1) = kNan;
    CHECK(largest_gap(client.push(table), {1, kNan}) < 1e-12);
    CHECK(client.warns(ORME_WARN_EMPTY_COORDINATE));
    CHECK(std::isnan(client.standard_error()[1]));
    CHECK(largest_gap(client.push(five_and(1, 2)), {1, 2}) < 1e-12);
    CHECK_FALSE(client.warns(ORME_WARN_EMPTY_COORDINATE));
}

TEST_CASE("identical colluders have one trust, wherever they stand") {
    for (const MethodCase& method : spectral_methods()) {
        Random random(4);
        const std::vector<std::size_t> places = random.permutation(100);
        const Client client(100, method.options());
        for (int round = 0; round < 30; ++round) {
            Table table = random.round(100, 2);
            const double lean = 4 * random.sign();
            for (std::size_t i = 0; i < 15; ++i) table(places[i], 0) = table(places[i], 1) = lean;
            client.push(table);
        }
        const Values trust = client.trust();
        CHECK(trust[places[0]] < 0.5);
        for (std::size_t i = 1; i < 15; ++i) CHECK(trust[places[i]] == trust[places[0]]);
    }
}

TEST_CASE("tiny panels give what a person would") {
    for (const auto& [column, right] : {std::pair<Values, double>{{3}, 3}, {{3, 5}, 4}}) {
        const Client client(column.size(), kFifth);
        CHECK(client.push(Table::column(column))[0] == right);
        CHECK(client.warns(ORME_WARN_FEW_REPORTS));
    }
    CHECK(estimate_of({1, 1.1, 50}) == doctest::Approx(1.05).epsilon(0.005));
    const double of_five = estimate_of({20, 21, 23, 22, 400});
    CHECK((of_five > 20 && of_five < 23));
}

TEST_CASE("no more sources than coordinates is no obstacle") {
    Random random(5);
    for (const MethodCase& method : rating_methods()) {
        for (const auto& [rows, dim] : {std::pair<std::size_t, std::size_t>{8, 8}, {3, 10000}, {1, 100}}) {
            const Client client(rows, method.options(kFifth));
            for (int round = 0; round < 3; ++round) {
                const Table table = random.round(rows, dim);
                CHECK(within_reported_range(client.push(table), table));
            }
        }
    }
}

TEST_CASE("two equal camps leave the filter some weight") {
    const Client client(4, {{"method", "filter"}, {"scale", "1"}, {"epsilon", "0.4"}});
    for (int round = 0; round < 5; ++round)
        CHECK(client.push(Table::column({0, 0, 100, 100}))[0] == doctest::Approx(50));
    CHECK(client.warns(ORME_WARN_EPSILON_EXCEEDED));
}

TEST_CASE("large whole numbers keep their last digit") { CHECK(estimate_of({2000000001, 2000000002}) == 2000000001.5); }

TEST_CASE("far more liars than epsilon do bounded harm, with a warning") {
    Random random(6);
    const Client client(100);
    for (int round = 0; round < 20; ++round) {
        Table table = random.round(100, 1);
        for (std::size_t row = 0; row < 30; ++row) table(row, 0) += 1e6;
        CHECK(std::abs(client.push(table)[0]) < 1);
        CHECK(client.warns(ORME_WARN_EPSILON_EXCEEDED));
    }
}

TEST_CASE("a value outside minimum and maximum counts as missing") {
    const OptionList range = {{"epsilon", "0"}, {"minimum", "1"}, {"maximum", "5"}};
    const Client client(5, range);
    CHECK(client.push(as_long_reports({1, 5, 3, 5.0001, 0})) == Values(70, 3));
    CHECK(client.warns(ORME_WARN_INVALID_VALUE));
    CHECK(client.try_push(as_long_reports({9, 9, 9, 9, 9})) == ORME_ERROR_NO_DATA);
    CHECK(error_mentions("minimum and maximum"));

    // 0.1 as a float lies just above 0.1.
    Table table = as_long_reports({0.0625, 0.0625, 0.0625, 0.0625});
    table(0, 40) = 0.1;
    const std::vector<float> singles(table.values.begin(), table.values.end());
    const Client single(4, {{"maximum", "0.1"}});
    check(orme_push_round_f32(single.get(), singles.data(), table.rows, table.dim));
    CHECK(single.warns(ORME_WARN_INVALID_VALUE));
}
