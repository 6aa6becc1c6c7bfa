// Names, absence, weights and forgetting.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

double mean_distrust(const Values& trust) {
    return 1 - std::accumulate(trust.begin(), trust.end(), 0.0) / static_cast<double>(trust.size());
}

// The rows of `table` that a coin keeps, in a new order, under their names.
std::pair<Table, Names> some_of(const Table& table, double share, Random& random) {
    std::pair<Table, Names> kept{Table(0, table.dim), {}};
    for (const std::size_t row : random.permutation(table.rows)) {
        if (!random.chance(share)) continue;
        for (std::size_t column = 0; column < table.dim; ++column) kept.first.values.push_back(table(row, column));
        ++kept.first.rows;
        kept.second.push_back(names_from(row, 1)[0]);
    }
    return kept;
}

}  // namespace

TEST_CASE("sources are listed in order of first arrival") {
    const Client client(0);
    client.push({{1}, {2}}, {"Zoë", "b"});
    client.push({{1}, {kNan}, {3}}, {"温度", "b", "Zoë"});
    CHECK(orme_source_count(client.get()) == 3);
    CHECK(orme_round_count(client.get()) == 2);
    CHECK(client.index_of("温度") == 2);
    CHECK(std::string(orme_source_name(client.get(), 0)) == "Zoë");
    CHECK(orme_source_name(client.get(), 3) == nullptr);
    CHECK(client.round_weights() == Values{0.5, 0, 0.5});
    std::vector<std::uint64_t> counts(3);
    check(orme_report_counts(client.get(), counts.data(), 3));
    CHECK(counts == std::vector<std::uint64_t>{2, 1, 1});
}

TEST_CASE("names and positions do not mix, and a name is real UTF-8") {
    CHECK(Client(1).try_push({{1}}, {"a"}) == ORME_ERROR_ARGUMENT);
    CHECK(Client(0).try_push({{1}}) == ORME_ERROR_ARGUMENT);
    CHECK(orme_forget_source(Client(1).get(), "a") == ORME_ERROR_ARGUMENT);
    CHECK(orme_forget_source(Client(0).get(), "a") == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("no source is named \"a\""));
    for (const char* name : {"", "\xff", "caf\xe9", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82"}) {
        CHECK(Client(0).try_push({{1}}, {name}) == ORME_ERROR_ARGUMENT);
    }
}

TEST_CASE("trust follows the name, and skipping rounds costs nothing") {
    for (const MethodCase& method : spectral_methods()) {
        for (const double share : {0.8, 0.4}) {
            INFO(method.name, " ", share);
            Random random(1);
            const Client client(
                0, method.options(method.name == "adaptive" ? OptionList{{"window", "512"}} : OptionList{}));
            for (int round = 0; round < 120; ++round) {
                const auto [table, names] = some_of(random.round(100, 2, 8, 3), share, random);
                client.push(table, names);
            }
            const Values listed = client.trust();
            Values trust;
            for (const std::string& name : names_from(0, 100)) trust.push_back(listed[client.index_of(name)]);
            CHECK(mean_distrust(part_of(trust, 0, 8)) > 0.7);
            // The filter never forgives, and may take as much from the sound sources as from the liars.
            CHECK(mean_distrust(part_of(trust, 8, 92)) < (method.name == "filter" ? 0.08 : 0.02));
        }
    }
}

TEST_CASE("sources who each report once are not blamed for the round that they were in") {
    Random random(2);
    const Client client(0);
    std::size_t known = 0;
    for (int round = 0; round < 150; ++round) {
        const std::size_t rows = round % 50 == 20 ? 400 : 20;
        Table table = random.round(rows, 1);
        table(0, 0) *= 3;
        client.push(table, names_from(known, rows));
        known += rows;
        CHECK(mean_distrust(client.trust()) < 0.02);
    }
}

TEST_CASE("a source that reports once, or is always right, has no outsized say") {
    Random random(3);
    const Client client(0, {{"epsilon", "0.2"}});
    for (int round = 0; round < 50; ++round) {
        Table table = random.round(round == 49 ? 21 : 20, 1);
        table(0, 0) = 0;
        table(0, 0) = client.clone().push(table, names_from(0, table.rows))[0];
        client.push(table, names_from(0, table.rows));
    }
    for (const std::size_t source : {0, 20}) {
        CHECK(client.trust()[source] == doctest::Approx(1));
        CHECK(client.round_weights()[source] < 1.2 / 21);
    }
}

TEST_CASE("a repaired source regains trust once the window has passed") {
    Random random(4);
    const Client client(40, {{"window", "64"}});
    for (int round = 0; round < 64; ++round) client.push(random.round(40, 1, 1, 4));
    CHECK(client.trust()[0] < 0.05);
    for (int round = 0; round < 64; ++round) client.push(random.round(40, 1));
    CHECK(client.trust()[0] > 0.95);
}

TEST_CASE("a source that turns suddenly loses its weight in that very round") {
    Random random(5);
    const Client client(50);
    for (int round = 0; round < 300; ++round) client.push(random.round(50, 1));
    client.push(random.round(50, 1, 5, 7));
    for (const double weight : part_of(client.round_weights(), 0, 5)) CHECK(weight < 0.001);
}

TEST_CASE("silent sources change nothing") {
    for (const MethodCase& method : rating_methods()) {
        Random random(6);
        const Client few(70, method.options());
        const Client many(3000, method.options());
        for (int round = 0; round < 20; ++round) {
            Table table = method.round(random, 70, 3);
            const Values expected = few.push(table);
            table.rows = 3000;
            table.values.resize(table.rows * table.dim, kNan);
            CHECK(same_bits(many.push(table), expected));
        }
        CHECK(part_of(many.trust(), 70, 2930) == Values(2930, 1));
    }
}

TEST_CASE("a source that has left the window is neutral again") {
    Random random(7);
    const Client client(0, {{"window", "20"}});
    for (int round = 0; round < 10; ++round) client.push(random.round(30, 2, 1, 8), names_from(0, 30));
    CHECK(client.trust()[0] < 0.05);
    for (int round = 0; round < 20; ++round) client.push(random.round(29, 2), names_from(1, 29));
    CHECK(client.trust()[0] == 1);
}

TEST_CASE("a window stores the reports received, and nothing for the absent") {
    Random random(8);
    const Client client(0);
    for (std::size_t round = 0; round < 100; ++round) client.push(random.round(200, 1), names_from(200 * round, 200));
    CHECK(client.save().size() < 20000 * 80);  // with zeros, the levels alone would take 200 bytes a report
}

TEST_CASE("forgetting a source closes the gap and leaves the others as they were") {
    for (const MethodCase& method : with_variants(all_methods())) {
        for (const std::size_t rows : {30, 100}) {
            INFO(method.name, method.variant, " ", rows);
            Random random(9);
            const Client client(0, method.options());
            for (int round = 0; round < 12; ++round) client.push(method.round(random, rows, 2), names_from(0, rows));
            Values trust = method.rates_sources() ? client.trust() : Values(rows);
            const std::size_t before = client.save().size();
            check(orme_forget_source(client.get(), "s1"));
            CHECK(client.save().size() < before);
            CHECK(orme_source_count(client.get()) == rows - 1);
            CHECK(client.index_of("s2") == 1);
            trust.erase(trust.begin() + 1);
            if (method.rates_sources()) CHECK(client.trust() == trust);

            // The liar returns under its old name, as a newcomer who is now sound.
            const Client loaded = Client::load(client.save());
            Table table = method.round(random, rows, 2);
            table(1, 0) = table(1, 1) = 0;
            CHECK(same_bits(client.push(table, names_from(0, rows)), loaded.push(table, names_from(0, rows))));
            CHECK(client.index_of("s1") == rows - 1);
            if (!method.rates_sources()) continue;
            if (method.spectral) {  // with two values in a report, `diverse` has too little to go on
                CHECK(client.trust().back() > 0.99);
                CHECK(client.trust()[1] < 0.5);
            }

            for (const std::string& name : names_from(0, rows)) check(orme_forget_source(client.get(), name.c_str()));
            // Health also keeps the level and the spread of each round, which are no source's.
            CHECK(Client::load(client.save()).save().size() < (method.variant == "-health" ? 2000 : 1000));
            CHECK(client.try_push(table, names_from(500, rows)) == ORME_OK);
        }
    }
}

TEST_CASE("at epsilon 0 the result is the exact weighted mean") {
    for (const MethodCase& method : rating_methods()) {
        const Client client(3, method.options({{"epsilon", "0"}}));
        CHECK(client.push(Table::column({10, 11, 12}), {}, {1, 1, 2})[0] == 11.25);
        CHECK(largest_gap(client.round_weights(), {0.25, 0.25, 0.5}) < 1e-15);
        CHECK(client.push(Table::column({10, 11, 12}), {}, {8e307, 8e307, 16e307})[0] == 11.25);
        CHECK(client.push(Table::column({0, 0, 3e9}))[0] == doctest::Approx(1e9).epsilon(1e-15));
        CHECK(client.standard_error()[0] == doctest::Approx(1e9).epsilon(1e-12));
        CHECK(client.push(Table::column({1, 3, 1e9}), {}, {1, 1, 0})[0] == 2);
        CHECK(orme_warnings(client.get()) == ORME_WARN_FEW_REPORTS);
    }
}

TEST_CASE("an inflated weight is capped") {
    for (const double inflated : {1e3, 1e9, 1e308}) {
        Values weights(10, 100);
        weights[3] = inflated;
        const Client client(10);
        client.push(Table::column({1, 2, 3, 4, 5, 6, 7, 8, 9, 10}), {}, weights);
        CHECK(client.round_weights()[3] <= 0.2);
        CHECK(client.round_weights()[3] > 0.1999);
    }
}

TEST_CASE("source weights do not sway the search for liars") {
    Random random(10);
    const Client plain(40);
    const Client weighted(40);
    Values weights(40);
    for (double& weight : weights) weight = std::exp(random.normal());
    for (int round = 0; round < 20; ++round) {
        const Table table = random.round(40, 2, 4, 2);
        CHECK(plain.push(table) != weighted.push(table, {}, weights));
    }
    CHECK(plain.trust() == weighted.trust());
}
