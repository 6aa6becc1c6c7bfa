// The history, the eigen-solver and the filter's lemmas, against dense algebra.
#include <doctest/doctest.h>

#include <Eigen/Eigenvalues>

#include "spectral/trust/filter_step.hpp"
#include "spectral/trust/solve_workspace.hpp"
#include "support/methods.hpp"

using namespace orme;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using support::Random;
using support::Values;

namespace {

// Fills the chunk with a round of these members, and returns its columns over all sources.
MatrixXd draw_round(HistoryChunk& chunk, const std::vector<Source>& members, std::size_t sources, std::size_t dim,
                    Random& random) {
    chunk.reset(members, false);
    chunk.totals.columns = static_cast<double>(dim);
    chunk.gains.assign(dim, static_cast<float>(kQuantum * kQuantum / static_cast<double>(1 + random.below(2))));
    MatrixXd columns = MatrixXd::Zero(Eigen::Index(sources), Eigen::Index(dim));
    for (Eigen::Index column = 0; column < columns.cols(); ++column) {
        for (std::size_t i = 0; i < members.size(); ++i) {
            chunk.levels.push_back(static_cast<Level>(128 * random.normal() + (members[i] % 10 == 0 ? 300 : 0)));
            const double value = columns(members[i], column) = chunk.levels.back() * std::sqrt(double{chunk.gains[0]});
            chunk.counts[i] += 1;
            chunk.energies[i] += value * value;
        }
    }
    return columns;
}

MatrixXd covariance_of(const MatrixXd& rows, const Values& weights) {
    const VectorXd shares =
        VectorXd::Map(weights.data(), rows.rows()) / std::accumulate(weights.begin(), weights.end(), 0.0);
    const MatrixXd centred = rows.rowwise() - shares.transpose() * rows;
    return centred.transpose() * shares.asDiagonal() * centred;
}

const double kSlack = 0.65 * 0.1 * std::log(10);  // kappa delta^2 / epsilon, at epsilon 0.1

using Solver = Eigen::SelfAdjointEigenSolver<MatrixXd>;

}  // namespace

TEST_CASE("every form of chunk multiplies as the rounds in the window do") {
    struct Stream {
        std::size_t sources;
        double share;
        std::size_t dim;
    };
    // Gram from the start, dense, sparse, and dense that turns into Gram.
    for (const Stream stream : {Stream{20, 0.7, 1}, {150, 0.9, 2}, {600, 0.03, 1}, {70, 0.9, 90}}) {
        INFO(stream.sources);
        Random random(1);
        History history(40);
        SolveWorkspace solve;
        std::vector<MatrixXd> rounds;
        for (std::size_t round = 0; round < 60; ++round) {
            std::vector<Source> members = {0};
            for (Source source = 1; source < stream.sources; ++source) {
                if (random.chance(stream.share)) members.push_back(source);
            }
            rounds.push_back(draw_round(solve.chunk, members, stream.sources, stream.dim, random));
            solve.open(history, stream.sources, Team(1));
            const std::span<const Source> sources = solve.window.sources();
            Values in(sources.size());
            Values out(sources.size());
            VectorXd spread_in = VectorXd::Zero(Eigen::Index(stream.sources));
            for (std::size_t row = 0; row < sources.size(); ++row) spread_in[sources[row]] = in[row] = random.normal();
            solve.window.multiply(in, out, Team(1));

            VectorXd expected = VectorXd::Zero(spread_in.size());
            for (std::size_t past = round < 40 ? 0 : (round - 35) / 5 * 5; past <= round; ++past) {
                expected += rounds[past] * (rounds[past].transpose() * spread_in);
            }
            const double size = expected.norm();
            for (std::size_t row = 0; row < sources.size(); ++row) expected[sources[row]] -= out[row];
            REQUIRE(expected.norm() < 1e-5 * size);
            history.commit(solve.chunk);
        }
    }
}

TEST_CASE("the top direction matches a dense solve, for weightless sources too") {
    for (const std::size_t dim : {1, 5, 60}) {
        Random random(2);
        std::vector<Source> members(130);
        std::iota(members.begin(), members.end(), 0U);
        History history(8);
        SolveWorkspace solve;
        const MatrixXd rows = draw_round(solve.chunk, members, members.size(), dim, random);
        solve.open(history, members.size(), Team(1));
        Values weights(members.size());
        for (double& weight : weights) weight = random.chance(0.1) ? 0 : random.uniform();
        const Solver exact(covariance_of(rows, weights));
        const double top = exact.eigenvalues().maxCoeff();

        TopDirections directions;
        CHECK(directions.find({solve.window, {}, weights}, 1.001 * top, 8, solve.start_vector, {}, Team(1)) == 0);
        REQUIRE(directions.find({solve.window, {}, weights}, 0.999 * top, 8, solve.start_vector, {}, Team(1)) == 1);
        CHECK(directions.variance(0) == doctest::Approx(top));
        VectorXd expected = rows * exact.eigenvectors().rightCols(1);
        expected.array() -= VectorXd::Map(weights.data(), rows.rows()).dot(expected) /
                            std::accumulate(weights.begin(), weights.end(), 0.0);
        const auto found = VectorXd::Map(directions.projections(0).data(), rows.rows());
        CHECK(std::min((found - expected).norm(), (found + expected).norm()) < 1e-4 * expected.norm());
    }
}

TEST_CASE("in a window so large that a search takes one step, a direction just over the edge is found in 20 rounds") {
    constexpr std::size_t sources = 66000;
    constexpr std::size_t columns = 256;
    std::vector<Source> members(sources);
    std::iota(members.begin(), members.end(), 0U);
    Random random(5);
    std::vector<HistoryChunk> chunks(1);
    HistoryChunk& past = chunks[0];
    past.reset(members, false);
    past.totals.columns = columns;
    past.gains.assign(columns, static_cast<float>(kQuantum * kQuantum));
    std::fill(past.counts.begin(), past.counts.end(), columns);
    std::fill(past.energies.begin(), past.energies.end(), columns);
    // Noise of variance 1, and a lean of the first half that adds 0.25 along one direction.
    past.levels.resize(sources * columns);
    for (std::size_t at = 0; at < past.levels.size(); at += 32) {
        const std::size_t bits = random.below(SIZE_MAX);
        for (std::size_t i = at; i < at + 32; ++i) {
            const int lean = (i % sources < sources / 2) == (i / sources % 2 == 0) ? 4 : -4;
            past.levels[i] = static_cast<Level>(((bits >> i % 32 & 1U) != 0 ? 128 : -128) + lean);
        }
    }
    const Values weights(sources, 1);
    Values warm(sources);
    SolveWorkspace solve;
    TopDirections directions;
    std::size_t found = 0;
    for (int round = 0; round < 20 && found == 0; ++round) {
        draw_round(solve.chunk, members, sources, 1, random);
        for (Level& level : solve.chunk.levels) level = static_cast<Level>(128 * random.sign());
        solve.round.open(solve.chunk, {}, sources, Team(1));
        solve.window.open(solve.chunk, chunks, sources, Team(1));
        solve.start_vector.aim(solve.round, Team(1));
        found = directions.find({solve.window, {}, weights}, 1.22, 8, solve.start_vector, warm, Team(1));
        chunks.push_back(solve.chunk);
    }
    REQUIRE(found == 1);
    CHECK(directions.variance(0) == doctest::Approx(1.27).epsilon(0.01));
}

// The lemma needs a slack above what the sound tail itself holds: 0.65 for the outer fifth of a normal. The filter goes
// on below that, to its own threshold, where only the sum over all steps must favour the sound.
TEST_CASE("on stable data each filter step removes at least as much bad weight as good") {
    constexpr std::size_t sources = 2000;
    constexpr std::size_t bad = 200;
    for (const double size : {1.5, 3.0, 20.0}) {
        Random random(3);
        const support::Table table = random.round(sources, 8, bad, size);
        const MatrixXd rows = MatrixXd::Map(table.values.data(), 8, sources).transpose();
        Values weights(sources, 1);
        FilterStep step;
        step.reserve(sources);
        for (;;) {
            const Solver exact(covariance_of(rows, weights));
            const double mass = std::accumulate(weights.begin(), weights.end(), 0.0);
            const double over_edge = exact.eigenvalues().maxCoeff() - noise_edge(mass, mass, 8);
            if (over_edge <= kSlack) break;
            VectorXd projections = rows * exact.eigenvectors().rightCols(1);
            projections.array() -= VectorXd::Map(weights.data(), sources).dot(projections) / mass;
            const Values before = weights;
            REQUIRE(step.shrink_tail(weights, {projections.data(), sources}, 2 * bad));
            double balance = 0;
            for (std::size_t i = 0; i < sources; ++i) balance += (before[i] - weights[i]) * (i < bad ? 1 : -1);
            if (over_edge > 0.65) CHECK(balance > 1);
        }
        const double bad_lost = bad - std::accumulate(weights.begin(), weights.begin() + bad, 0.0);
        const double sound_lost = sources - bad - std::accumulate(weights.begin() + bad, weights.end(), 0.0);
        CHECK(bad_lost > 0.7 * bad);
        CHECK(sound_lost < 0.7 * bad_lost);
    }
}

TEST_CASE("after each round the filter's top eigenvalue is under the threshold, or its budget is spent") {
    constexpr std::size_t sources = 300;
    for (const std::size_t bad : {0, 30, 100}) {
        for (const double size : {0.7, 4.0}) {
            Random random(4);
            const support::Client client(sources, {{"method", "filter"}, {"scale", "1"}});
            MatrixXd rows(sources, 0);
            Values before(sources, 1);
            for (int round = 0; round < 30; ++round) {
                const support::Table table = random.round(sources, 2, bad, size);
                client.push(table);
                rows.conservativeResize(Eigen::NoChange, rows.cols() + 2);
                rows.rightCols(2) = MatrixXd::Map(table.values.data(), 2, sources).transpose();
                const Values weights = client.trust();
                for (std::size_t i = 0; i < sources; ++i) REQUIRE(weights[i] <= before[i]);
                before = weights;
                const double mass = std::accumulate(weights.begin(), weights.end(), 0.0);
                const double threshold = noise_edge(mass, mass, static_cast<double>(rows.cols())) + kSlack;
                const bool calm = Solver(covariance_of(rows, weights)).eigenvalues().maxCoeff() <= 1.005 * threshold;
                CHECK((calm || (mass <= 0.8 * sources && client.warns(ORME_WARN_EPSILON_EXCEEDED))));
            }
        }
    }
}
