// What the default method says of a round: cut values, the safeguard's shift, two camps, and its warnings.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

const OptionList kExplain = {{"explain", "true"}};

// A column of one of the two tables.
Values column_of(const Client& client, orme_status (*call)(const orme_estimator*, orme_table**), const char* name) {
    orme_table* made = nullptr;
    check(call(client.get(), &made));
    const std::unique_ptr<orme_table, decltype(&orme_table_destroy)> table(made, orme_table_destroy);
    Values numbers(orme_table_rows(made));
    std::vector<std::int64_t> integers(numbers.size());
    if (orme_table_numbers(made, name, numbers.data(), numbers.size()) == ORME_OK) return numbers;
    check(orme_table_integers(made, name, integers.data(), integers.size()));
    return {integers.begin(), integers.end()};
}
Values cuts(const Client& client, const char* name) { return column_of(client, orme_cut_values, name); }
Values camps(const Client& client, const char* name) { return column_of(client, orme_camps, name); }

Values shifts(const Client& client) {
    Values values(orme_dim(client.get()));
    check(orme_safeguard_shift(client.get(), values.data(), values.size()));
    return values;
}

template <class Draw>
int rounds_with(unsigned warning, int rounds, std::size_t sources, std::size_t dim, const Draw& draw) {
    const Client client(sources);
    int count = 0;
    for (int round = 0; round < rounds; ++round) {
        Table table(sources, dim);
        for (std::size_t i = 0; i < table.values.size(); ++i) table.values[i] = draw(round, i / dim, i % dim);
        client.push(table);
        count += client.warns(warning) ? 1 : 0;
    }
    return count;
}

}  // namespace

TEST_CASE("the first example of docs/methods.md") {
    const Client client(3, kExplain);
    CHECK(client.push(Table::column({20.1, 21.5, -127}))[0] == doctest::Approx(20.8));
    CHECK(cuts(client, "value") == Values{-127});
    CHECK(cuts(client, "share") == Values{0});
    CHECK(shifts(client) == Values{0});
    CHECK(client.trust() == Values{1, 1, 0});
    // With its trust gone, the third sensor no longer counts even when it comes near.
    CHECK(client.push(Table::column({20.1, 21.5, 23}))[0] == doctest::Approx(20.8));
}

TEST_CASE("the cut values and their shares give back each source's weight in the round") {
    Random random(1);
    const Client client(12, kExplain);
    const Client silent(12);
    std::size_t partly = 0;
    for (int round = 0; round < 20; ++round) {
        Table table = random.round(12, 70);
        for (double& value : table.values) value *= random.chance(0.02) ? 10 : 1;
        REQUIRE(same_bits(client.push(table), silent.push(table)));
        if (std::ranges::min(client.round_weights()) < 0.05) continue;  // a source lost its weight
        Table shares(12, 70, 1);
        const Values sources = cuts(client, "source");
        const Values columns = cuts(client, "coordinate");
        for (std::size_t i = 0; i < sources.size(); ++i) {
            const auto row = static_cast<std::size_t>(sources[i]);
            const auto column = static_cast<std::size_t>(columns[i]);
            REQUIRE(cuts(client, "value")[i] == table(row, column));
            shares(row, column) = cuts(client, "share")[i];
            partly += shares(row, column) > 0 ? 1 : 0;
        }
        Values weights(12);
        for (std::size_t column = 0; column < 70; ++column) {
            const Values kept = slice_of(shares, column, 1).values;
            for (std::size_t row = 0; row < 12; ++row)
                weights[row] += kept[row] / std::accumulate(kept.begin(), kept.end(), 0.0) / 70;
        }
        CHECK(largest_gap(weights, client.round_weights()) < 1e-9);
    }
    CHECK(partly > 20);
}

TEST_CASE("the safeguard's shift is the estimate less the mean that it held back") {
    const Table table = Table::column({10.02, 10.11, 10.2, 10.33, 10.41, 10.75, 11.1, 12.2, 12.9});
    const Client client(9, kExplain);
    const double estimate = client.push(table)[0];
    REQUIRE(cuts(client, "source").empty());
    CHECK(shifts(client)[0] < -0.01);
    CHECK(estimate - shifts(client)[0] ==
          doctest::Approx(std::accumulate(table.values.begin(), table.values.end(), 0.0) / 9));
}

TEST_CASE("with combine=reports a wild value cuts its whole report") {
    const Client client(5, {{"explain", "true"}, {"combine", "reports"}});
    client.push({{1.1, 5.2}, {1.3, 5.1}, {900, 5.3}, {1.2, 5.4}, {1.4, 5}});
    CHECK(cuts(client, "source") == Values{2, 2});
    CHECK(cuts(client, "value") == Values{900, 5.3});
    CHECK(largest_gap(shifts(client), {0, 0}) < 1e-12);
}

TEST_CASE("an explanation survives a save, and follows a source that is forgotten") {
    const Client client(0, kExplain);
    client.push({{1.1, 2.1}, {1.2, 2.2}, {1.3, 702.1}, {90, 702.3}}, {"a", "b", "c", "d"});
    const Client loaded = Client::load(client.save());
    CHECK(cuts(loaded, "source") == Values{3});
    CHECK(camps(loaded, "coordinate") == Values{1, 1, 1, 1});
    check(orme_forget_source(loaded.get(), "a"));
    CHECK(cuts(loaded, "source") == Values{2});
    CHECK(camps(loaded, "camp") == Values{0, 1, 1});
}

TEST_CASE("asking why without the option, or before a round, is an error that says so") {
    orme_table* table = nullptr;
    double shift = 0;
    const Client client(3, kExplain);
    CHECK(orme_cut_values(client.get(), &table) == ORME_ERROR_NO_DATA);
    client.push(Table(3, 2));
    CHECK(orme_safeguard_shift(client.get(), &shift, 1) == ORME_ERROR_SHAPE);
    CHECK(orme_cut_values(Client(3).get(), &table) == ORME_ERROR_UNSUPPORTED);
    CHECK(error_mentions("explain=true"));

    const Client mean(3, {{"explain", "true"}, {"epsilon", "0"}});
    mean.push(Table::column({1, 2, 900}));
    CHECK((cuts(mean, "source").empty() && shifts(mean) == Values{0}));
}

TEST_CASE("two equal camps are named in every round") {
    Random random(2);
    for (const std::size_t sources : {4, 6, 20, 5000}) {
        const Client client(sources + 1);
        for (int round = 0; round < 12; ++round) {
            Table table = random.round(sources + 1, 1);
            for (std::size_t row = 0; row < sources; ++row) table(row, 0) += row % 2 == 0 ? 2 : 1002;
            table(sources, 0) = kNan;
            client.push(table);
            REQUIRE(client.warns(ORME_WARN_TWO_CAMPS));
        }
        CHECK(camps(client, "source").size() == sources);
        CHECK(part_of(camps(client, "camp"), 0, 4) == Values{0, 1, 0, 1});
        CHECK(largest_gap(part_of(camps(client, "level"), 0, 2), {2, 1002}) < 3);
    }
}

TEST_CASE("neither chance, nor neighbouring scores, nor a majority makes two camps") {
    Random random(3);
    const auto normal = [&](auto...) { return random.normal(); };
    for (const std::size_t sources : {4, 6, 10}) {
        CHECK(rounds_with(ORME_WARN_TWO_CAMPS, 1000, sources, 1, normal) <= 10);
        CHECK(rounds_with(ORME_WARN_TWO_CAMPS, 50, sources, 200, normal) <= 1);
    }
    for (const Values& column : {Values{1, 1, 2, 2}, {20.5, 20.5, 21, 21}, {2.1, 2.2, 2.3, 1002.1, 1002.2}}) {
        const Client client(column.size());
        client.push(Table::column(column));
        CHECK((!client.warns(ORME_WARN_TWO_CAMPS) && camps(client, "source").empty()));
    }
}

TEST_CASE("gaps that chance leaves among few sound values do not raise VALUES_CUT") {
    Random random(6);
    int warned = 0;
    for (std::size_t trial = 0; trial < 40; ++trial)
        warned += rounds_with(ORME_WARN_VALUES_CUT, 4, 7 + trial % 10, 500, [&](auto...) { return random.normal(); });
    CHECK(warned <= 2);
}

TEST_CASE("EPSILON_EXCEEDED needs more bad sources than epsilon, and that they matter") {
    Random random(4);
    // A crowd whose own offsets have heavy tails, as weather stations' do, always has a few more that look odd.
    Values offsets(400);
    for (double& offset : offsets) offset = random.sign() * std::pow(random.exponential(), 2);
    CHECK(rounds_with(ORME_WARN_EPSILON_EXCEEDED, 40, 400, 1,
                      [&](int, std::size_t row, auto) { return offsets[row] + 0.3 * random.normal(); }) <= 2);
    for (const std::size_t dead : {2, 6}) {
        const auto draw = [&](int, std::size_t row, auto) { return row < dead ? 0 : 50 + random.normal(); };
        CHECK(rounds_with(ORME_WARN_EPSILON_EXCEEDED, 40, 20, 1, draw) == (dead > 2 ? 40 : 0));
    }
}

TEST_CASE("UNLIKE_SOURCES is for many sources with values of their own, not for attackers or alike sources") {
    Random random(5);
    const auto warned = [&](const auto& size) {
        return rounds_with(ORME_WARN_UNLIKE_SOURCES, 4, 10, 2000, [&](int, std::size_t row, std::size_t column) {
            return size(row, column) * random.normal();
        });
    };
    CHECK(warned([](std::size_t row, std::size_t column) { return column % 10 == row ? 30 : 1; }) == 4);
    CHECK(warned([](std::size_t row, std::size_t) { return row < 3 ? 30 : 1; }) == 0);
    CHECK(warned([](std::size_t, std::size_t) { return 1; }) == 0);
}
