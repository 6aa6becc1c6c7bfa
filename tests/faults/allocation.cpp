// Each allocation fails in turn, and some calls must make none.
#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>

#include "support/heap.hpp"
#include "support/methods.hpp"
#include "support/results.hpp"
#include "support/shard_group.hpp"

using namespace support;

namespace {

// A named round, ready to push without an allocation of the test's own.
struct NamedRound {
    Table table;
    Names names;
    Values weights;
    std::vector<const char*> pointers;

    NamedRound(Table values, std::size_t first)
        : table(std::move(values)), names(names_from(first, table.rows)), weights(table.rows, 2) {
        for (const std::string& name : names) pointers.push_back(name.c_str());
    }
    orme_status push(orme_estimator* estimator) const {
        return orme_push_strided(estimator, table.values.data(), ORME_F64, table.rows, table.dim,
                                 static_cast<std::ptrdiff_t>(table.dim), 1, pointers.data(), weights.data());
    }
};

// The status of a call whose allocation with this number fails; ORME_OK only if it made fewer.
template <class Call>
orme_status with_failure(std::size_t number, const Call& call) {
    heap::fail_after(number);
    const orme_status status = call();
    REQUIRE(status == (heap::stop_failing() ? ORME_ERROR_MEMORY : ORME_OK));
    return status;
}

// For a call that makes an estimator.
template <class Make>
void fail_each_allocation_of(const Make& make) {
    for (std::size_t number = 0;; ++number) {
        orme_estimator* made = nullptr;
        const std::size_t live = heap::live_bytes();
        const orme_status status = with_failure(number, [&] { return make(&made); });
        REQUIRE((made != nullptr) == (status == ORME_OK));
        orme_destroy(made);
        REQUIRE(heap::live_bytes() == live);
        if (status == ORME_OK) return;
    }
}

}  // namespace

TEST_CASE("a push that runs out of memory leaks nothing and changes nothing") {
    for (const MethodCase& method : with_variants(all_methods())) {
        Random random(1);
        const Client client(0, method.options());
        check(orme_set_threads(client.get(), 2));
        // The last shapes are large enough to run in parallel.
        using Shapes = std::vector<std::pair<std::size_t, std::size_t>>;
        const Shapes shapes = method.rates_sources() ? Shapes{{12, 2}, {12, 2}, {70, 2}, {70, 2}, {70, 1000}}
                                                     : Shapes{{12, 2}, {12, 2}, {70, 2}, {70, 3}};
        std::size_t first = 0;
        for (const auto& [rows, dim] : shapes) {
            const NamedRound round(method.round(random, rows, dim), first++);
            const Bytes before = client.save();
            const Client untroubled = client.clone();
            check(round.push(untroubled.get()));
            const Bytes after = untroubled.save();
            for (std::size_t number = 0, failed = 1; failed != 0; ++number) {
                const std::size_t live = heap::live_bytes();
                {
                    const Client copy = client.clone();
                    failed = with_failure(number, [&] { return round.push(copy.get()); }) != ORME_OK ? 1 : 0;
                    REQUIRE(copy.save() == (failed != 0 ? before : after));
                    if (failed != 0) check(round.push(copy.get()));
                    REQUIRE(copy.save() == after);
                }
                REQUIRE(heap::live_bytes() == live);
            }
            check(round.push(client.get()));
        }
    }
}

TEST_CASE("a create, clone, load or save that runs out of memory leaks nothing") {
    const std::string path = std::filesystem::temp_directory_path() / ("orme-faults-" + std::to_string(getpid()));
    for (const MethodCase& method : with_variants(all_methods())) {
        Random random(2);
        const Client client(0, method.options());
        for (std::size_t round = 0; round < 4; ++round) client.push(method.round(random, 20, 2), names_from(round, 20));
        const Bytes bytes = client.save();
        for (std::size_t number = 0;
             with_failure(number, [&] { return orme_save_file(client.get(), path.c_str()); }) != ORME_OK;) {
            CHECK_FALSE(std::filesystem::exists(path));
            ++number;
        }
        const OptionList options = method.options();
        fail_each_allocation_of([&](orme_estimator** out) { return try_create(5, options, out); });
        fail_each_allocation_of([&](orme_estimator** out) { return orme_clone(client.get(), out); });
        fail_each_allocation_of([&](orme_estimator** out) { return orme_load(bytes.data(), bytes.size(), out); });
        fail_each_allocation_of([&](orme_estimator** out) { return orme_load_file(path.c_str(), out); });
        CHECK(client.save() == bytes);
        std::filesystem::remove(path);
    }
}

TEST_CASE("a review that runs out of memory leaks nothing") {
    Random random(7);
    Reports reports;
    for (int round = 0; round < 14; ++round) reports.add_round(random.round(6, 1, 2, 20));
    for (std::size_t number = 0;; ++number) {
        orme_review* made = nullptr;
        const std::size_t live = heap::live_bytes();
        const orme_status status = with_failure(number, [&] {
            return orme_review_create(reports.when.data(), reports.who.data(), reports.values.data(),
                                      reports.when.size(), reports.rounds, reports.sources, 1, nullptr, &made);
        });
        REQUIRE((made != nullptr) == (status == ORME_OK));
        orme_review_destroy(made);
        REQUIRE(heap::live_bytes() == live);
        if (status == ORME_OK) break;
    }
}

TEST_CASE("health changes nothing if it runs out of memory, in a fit or in an alert") {
    Random random(8);
    const Client client(0, {{"health", "true"}});
    for (std::size_t round = 0; round < 18; ++round) {
        const NamedRound next(random.round(6, 1, 1, round > 10 ? 50 : 0), 0);
        const Bytes before = client.save();
        for (std::size_t number = 0; with_failure(number, [&] { return next.push(client.get()); }) != ORME_OK;
             ++number) {
            REQUIRE(client.save() == before);
        }
    }
    Flags faulty(6);
    check(orme_faulty(client.get(), faulty.data(), 6));
    CHECK(faulty[0] == 1);
}

TEST_CASE("if one shard runs out of memory, all say so and none changes") {
    Random random(3);
    const NamedRound round(spectral_methods()[0].round(random, 12, 3), 0);
    const Bytes empty = Client(0).save();
    for (std::size_t number = 0;; ++number) {
        ShardGroup group(2, 0, {});
        const std::vector<orme_status> statuses = group.together([&](std::size_t shard) {
            group.meet();
            if (shard == 0) heap::fail_after(number);
            group.meet();
            return round.push(group[shard].get());
        });
        if (!heap::stop_failing()) break;
        REQUIRE(statuses == std::vector<orme_status>(2, ORME_ERROR_MEMORY));
        REQUIRE((group[0].save() == empty && group[1].save() == empty));
    }
}

TEST_CASE("small rounds allocate nothing once warm") {
    for (const MethodCase& method : with_variants(rating_methods())) {
        if (method.variant == "-health") continue;  // which keeps no working memory, so that a feed's keys stay small
        for (const std::size_t rows : {30, 100}) {
            INFO(method.name, method.variant, " ", rows);
            Random random(4);
            const Client client(0, method.options());
            for (int round = 0; round < 400; ++round) {
                const NamedRound next(method.round(random, rows, 2), 0);
                const std::size_t before = heap::allocations();
                check(next.push(client.get()));
                if (round >= 250) REQUIRE(heap::allocations() == before);
            }
        }
    }
}

TEST_CASE("memory is flat over rounds of a million values") {
    constexpr std::size_t dim = 1'000'000;
    Random random(5);
    std::vector<float> values(10 * dim + 50);
    for (float& value : values) value = static_cast<float>(random.uniform());
    const Client client(10, {{"epsilon", "0.2"}});
    std::size_t early = 0;
    for (std::size_t round = 0; round < 50; ++round) {
        check(orme_push_round_f32(client.get(), &values[round], 10, dim));
        if (round == 3) early = heap::live_bytes();
    }
    CHECK(heap::live_bytes() < early + 100'000);
}

TEST_CASE("forgetting frees what sources held, so churn does not add up") {
    Random random(6);
    const Client client(0, {{"window", "32"}});
    std::size_t early = 0;
    for (std::size_t round = 0; round < 2000; ++round) {
        client.push(spectral_methods()[0].round(random, 20, 2), names_from(round + 10000, 20));
        check(orme_forget_source(client.get(), names_from(round + 10000, 1)[0].c_str()));
        if (round == 500) early = heap::live_bytes();
    }
    CHECK(heap::live_bytes() < early + early / 20);
}
