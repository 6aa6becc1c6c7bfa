// Tied values, before any history can say whether a step off the tie is real.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

namespace {

double mean_of(const Values& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

TEST_CASE("tied scores give their mean from the first round, in whatever step they are written") {
    for (const double step : {1.0, 0.5, 0.1, 0.0625, 0.01}) {
        Values scores = {1, 1, 1, 1, 1, 2, 2, 3};
        for (double& score : scores) score = std::round((20 + score * step) * 1e4) / 1e4;
        const Client client(8);
        CHECK((client.push(Table::column(scores))[0] - 20) / step == doctest::Approx(1.5));
        CHECK(client.standard_error()[0] / step == doctest::Approx(0.267).epsilon(0.01));
        CHECK(orme_warnings(client.get()) == 0);
    }
    const std::array<float, 8> floats = {4.1F, 4.1F, 4.1F, 4.1F, 4.1F, 4.2F, 4.2F, 4.3F};
    const Client client(8);
    check(orme_push_round_f32(client.get(), floats.data(), 8, 1));
    CHECK(client.estimate()[0] == doctest::Approx(4.15));
}

TEST_CASE("viewers who mostly agree get their mean for each clip, and keep their trust") {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        Random random(seed);
        const Client client(8);
        for (int clip = 0; clip < 12; ++clip) {
            Values scores(8, static_cast<double>(2 + random.below(3)));
            for (double& score : scores) score += random.chance(0.3) ? random.sign() : 0;
            REQUIRE(client.push(Table::column(scores))[0] == doctest::Approx(mean_of(scores)).epsilon(0.03));
        }
        CHECK(std::ranges::min(client.trust()) > 0.5);
    }
}

TEST_CASE("a value many written steps off a tie is still cut") {
    CHECK(Client(6).push(Table::column({7, 7, 7, 7, 7, 90}))[0] == 7);
    CHECK(Client(6).push(Table::column({7.01, 7.01, 7.01, 7.01, 7.01, 8}))[0] == 7.01);
}

TEST_CASE("a price that has moved in fine steps does not take a whole number for one step") {
    Random random(1);
    const Client client(7);
    for (int round = 0; round < 20; ++round) {
        Table table = random.round(7, 1);
        for (double& value : table.values) value = 1 + 1e-4 * value;
        client.push(table);
    }
    CHECK(client.push(Table::column({1, 1, 1, 1, 1, 1, 2}))[0] == 1);
}
