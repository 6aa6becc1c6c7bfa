#include "product/minimax.hpp"

#include <numeric>

#include "product/common.hpp"
#include "product/glpk_fit.hpp"

using namespace support;
using namespace orme::product;

namespace {

double along(const Values& directions, std::size_t index, const Values& point) {
    return std::inner_product(point.begin(), point.end(), &directions[index * point.size()], 0.0);
}

Values drawn(std::uint64_t seed, std::size_t dim, std::size_t count) {
    Values directions(count * dim);
    draw_directions(seed, dim, directions);
    return directions;
}

// The best point need not be unique, but its largest miss is.
void check_against_glpk(const Values& directions, const Values& means) {
    Values point(directions.size() / means.size());
    minimax_fit(directions, means, point);
    Values fitted(means.size());
    for (std::size_t i = 0; i < means.size(); ++i) fitted[i] = along(directions, i, point);
    CHECK(std::abs(largest_gap(fitted, means) - glpk_fit(directions, means).back()) < 1e-8);
}

// Calls check(random, dim, count) for programs of every dimension, from square to tall.
template <class Check>
void for_many_sizes(Check check) {
    Random random(1);
    for (std::size_t dim = 1; dim <= kMostBlockDim; ++dim) {
        for (std::size_t extra = 0; extra < 100; extra += 1 + extra / 2) check(random, dim, dim + extra);
    }
}

}  // namespace

TEST_CASE("the minimax fit matches GLPK on random programs") {
    for_many_sizes([](Random& random, std::size_t dim, std::size_t count) {
        check_against_glpk(drawn(count, dim, count), random.round(count, 1).values);
    });
}

TEST_CASE("the minimax fit matches GLPK when directions repeat, oppose or vanish and misses tie") {
    for_many_sizes([](Random& random, std::size_t dim, std::size_t count) {
        const auto trit = [&] { return static_cast<double>(random.below(3)) - 1; };
        Values lattice(count * dim);
        Values copies = drawn(count, dim, count);
        for (std::size_t i = 0; i < dim; ++i) lattice[i * dim + i] = 1;
        for (std::size_t row = dim; row < count; ++row) {
            const std::size_t original = random.below(dim);
            const double sign = trit();
            for (std::size_t i = 0; i < dim; ++i) {
                lattice[row * dim + i] = trit();
                copies[row * dim + i] = sign * copies[original * dim + i];
            }
        }
        Values means(count);
        std::generate(means.begin(), means.end(), trit);
        for (const Values& directions : {lattice, copies}) {
            check_against_glpk(directions, means);
            check_against_glpk(directions, Values(count, 0));
            check_against_glpk(directions, Values(count, 1));
        }
    });
}

TEST_CASE("means that agree with one point give that point, at any size") {
    for_many_sizes([](Random& random, std::size_t dim, std::size_t count) {
        const Values directions = drawn(count, dim, count);
        const Values truth = random.round(dim, 1).values;
        for (const double size : {1e-12, 1.0, 3e4}) {
            Values means(count);
            for (std::size_t i = 0; i < count; ++i) means[i] = size * along(directions, i, truth);
            Values point(dim);
            minimax_fit(directions, means, point);
            for (double& value : point) value /= size;
            CHECK(largest_gap(point, truth) < 1e-8);
        }
    });
}

TEST_CASE("directions come as orthonormal bases that follow the seed") {
    constexpr std::size_t dim = 5;
    const Values directions = drawn(7, dim, 13);
    for (std::size_t i = 0; i < 13; ++i) {
        const Values row(&directions[i * dim], &directions[i * dim] + dim);
        CHECK(along(directions, i, row) == doctest::Approx(1));
        for (std::size_t j = i - i % dim; j < i; ++j) CHECK(std::abs(along(directions, j, row)) < 1e-12);
    }
    CHECK(directions == drawn(7, dim, 13));
    CHECK(directions != drawn(8, dim, 13));
}
