// Method `diverse`. What it shares with the other methods is tested with them.
#include <doctest/doctest.h>

#include "api/diverse_reference.hpp"
#include "support/methods.hpp"
#include "support/shard_group.hpp"

using namespace support;

namespace {

const OptionList kDiverse = {{"method", "diverse"}, {"epsilon", "0.25"}};

void copy_row(Table& table, std::size_t from, std::size_t to) {
    for (std::size_t column = 0; column < table.dim; ++column) table(to, column) = table(from, column);
}

void scale_row(Table& table, std::size_t row, double factor) {
    for (std::size_t column = 0; column < table.dim; ++column) table(row, column) *= factor;
}

double sum_of(const Values& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

double distance(const Values& a, const Values& b) {
    double square = 0;
    for (std::size_t i = 0; i < a.size(); ++i) square += (a[i] - b[i]) * (a[i] - b[i]);
    return std::sqrt(square);
}

Values row_of(const Table& table, std::size_t row) { return part_of(table.values, row * table.dim, table.dim); }

Values push_singles(const Client& client, const Table& table, const Names& names) {
    const std::vector<float> singles(table.values.begin(), table.values.end());
    std::vector<const char*> pointers;
    for (const std::string& name : names) pointers.push_back(name.c_str());
    check(orme_push_strided(client.get(), singles.data(), ORME_F32, table.rows, table.dim,
                            static_cast<std::ptrdiff_t>(table.dim), 1, pointers.data(), nullptr));
    return client.estimate();
}

}  // namespace

TEST_CASE("diverse matches its plain statement, within 1e-5 for doubles and 1e-3 for floats") {
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        INFO(seed);
        Random random(seed);
        const std::size_t pool = 8 + random.below(10);
        const std::size_t dim = seed % 8 == 0 ? 1100 : 10 + random.below(60);
        const double epsilon = 0.1 * static_cast<double>(1 + seed % 4);
        const OptionList options = {{"method", "diverse"}, {"epsilon", "0." + std::to_string(1 + seed % 4)}};
        const Client doubles(0, options);
        const Client singles(0, options);
        DiverseReference reference(epsilon);
        for (int round = 0; round < 6; ++round) {
            const std::size_t rows = pool - random.below(3);
            const Names names = names_from(random.below(pool - rows + 1), rows);
            Table table = random.round(rows, dim, rows / 3, 2 * random.uniform());
            for (std::size_t row = 0; row < rows; ++row) scale_row(table, row, std::exp(random.normal() / 2));
            if (random.chance(0.5)) scale_row(table, random.below(rows), std::exp(10 * random.uniform()));
            if (random.chance(0.5)) table(random.below(rows), random.below(dim)) = kNan;
            for (double& value : table.values) value = static_cast<float>(value + 100);

            const Values expected = reference.push(table, names);
            CHECK(largest_gap(doubles.push(table, names), expected) < 1e-5);
            CHECK(largest_gap(push_singles(singles, table, names), expected) < 1e-3);
            for (const std::string& name : names)
                REQUIRE(std::abs(doubles.trust()[doubles.index_of(name)] - reference.trust(name)) < 1e-5);
        }
    }
}

TEST_CASE("under diverse, no minority takes the estimate over 80 diameters from the sound reports") {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        Random random(seed);
        const std::size_t rows = 3 + random.below(20);
        const std::size_t liars = (rows - 1) / 2;
        const Client client(rows, {{"method", "diverse"}, {"epsilon", seed % 2 == 0 ? "0.01" : "0.49"}});
        for (int round = 0; round < 4; ++round) {
            const double size = std::exp(seed % 5 == 0 ? 700 * random.uniform() : 6 * random.uniform());
            Table table = random.round(rows, 1 + seed % 40, liars, random.chance(0.5) ? size : 0);
            for (std::size_t row = 0; row < liars && seed % 5 != 0; ++row)
                scale_row(table, row, size * random.uniform());
            Values weights(rows, 1);
            std::fill_n(weights.begin(), liars, 1e9);
            const Values estimate = client.push(table, {}, weights);
            double diameter = 0;
            double nearest = HUGE_VAL;
            for (std::size_t i = liars; i < rows; ++i) {
                nearest = std::min(nearest, distance(estimate, row_of(table, i)));
                for (std::size_t j = liars; j < i; ++j)
                    diameter = std::max(diameter, distance(row_of(table, i), row_of(table, j)));
            }
            REQUIRE_MESSAGE(nearest <= 80 * diameter, seed);
        }
    }
}

TEST_CASE("under diverse, the round weights reproduce the estimate and its standard error is the weighted mean's") {
    Random random(1);
    const Client client(12, kDiverse);
    const Table table = random.round(12, 1500, 3, 2);
    const Values estimate = client.push(table, {}, {1, 2, 3, 4, 1, 2, 3, 4, 1, 2, 3, 4});
    const Values shares = client.round_weights();
    CHECK(shares[7] / shares[4] == doctest::Approx(4).epsilon(0.1));
    Values mean(table.dim);
    Values error(table.dim);
    for (std::size_t column = 0; column < table.dim; ++column) {
        double freedom = 1;
        for (std::size_t row = 0; row < 12; ++row) {
            mean[column] += shares[row] * table(row, column);
            error[column] += std::pow(shares[row] * (table(row, column) - estimate[column]), 2);
            freedom -= shares[row] * shares[row];
        }
        error[column] = std::sqrt(error[column] / freedom);
    }
    CHECK(largest_gap(estimate, mean) < 1e-12);
    CHECK(largest_gap(client.standard_error(), error) < 1e-12);
}

TEST_CASE("under diverse, a far source keeps its trust and still teaches what only it knows") {
    Random random(2);
    const Client client(10, kDiverse);
    for (int round = 0; round < 50; ++round) {
        Table table = random.round(10, 400);
        table(0, 0) = 30;
        CHECK(client.push(table)[0] > 0.7);
    }
    CHECK(client.trust()[0] > 0.95);
}

TEST_CASE("under diverse, twenty copies count for less than one, and regain their trust once they part") {
    Random random(3);
    const Client client(60, kDiverse);
    for (int round = 0; round < 5; ++round) {
        Table table = random.round(60, 300);
        for (std::size_t row = 1; row < 20; ++row) copy_row(table, 0, row);
        client.push(table);
    }
    CHECK(sum_of(part_of(client.round_weights(), 0, 20)) < 0.25 / 40);
    for (int round = 0; round < 100; ++round) client.push(random.round(60, 300));
    CHECK(std::ranges::min(client.trust()) > 0.9);
}

TEST_CASE("under diverse, liars who hide a common lean under noise of their own lose their weight") {
    Random random(4);
    const Table habits = random.round(10, 600);  // what each sound source sends, but for a little noise
    const Client client(13, kDiverse);
    for (int round = 0; round < 20; ++round) {
        Table table = random.round(13, habits.dim);
        for (std::size_t row = 0; row < 10; ++row) {
            const double lean = row < 3 ? -0.25 : row < 6 ? 0.25 : 0;
            for (std::size_t column = 0; column < habits.dim; ++column) {
                table(3 + row, column) = habits(row, column) + 0.3 * table(3 + row, column);
                for (std::size_t liar = 0; liar < 3; ++liar) table(liar, column) += (0.1 + lean) * habits(row, column);
            }
        }
        client.push(table);
    }
    CHECK(std::ranges::max(part_of(client.trust(), 0, 3)) < 0.6);  // cosines alone would leave them over 0.9
    CHECK(std::ranges::min(part_of(client.trust(), 3, 10)) > 0.6);
}

TEST_CASE("under diverse, a liar who reverses what several sound sources send loses weight, and they do not") {
    Random random(11);
    const Table classes = random.round(3, 600);
    const Client client(12, kDiverse);
    for (int round = 0; round < 20; ++round) {
        Table table = random.round(12, classes.dim);
        for (std::size_t row = 0; row < 12; ++row) {
            for (std::size_t column = 0; column < classes.dim; ++column)
                table(row, column) = 0.4 * table(row, column) + (row < 3 ? -1 : 1) * classes(row % 3, column);
        }
        client.push(table);
    }
    CHECK(std::ranges::max(part_of(client.trust(), 0, 3)) < 0.75);  // they have no copies
    CHECK(std::ranges::min(part_of(client.trust(), 3, 9)) > 0.8);
}

TEST_CASE("without its estimate, the state of diverse does not grow with the reports, and goes on as before") {
    std::vector<std::size_t> sizes;
    for (const std::size_t dim : {10, 5000}) {
        Random random(12);
        const Client steady(8, kDiverse);
        steady.push(random.round(8, dim));
        const Client light = steady.clone();
        check(orme_drop_estimate(light.get()));
        sizes.push_back(light.save().size());
        const Client loaded = Client::load(light.save());
        CHECK(orme_dim(loaded.get()) == 0);
        CHECK(orme_estimate(loaded.get(), nullptr, 0) == ORME_ERROR_NO_DATA);
        CHECK(loaded.round_weights() == steady.round_weights());
        const Table next = random.round(8, dim);
        CHECK(same_bits(loaded.push(next), steady.push(next)));
    }
    CHECK(sizes[0] == sizes[1]);
}

TEST_CASE("diverse drops absurd reports even past epsilon, and then warns") {
    for (const double size : {1e4, 1e30, 1e300}) {
        for (const std::size_t liars : {1, 4}) {
            Random random(5);
            const Client client(9, {{"method", "diverse"}});
            Table table = random.round(9, 70);
            for (std::size_t row = 0; row < liars; ++row) scale_row(table, row, size);
            CHECK(largest_gap(client.push(table), Values(70)) < 2);
            CHECK(sum_of(part_of(client.trust(), 0, liars)) == 0);
            CHECK(client.warns(ORME_WARN_EPSILON_EXCEEDED) == (liars == 4));
        }
    }
}

TEST_CASE("diverse is blind to the unit and the origin") {
    for (const double unit : {1e-300, 1e-30, -7.0, 1e30, 1e300}) {
        Random random(6);
        const Client plain(11, kDiverse);
        const Client moved(11, kDiverse);
        for (int round = 0; round < 3; ++round) {
            Table table = random.round(11, 50, 3, 1);
            const Values expected = plain.push(table);
            for (double& value : table.values) value = (value + 1e4) * unit;
            Values estimate = moved.push(table);
            for (double& value : estimate) value = value / unit - 1e4;
            CHECK_MESSAGE(largest_gap(estimate, expected) < 1e-6, unit);
        }
    }
}

TEST_CASE("under diverse, equal reports give just their value, and one or two give their mean") {
    const Client client(0, kDiverse);
    CHECK(client.push(Table(7, 40, 0.1), names_from(0, 7)) == Values(40, 0.1));
    CHECK(client.trust() == Values(7, 1));
    CHECK(client.push(Table::column({7, 7, 7, 7, 90}), names_from(0, 5))[0] == 7);
    CHECK(client.push(Table::column({3, 5}), names_from(3, 2))[0] == 4);
    CHECK(client.warns(ORME_WARN_FEW_REPORTS));
    CHECK(client.push(Table::column({3}), names_from(9, 1))[0] == 3);
}

TEST_CASE("under diverse, a large pool costs no more than its names, and regular reporters stay remembered") {
    Random random(7);
    const Client client(0, kDiverse);
    for (std::size_t round = 0; round < 500; ++round) {
        Table table = random.round(12, 64);
        Names names = names_from(100 + 12 * round, 12);
        std::ranges::copy(names_from(0, 3), names.begin());
        for (std::size_t row = 1; row < 3 && round < 499; ++row) copy_row(table, 0, row);
        client.push(table, names);
    }
    CHECK(client.trust()[client.index_of("s0")] < 0.3);  // though they have just stopped copying
    CHECK(client.save().size() < 60 * orme_source_count(client.get()) + 100'000);
}

TEST_CASE("under diverse, forgetting a source keeps what is remembered of the others") {
    Random random(8);
    const Client client(0, kDiverse);
    DiverseReference reference(0.25);
    for (std::size_t round = 0; round < 8; ++round) {
        if (round == 4) check(orme_forget_source(client.get(), "s0"));
        const Names names = names_from(round < 4 ? 0 : 1, round < 4 ? 10 : 9);
        const Table table = random.round(names.size(), 30, 4, 1);
        CHECK(largest_gap(client.push(table, names), reference.push(table, names)) < 1e-5);
    }
}

TEST_CASE("diverse refuses a round past its limit, but not a larger pool") {
    constexpr std::size_t pool = ORME_MAX_DIVERSE_REPORTS + 1;
    const Client client(pool, kDiverse);
    Table table = Random(9).round(pool, 2);
    CHECK(client.try_push(table) == ORME_ERROR_LIMIT);
    CHECK(error_mentions("4097 reports, but the limit of method diverse is 4096"));
    std::fill(table.values.begin() + 20, table.values.end(), kNan);
    CHECK(client.try_push(table) == ORME_OK);
}

TEST_CASE("under diverse, a report that is absurd in one shard alone is dropped by all") {
    Table table = Random(10).round(7, 80);
    table(0, 3) = 1e200;
    const ShardGroup group(2, 7, kDiverse);
    group.together([&](std::size_t shard) { return group[shard].try_push(slice_of(table, 40 * shard, 40)); });
    const Values expected = Client(7, kDiverse).push(table);
    for (std::size_t shard = 0; shard < 2; ++shard) {
        CHECK(group[shard].round_weights()[0] == 0);
        CHECK(largest_gap(group[shard].estimate(), part_of(expected, 40 * shard, 40)) < 1e-6);
    }
}
