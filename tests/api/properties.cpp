// What must hold for any data.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

struct Shape {
    std::size_t rows;
    std::size_t dim;
};

// Between them: the network and selection, columns and Gram matrices, whole and partial strips and panels.
const std::vector<Shape> kShapes = {{7, 1}, {31, 3}, {21, 531}, {101, 37}, {2500, 1}};
constexpr int kRounds = 6;

template <class Test>
void for_each_case(const std::vector<MethodCase>& methods, const Test& test) {
    for (const MethodCase& method : methods) {
        for (const Shape& shape : kShapes) {
            if (!method.rates_sources() && shape.dim > 3) continue;
            if (method.name == "diverse" && shape.rows > 1000) continue;  // it compares every pair
            INFO(method.name, method.variant, " ", shape.rows, " x ", shape.dim);
            Random random(shape.rows);
            test(method, shape, random);
        }
    }
}

}  // namespace

TEST_CASE("shifting or rescaling a coordinate moves its estimate alike") {
    for_each_case(with_variants(spectral_methods()), [](const MethodCase& method, Shape shape, Random& random) {
        // The filter has one scale for all coordinates, and is told of it.
        const bool told = method.name == "filter";
        Values units(shape.dim, 250);
        for (double& unit : units) unit = random.sign() * (told ? unit : std::exp(20 * random.normal()));
        const Client plain(shape.rows, method.options());
        const Client moved(shape.rows, method.options(told ? OptionList{{"scale", "250"}} : OptionList{}));
        for (int round = 0; round < kRounds; ++round) {
            Table table = method.round(random, shape.rows, shape.dim);
            const Values expected = plain.push(table);
            const double shift = 1000 * random.normal();
            for (std::size_t i = 0; i < table.values.size(); ++i)
                table.values[i] = (table.values[i] + shift) * units[i % shape.dim];
            Values estimate = moved.push(table);
            for (std::size_t i = 0; i < shape.dim; ++i) estimate[i] = estimate[i] / units[i] - shift;
            CHECK(largest_gap(estimate, expected) < 1e-6);
        }
        CHECK(largest_gap(moved.trust(), plain.trust()) < 1e-6);
    });
}

TEST_CASE("the order of the sources does not matter") {
    for_each_case(with_variants(rating_methods()), [](const MethodCase& method, Shape shape, Random& random) {
        const std::vector<std::size_t> places = random.permutation(shape.rows);
        const Client plain(shape.rows, method.options());
        const Client shuffled(shape.rows, method.options());
        for (int round = 0; round < 4 * kRounds; ++round) {
            const Table table = method.round(random, shape.rows, shape.dim);
            Table mixed = table;
            for (std::size_t i = 0; i < table.values.size(); ++i)
                mixed(places[i / shape.dim], i % shape.dim) = table.values[i];
            CHECK(largest_gap(shuffled.push(mixed), plain.push(table)) < 1e-5);
        }
        const Values mixed_trust = shuffled.trust();
        Values trust;
        for (const std::size_t place : places) trust.push_back(mixed_trust[place]);
        CHECK(largest_gap(trust, plain.trust()) < 1e-4);
    });
}

TEST_CASE("each estimate lies within the reported range, and the round weights sum to 1") {
    for_each_case(rating_methods(), [](const MethodCase& method, Shape shape, Random& random) {
        const Client client(shape.rows, method.options());
        for (int round = 0; round < kRounds; ++round) {
            Table table = method.round(random, shape.rows, shape.dim);
            for (double& value : table.values) value *= random.chance(0.2) ? std::exp(100 * random.normal()) : 1;
            for (std::size_t column = 0; column < shape.dim; ++column) table(2, column) = kNan;
            CHECK(within_reported_range(client.push(table), table));
            const Values weights = client.round_weights();
            CHECK(std::accumulate(weights.begin(), weights.end(), 0.0) == doctest::Approx(1).epsilon(1e-12));
            CHECK(weights[2] == 0);
            for (const double trust : client.trust()) REQUIRE((trust >= 0 && trust <= 1));
        }
    });
}

TEST_CASE("thread counts change no bit") {
    for (const MethodCase& method : with_variants(all_methods())) {
        std::vector<Shape> shapes = {{20000, 2}};
        if (method.spectral) shapes = {{33, 6000}, {600, 300}, {30000, 4}, {400, 1700}};
        if (method.name == "diverse") shapes = {{33, 6000}, {130, 1700}};
        for (const Shape shape : shapes) {
            INFO(method.name, method.variant, " ", shape.rows, " x ", shape.dim);
            Random random(7);
            const Client one(shape.rows, method.options());
            const Client many(shape.rows, method.options());
            check(orme_set_threads(one.get(), 1));
            for (const std::size_t threads : {2, 5, 3, 1000000, 0}) {
                check(orme_set_threads(many.get(), threads));
                const Table table = method.round(random, shape.rows, shape.dim);
                one.push(table);
                many.push(table);
            }
            CHECK(one.save() == many.save());
        }
    }
}

TEST_CASE("all layouts agree") {
    for_each_case(all_methods(), [](const MethodCase& method, Shape shape, Random& random) {
        const auto [rows, dim] = shape;
        const auto height = static_cast<std::ptrdiff_t>(rows);
        const auto width = static_cast<std::ptrdiff_t>(dim);
        std::vector<Client> clients;
        clients.reserve(6);
        for (int layout = 0; layout < 6; ++layout) clients.emplace_back(rows, method.options());
        for (int round = 0; round < 3; ++round) {
            const Table table = method.round(random, rows, dim);
            const std::vector<float> singles(table.values.begin(), table.values.end());
            const Values values(singles.begin(), singles.end());
            const Values backward(values.rbegin(), values.rend());
            Values by_column(values.size());
            std::vector<float> singles_by_column(values.size());
            for (std::size_t i = 0; i < values.size(); ++i) {
                by_column[i % dim * rows + i / dim] = singles_by_column[i % dim * rows + i / dim] = singles[i];
            }
            Bytes unaligned(values.size() * sizeof(double) + 1);
            std::memcpy(&unaligned[1], values.data(), values.size() * sizeof(double));
            std::vector<const void*> pointers(rows);
            for (std::size_t row = 0; row < rows; ++row) pointers[row] = &unaligned[1 + row * dim * sizeof(double)];

            check(orme_push_round(clients[0].get(), values.data(), rows, dim));
            check(orme_push_strided(clients[1].get(), by_column.data(), ORME_F64, rows, dim, 1, height, nullptr,
                                    nullptr));
            check(orme_push_strided(clients[2].get(), &backward.back(), ORME_F64, rows, dim, -width, -1, nullptr,
                                    nullptr));
            check(orme_push_rows(clients[3].get(), pointers.data(), ORME_F64, rows, dim, nullptr, nullptr));
            check(orme_push_round_f32(clients[4].get(), singles.data(), rows, dim));
            check(orme_push_strided(clients[5].get(), singles_by_column.data(), ORME_F32, rows, dim, 1, height, nullptr,
                                    nullptr));
            CHECK(largest_gap(clients[4].estimate(), clients[0].estimate()) < 1e-4);
        }
        for (int layout = 1; layout < 4; ++layout) CHECK(clients[layout].save() == clients[0].save());
        CHECK(clients[5].save() == clients[4].save());

        std::vector<float> narrow(dim);
        check(orme_estimate_f32(clients[0].get(), narrow.data(), dim));
        CHECK(largest_gap({narrow.begin(), narrow.end()}, clients[0].estimate()) < 1e-6);
    });
}

TEST_CASE("the number of coordinates may change between rounds") {
    for (const MethodCase& method : spectral_methods()) {
        Random random(8);
        const Client client(80, method.options());
        for (const std::size_t dim : {3, 700, 1, 40, 2, 2, 333, 1}) {
            const Table table = method.round(random, 80, dim);
            CHECK(within_reported_range(client.push(table), table));
            CHECK(orme_dim(client.get()) == dim);
        }
        for (const double trust : part_of(client.trust(), 0, 8)) CHECK(trust < 0.3);
    }
}

TEST_CASE("a clone goes on as the original does, and apart from it") {
    for_each_case(all_methods(), [](const MethodCase& method, Shape shape, Random& random) {
        const Client original(shape.rows, method.options());
        for (int round = 0; round < 3; ++round) original.push(method.round(random, shape.rows, shape.dim));
        const Client clone = original.clone();
        const Bytes before = original.save();
        const Table table = method.round(random, shape.rows, shape.dim);
        clone.push(table);
        CHECK(original.save() == before);
        original.push(table);
        CHECK(original.save() == clone.save());
    });
}
