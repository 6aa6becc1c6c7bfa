// Trust is carried between solves only while nothing is happening.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

// A newcomer makes the estimator solve afresh, and one of weight 0 changes nothing else.
void push_with_newcomer(const Client& client, Table table, std::size_t round) {
    Names names = names_from(0, table.rows);
    Values weights(table.rows, 1);
    names.push_back("newcomer " + std::to_string(round));
    weights.push_back(0);
    table.values.resize(++table.rows * table.dim);
    client.push(table, names, weights);
}

}  // namespace

TEST_CASE("sources that turn are caught as soon as by a solve in every round") {
    using Case = std::tuple<std::size_t, std::size_t, double>;
    for (const auto& [sources, dim, lean] :
         std::vector<Case>{{10, 1, 3}, {30, 1, 2}, {30, 1, 8}, {200, 3, 1.5}, {1500, 1, 1.5}}) {
        const std::string name = std::to_string(sources) + " x " + std::to_string(dim) + " " + std::to_string(lean);
        INFO(name);
        Random random(sources);
        const Client carried(0);
        const Client solved(0);
        const Names names = names_from(0, sources);
        const std::size_t liars = sources / 10;
        const auto caught = [&](const Client& client) {
            const Values trust = part_of(client.trust(), 0, liars);
            return std::accumulate(trust.begin(), trust.end(), 0.0) < 0.5 * static_cast<double>(liars);
        };
        std::size_t late = 0;
        for (std::size_t round = 0; round < 500 && (round < 260 || !caught(carried)); ++round) {
            const Table table = random.round(sources, dim, round < 260 ? 0 : liars, lean);
            carried.push(table, names);
            push_with_newcomer(solved, table, round);
            late += caught(solved) && !caught(carried) ? 1 : 0;
        }
        CHECK(caught(carried));
        CHECK(late == 0);
    }
}

TEST_CASE("in a pool of raters, a group that turns up often is caught about as soon as by a solve in every round") {
    Random random(2);
    Client carried(0);
    const Client steady(0);
    const Client solved(0);
    const Names names = names_from(0, 600);
    const auto caught = [](const Client& client) { return client.trust()[0] < 0.5; };
    std::size_t late = 0;
    for (std::size_t round = 0; round < 330; ++round) {
        const Table all = random.round(600, 1, 2, 8);
        Table table = Table::column(Values(600, kNan));
        for (int rater = 0; rater < 10; ++rater) table(2 + random.below(598), 0) = random.normal();
        for (std::size_t liar = 0; round >= 300 && liar < 2; ++liar) table(liar, 0) = all.values[liar];
        if (round > 280) carried = Client::load(carried.save());
        REQUIRE(same_bits(carried.push(table, names), steady.push(table, names)));
        push_with_newcomer(solved, table, round);
        late += caught(solved) && !caught(carried) ? 1 : 0;
    }
    CHECK(caught(carried));
    CHECK(late <= 2);
}

TEST_CASE("a restart while trust is carried changes no bit") {
    Random random(1);
    const Client steady(80);
    Client restarted(80);
    for (int round = 0; round < 300; ++round) {
        if (round > 200) restarted = Client::load(restarted.save());
        Table table = random.round(80, 1, 8, 3);
        table(random.below(80), 0) = kNan;
        REQUIRE(same_bits(restarted.push(table), steady.push(table)));
    }
    CHECK(restarted.save() == steady.save());
}
