// What the product methods are for: small errors under attack, and true error bars without one.
#include <functional>
#include <span>

#include "product/common.hpp"

using namespace support;

namespace {

struct Errors {
    double ours = 0;
    double mean = 0;
    double median = 0;
};

// Total errors over some rounds whose true mean is `truth` in each coordinate.
Errors total_errors(const Client& client, std::size_t rounds, double truth, const std::function<Table()>& next) {
    Errors errors;
    for (std::size_t t = 0; t < rounds; ++t) {
        const Table round = next();
        const Values estimate = client.push(round);
        for (std::size_t column = 0; column < round.dim; ++column) {
            Values values = column_of(round, column);
            std::erase_if(values, [](double value) { return std::isnan(value); });
            const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
            errors.ours = std::hypot(errors.ours, estimate[column] - truth);
            errors.mean = std::hypot(errors.mean, mean - truth);
            errors.median = std::hypot(errors.median, median_of(values) - truth);
        }
    }
    return errors;
}

Table with_gaps(Table table, Random& random, double share) {
    for (double& value : table.values) value = random.chance(share) ? kAbsent : value;
    return table;
}

}  // namespace

TEST_CASE("under binary, liars who always send 1 do their harm only once, also when values are missing") {
    constexpr std::size_t sources = 1U << 14U;
    for (const double gaps : {0.0, 0.2}) {
        Random random(1);
        const Errors errors = total_errors(Client(sources, product_options("binary")), 16, 0.3, [&] {
            Table round = random_bits(random, sources, 1, 0.3);
            std::fill_n(round.values.begin(), sources / 10, 1);
            return with_gaps(round, random, gaps);
        });
        CHECK(errors.ours < 0.1);
        CHECK(errors.mean > 0.25);
    }
}

TEST_CASE("gaussian is as good against liars below as above, with an even or an odd number of sources") {
    for (const std::size_t sources : {20000, 20001}) {
        for (const double shift : {-3, 3}) {
            Random random(2);
            const Errors errors = total_errors(Client(sources, product_options("gaussian")), 8, 0, [&] {
                Table round = random.round(sources, 1);
                for (std::size_t row = 0; row < sources / 10; ++row) round(row, 0) += shift;
                return round;
            });
            CHECK(errors.ours < 0.17);
            CHECK(errors.median > 0.35);
        }
    }
}

TEST_CASE("nonparametric finds the mean of skewed values, which the median misses") {
    constexpr std::size_t sources = 4000;
    Random random(3);
    const Client client(sources, product_options("nonparametric", {{"tail", "0.7:0"}, {"horizon", "25"}}));
    const Errors errors = total_errors(client, 4, 0.3, [&] { return random_bits(random, sources, 1, 0.3); });
    CHECK(errors.ours < 0.05);
    CHECK(errors.median == doctest::Approx(0.6));
}

TEST_CASE("block beats the coordinate-wise median on correlated values in four dimensions") {
    constexpr std::size_t sources = 1U << 15U;
    Random random(4);
    // Correlations of one half, so the widest direction has a deviation of sqrt(2.5).
    const Client client(sources, product_options("block", {{"scale", "1.6"}, {"horizon", "10"}}));
    const Errors errors = total_errors(client, 10, 0, [&] {
        Table round = random.round(sources, 4);
        for (std::size_t row = 0; row < sources; ++row) {
            const double shared = random.normal();
            for (double& value : std::span(&round(row, 0), 4)) {
                value = (value + shared) / std::numbers::sqrt2 + (row < sources / 10 ? 2 : 0);
            }
        }
        return round;
    });
    CHECK(errors.ours < 0.7 * errors.median);
}

TEST_CASE("block finds the means of skewed values from rows with gaps") {
    constexpr std::size_t sources = 3000;
    Random random(5);
    const Client client(sources, product_options("block", {{"scale", "2"}, {"horizon", "25"}}));
    const Errors errors = total_errors(client, 3, 1, [&] {
        Table round(sources, 3);
        for (double& value : round.values) value = random.exponential();
        return with_gaps(round, random, 0.4);
    });
    CHECK(errors.ours < 1.6 * errors.mean);
}

TEST_CASE("label noise is undone, and follows the seed") {
    for (const std::string& method : kProductMethods) {
        CAPTURE(method);
        Random random(6);
        const Table round = sound_round(method, random, 10000, 1);
        const auto estimate = [&](const char* seed) {
            return Client(round.rows, product_options(method, {{"label_noise", "true"}, {"seed", seed}}))
                .push(round)[0];
        };
        CHECK(std::abs(estimate("1") - 0.5) < 0.07);
        CHECK(estimate("1") == estimate("1"));
        CHECK(estimate("1") != estimate("2"));
    }
}

TEST_CASE("a rare rate is still found long after the groups are used up") {
    constexpr std::size_t sources = 1000;
    Random random(7);
    const Client client(sources, product_options("binary"));
    const Errors errors = total_errors(client, 400, 0.01, [&] { return random_bits(random, sources, 1, 0.01); });
    CHECK(errors.ours < 1.5 * errors.mean);
}

TEST_CASE("estimates stay sound when a different few of many sources report each round") {
    constexpr std::size_t sources = 3000;
    Random random(8);
    const Client client(sources, product_options("binary"));
    for (std::size_t t = 0; t < 10; ++t) client.push(random_bits(random, sources, 1, 0.5));
    const Errors errors =
        total_errors(client, 100, 0.3, [&] { return with_gaps(random_bits(random, sources, 1, 0.3), random, 0.97); });
    CHECK(errors.ours < 1.2 * errors.mean);
}

TEST_CASE("1.96 standard errors cover the mean of clean values 92% to 98% of the time") {
    constexpr std::size_t rounds = 300;
    for (const std::string& method : kProductMethods) {
        for (const auto& [count, epsilon] : {std::pair{30, "0"}, {30, "0.1"}, {500, "0.1"}}) {
            const std::size_t sources = count;
            CAPTURE(method);
            CAPTURE(sources);
            Random random(9);
            const Client client(sources, product_options(method, {{"epsilon", epsilon}}));
            double covered = 0;
            for (std::size_t t = 0; t < rounds; ++t) {
                Values weights(t % 2 * sources);
                for (double& weight : weights) weight = 1 + 3 * random.uniform();
                const Values estimate = client.push(sound_round(method, random, sources, 3), {}, weights);
                const Values error = client.standard_error();
                for (std::size_t i = 0; i < 3; ++i) covered += std::abs(estimate[i] - 0.5) <= 1.96 * error[i] ? 1 : 0;
            }
            CHECK(covered / (3 * rounds) > 0.92);
            CHECK(covered / (3 * rounds) < 0.98);
        }
    }
}
