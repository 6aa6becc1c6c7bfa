// Sharding by coordinate, with threads for processes. tests/mpi does it with real ones.
#include <doctest/doctest.h>

#include "support/methods.hpp"
#include "support/shard_group.hpp"

using namespace support;
using Statuses = std::vector<orme_status>;

TEST_CASE("uneven and empty slices match one process, across a restart") {
    for (const MethodCase& method : with_variants(rating_methods())) {
        for (const std::size_t rows : {25, 120}) {
            INFO(method.name, method.variant, " ", rows);
            const std::vector<std::size_t> edges = {0, 1, 1, 40, 47};
            // Shards can only approximate a whole report's furthest value.
            const double tolerance = method.variant == "-reports" ? 0.02 : 1e-4;
            Random random(1);
            const Client whole(0, method.options());
            ShardGroup group(4, 0, method.options());
            for (std::size_t round = 0; round < 25; ++round) {
                Table table = method.round(random, rows, edges.back());
                for (std::size_t column = 0; column < table.dim; ++column) table(10 + round % 5, column) = kNan;
                for (std::size_t row = 0; round % 4 == 3 && row < (method.variant == "-reports" ? 4 : rows); ++row)
                    table(row, 0) = kNan;
                Values weights(rows);
                for (double& weight : weights) weight = static_cast<double>(random.below(20));
                const Names names = names_from(round / 10, rows);
                const Values expected = whole.push(table, names, weights);
                const auto width = [&](std::size_t shard) { return edges[shard + 1] - edges[shard]; };
                REQUIRE(group.together([&](std::size_t shard) {
                    return group[shard].try_push(slice_of(table, edges[shard], width(shard)), names, weights);
                }) == Statuses(4, ORME_OK));
                for (std::size_t shard = 0; shard < 4; ++shard) {
                    CHECK(largest_gap(group[shard].estimate(), part_of(expected, edges[shard], width(shard))) <
                          tolerance);
                    CHECK(group[shard].trust() == group[0].trust());
                    CHECK(group[shard].warns(ORME_WARN_EMPTY_COORDINATE) == whole.warns(ORME_WARN_EMPTY_COORDINATE));
                    if (round == 12) group.replace(shard, Client::load(group[shard].save()));
                }
            }
            CHECK(largest_gap(group[0].trust(), whole.trust()) < 1e-4);
        }
    }
}

TEST_CASE("a push makes three all-reduces, whose size does not depend on the coordinates") {
    std::vector<std::size_t> traffic;
    for (const std::size_t dim : {1, 5000}) {
        const ShardGroup group(2, 50, {});
        const Table table = Random(2).round(50, dim);
        group.together([&](std::size_t shard) { return group[shard].try_push(table); });
        CHECK(group.calls() == 3);
        traffic.push_back(group.numbers_sent());
    }
    CHECK(traffic[0] == traffic[1]);
    CHECK(traffic[0] < 50 * 50);
}

TEST_CASE("if one shard fails or differs, all fail and none changes") {
    const Table table = Random(3).round(10, 4);
    const Names names = names_from(0, 10);
    ShardGroup group(3, 0, {});
    const auto good = [&](std::size_t shard) { return group[shard].try_push(table, names); };
    REQUIRE(group.together(good) == Statuses(3, ORME_OK));
    const Bytes before = group[0].save();
    const auto with_one = [&](const std::function<orme_status()>& odd) {
        Statuses statuses = group.together([&](std::size_t shard) { return shard == 1 ? odd() : good(shard); });
        CHECK(group[0].save() == before);
        CHECK(group[2].save() == before);
        return statuses;
    };
    const Statuses argument(3, ORME_ERROR_ARGUMENT);
    CHECK(with_one([&] { return group[1].try_push(table, names, Values(10, -1)); }) == argument);
    CHECK(with_one([&] { return orme_push_round(group[1].get(), nullptr, 10, 4); }) == argument);
    CHECK(with_one([&] { return group[1].try_push(table, names_from(1, 10)); }) == argument);
    CHECK(with_one([&] { return group[1].try_push(Table(9, 4), names_from(0, 9)); }) == argument);
    CHECK(with_one([&] { return group[1].try_push(table, names, Values(10, 2)); }) == argument);
    CHECK(with_one([&] { return orme_push_round(group[1].get(), table.values.data(), 10, SIZE_MAX); }) ==
          Statuses(3, ORME_ERROR_LIMIT));
    CHECK(group.together([&](std::size_t shard) {
        return group[shard].try_push(Table(10, 2, kNan), names_from(5, 10));
    }) == Statuses(3, ORME_ERROR_NO_DATA));
    CHECK(group[1].save() == before);

    // Other options, and too few rounds.
    std::vector<Client> strangers;
    strangers.emplace_back(0, OptionList{{"epsilon", "0.2"}}).push(table, names);
    strangers.emplace_back(0);
    for (Client& stranger : strangers) {
        group.replace(1, std::move(stranger));
        CHECK(with_one([&] { return good(1); }) == argument);
    }
    group.replace(1, Client::load(before));
    CHECK(group.together(good) == Statuses(3, ORME_OK));
}

TEST_CASE("a failing callback is a communication error, and a copy has no callback") {
    const Table table = Random(5).round(10, 4);
    for (const int failing_call : {1, 2, 3}) {
        const Client client(10);
        const Bytes before = client.save();
        int left = failing_call;
        const auto callback = [](double*, std::size_t, void* context) {
            return --*static_cast<int*>(context) == 0 ? 7 : 0;
        };
        check(orme_set_allreduce(client.get(), callback, &left));
        CHECK(client.clone().try_push(table) == ORME_OK);
        CHECK(left == failing_call);
        CHECK(client.try_push(table) == ORME_ERROR_COMMUNICATION);
        CHECK(error_mentions("returned 7"));
        CHECK(client.save() == before);
        check(orme_set_allreduce(client.get(), nullptr, nullptr));
        CHECK(client.try_push(table) == ORME_OK);
    }
}

TEST_CASE("the product methods cannot shard, and rate no source") {
    for (const MethodCase& method : all_methods()) {
        if (method.rates_sources()) continue;
        const Client client(1, method.options());
        double value = 0;
        CHECK(orme_set_allreduce(
                  client.get(), [](double*, std::size_t, void*) { return 0; }, nullptr) == ORME_ERROR_UNSUPPORTED);
        CHECK(orme_trust(client.get(), &value, 1) == ORME_ERROR_UNSUPPORTED);
    }
}
