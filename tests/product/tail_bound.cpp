#include "product/tail_bound.hpp"

#include "api/methods.hpp"
#include "product/common.hpp"

using namespace support;
using namespace orme::product;

namespace {

orme::Settings with_tail(const char* tail, const char* horizon = "100") {
    orme::Options options(orme::method_table());
    options.set("tail", tail);
    options.set("horizon", horizon);
    return options.settings();
}

// By midpoints, on steps that widen with distance.
template <class Function>
double integral_from(double start, Function function) {
    double sum = 0;
    for (double at = start; at < 1e5;) {
        const double step = 2e-4 * (1 + at);
        sum += step * function(at + step / 2);
        at += step;
    }
    return sum;
}

}  // namespace

TEST_CASE("the closed forms of Q and L agree with numerical integration") {
    for (const char* tail : {"subgaussian", "moments", "0.5:0.6,1:0.2,2:0.03,3:0", "0:0.05,2:0"}) {
        CAPTURE(tail);
        const TailBound bound(with_tail(tail));
        const auto chance = [&](double q) { return bound.chance(q); };
        for (const double epsilon : {0.001, 0.1, 0.45}) {
            const auto rate = [&](double q) { return std::min(epsilon, std::sqrt(epsilon * chance(q))); };
            const auto one_round = [&](double q) { return std::min(epsilon, chance(q)); };
            CHECK(bound.rate(epsilon) / integral_from(0, rate) == doctest::Approx(1).epsilon(0.002));
            CHECK(bound.one_round_rate(epsilon) / integral_from(0, one_round) == doctest::Approx(1).epsilon(0.002));
        }
        for (const double area : {0.003, 0.08}) {
            CHECK(integral_from(bound.reach(area), chance) / area == doctest::Approx(1).epsilon(0.005));
        }
    }
}

TEST_CASE("between the points of a table the earlier chance holds, and nothing lies past the last") {
    const TailBound bound(with_tail("1:0.5,2:0.1,4:0.01"));
    CHECK(bound.chance(0.9) == 1);
    CHECK(bound.chance(1) == 0.5);
    CHECK(bound.chance(3.9) == 0.1);
    CHECK(bound.chance(4) == 0);
}

TEST_CASE("the grid is at least as fine and as wide as the paper's") {
    for (const char* tail : {"subgaussian", "moments", "1:0.5,4:0"}) {
        for (const char* horizon : {"1", "100", "10000"}) {
            const orme::Settings settings = with_tail(tail, horizon);
            const TailBound bound(settings);
            const Grid grid(settings);
            const double tolerance = bound.rate(settings.epsilon) / std::sqrt(static_cast<double>(settings.horizon));
            CHECK(grid.step() <= tolerance);
            CHECK(grid.step() * static_cast<double>(grid.thresholds()) >= bound.reach(tolerance));
        }
    }
}

TEST_CASE("a tail bound that cannot give a mean is refused, at any epsilon") {
    for (const char* method : {"nonparametric", "block"}) {
        for (const char* epsilon : {"0", "0.1"}) {
            const auto status = [&](OptionList more) {
                more.emplace_back("epsilon", epsilon);
                return create_status(10, product_options(method, more));
            };
            CHECK(status({{"tail", "moments"}, {"moments", "2"}}) == ORME_ERROR_ARGUMENT);
            CHECK(error_mentions("above 2"));
            CHECK(status({{"tail", "0:0"}}) == ORME_ERROR_ARGUMENT);
            CHECK(error_mentions("no spread"));
        }
    }
}

TEST_CASE("options that would need absurd memory are refused at once") {
    const std::vector<OptionList> absurd = {
        {{"horizon", "1000000000000"}}, {{"epsilon", "1e-9"}}, {{"epsilon", "5e-324"}}, {{"tail", "1e-310:0"}}};
    for (const OptionList& more : absurd) {
        CHECK(create_status(10, product_options("nonparametric", more)) == ORME_ERROR_LIMIT);
        CHECK(create_status(10, product_options("block", more)) == ORME_ERROR_LIMIT);
    }
    CHECK(create_status(1000000, product_options("nonparametric", {{"horizon", "100000"}})) == ORME_ERROR_LIMIT);
    CHECK(create_status(10, product_options("block", {{"directions", "1000000"}})) == ORME_ERROR_LIMIT);
}

TEST_CASE("block refuses a round that its directions cannot serve, and changes nothing") {
    const Client client(3, product_options("block", {{"directions", "4"}}));
    const Bytes before = client.save();
    CHECK(client.try_push(Table(3, 13)) == ORME_ERROR_LIMIT);
    CHECK(client.try_push(Table(3, 5)) == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("directions is 4"));
    CHECK(client.save() == before);
    const Client crowded(3, product_options("block", {{"directions", "16000"}, {"horizon", "100000"}}));
    CHECK(crowded.try_push(Table(3, 2)) == ORME_ERROR_LIMIT);
    CHECK(Client(3, product_options("block")).push(Table(3, 12, 7)) == Values(12, 7));
}
