// Standard errors, and each warning where it must fire and where it must not.
#include <doctest/doctest.h>

#include "support/methods.hpp"

using namespace support;

TEST_CASE("on clean symmetric data, 1.96 standard errors cover the truth 92% to 98% of the time") {
    for (const MethodCase& method : spectral_methods()) {
        for (const std::size_t sources : {30, 100, 1000}) {
            for (const std::string noise : {"normal", "uniform", "laplace"}) {
                INFO(method.name, " ", sources, " ", noise);
                Random random(sources);
                const Client client(sources, method.options());
                double covered = 0;
                constexpr int rounds = 40;
                constexpr std::size_t dim = 50;
                for (int round = 0; round < rounds; ++round) {
                    Table table(sources, dim);
                    for (double& value : table.values) {
                        value = noise == "normal"    ? random.normal()
                                : noise == "uniform" ? std::sqrt(3) * (2 * random.uniform() - 1)
                                                     : random.sign() * random.exponential() / std::sqrt(2);
                    }
                    const Values estimate = client.push(table);
                    const Values error = client.standard_error();
                    for (std::size_t i = 0; i < dim; ++i) covered += std::abs(estimate[i]) <= 1.96 * error[i] ? 1 : 0;
                }
                CHECK(covered / (rounds * dim) >= 0.92);
                CHECK(covered / (rounds * dim) <= 0.98);
            }
        }
    }
}

TEST_CASE("with 3 to 10 sources too, 1.96 standard errors cover the truth about 95% of the time") {
    for (std::size_t sources = 3; sources <= 10; ++sources) {
        Random random(sources);
        const Client client(sources);
        constexpr int rounds = 4000;
        double covered = 0;
        for (int round = 0; round < rounds; ++round) {
            const double error = std::abs(client.push(random.round(sources, 1))[0]);
            covered += error <= 1.96 * client.standard_error()[0] ? 1 : 0;
        }
        CHECK_MESSAGE(std::abs(covered / rounds - 0.95) < 0.025, sources);
    }
}

TEST_CASE("VALUES_CUT is rare on clean normal data, of any shape") {
    using Shape = std::tuple<std::size_t, std::size_t, std::size_t>;
    for (const auto& [sources, dim, rounds] :
         std::vector<Shape>{{3, 1, 2000}, {5, 1, 2000}, {10, 3, 2000}, {200, 1, 500}, {3, 5000, 50}, {5, 5000, 50}}) {
        Random random(sources);
        const Client client(sources);
        std::size_t warned = 0;
        for (std::size_t round = 0; round < rounds; ++round) {
            client.push(random.round(sources, dim));
            warned += client.warns(ORME_WARN_VALUES_CUT) ? 1 : 0;
        }
        const std::string shape = std::to_string(sources) + " x " + std::to_string(dim);
        CHECK_MESSAGE(warned <= rounds / 50, shape);
    }
}

TEST_CASE("one report has no standard error") {
    const Client client(1);
    client.push({{3}});
    CHECK(std::isnan(client.standard_error()[0]));
}

TEST_CASE("clean rounds, and liars within epsilon, raise no warning") {
    for (const MethodCase& method : rating_methods()) {
        for (const std::size_t liars : {0, 10}) {
            INFO(method.name, " ", liars);
            Random random(1);
            const Client client(100, method.options());
            for (int round = 0; round < 100; ++round) {
                Table table = random.round(100, 2, liars, 1e6);
                table(50, 0) = kNan;
                client.push(table);
                REQUIRE(orme_warnings(client.get()) == 0);
            }
        }
    }
}

TEST_CASE("more liars than epsilon raise EPSILON_EXCEEDED") {
    for (const MethodCase& method : spectral_methods()) {
        Random random(2);
        const Client client(100, method.options());
        for (int round = 0; round < 20; ++round) client.push(random.round(100, 2, 30, 8));
        CHECK_MESSAGE(client.warns(ORME_WARN_EPSILON_EXCEEDED), method.name);
    }
}

TEST_CASE("three reports for a coordinate are enough, and two are few") {
    const Client client(3);
    client.push({{1, 1}, {2, 2}, {3, 3}});
    CHECK(orme_warnings(client.get()) == 0);
    client.push({{1, 1}, {2, 2}, {3, kNan}});
    CHECK(orme_warnings(client.get()) == ORME_WARN_FEW_REPORTS);
}

TEST_CASE("VALUES_CUT is for the values of trusted sources alone") {
    Random random(3);
    const Client client(20);
    Table table = random.round(20, 2000);
    table(0, 5) = 1e6;
    client.push(table);
    CHECK(orme_warnings(client.get()) == ORME_WARN_VALUES_CUT);
    client.push(random.round(20, 2000, 1, 1e6));
    CHECK(orme_warnings(client.get()) == 0);
}
