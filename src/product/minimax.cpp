#include "product/minimax.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "product/draws.hpp"

namespace orme::product {
namespace {

constexpr int kMostUnknowns = kMostBlockDim + 1;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, kMostUnknowns, 1>;
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor, kMostUnknowns, kMostUnknowns>;
using Row = Eigen::Map<const Eigen::VectorXd>;

// A constraint counts as broken beyond this share of the largest mean.
constexpr double kTolerance = 1e-11;
// An exchange on a smaller share of the largest pivot would leave the basis nearly singular.
constexpr double kLeastPivot = 1e-9;
// Multipliers that would start at 0 start near this, so that no exchange is degenerate and none can cycle.
constexpr double kNudge = 1e-10;
// Random programs take about three exchanges for each unknown.
constexpr int kMostExchanges = 100 * kMostUnknowns;

double normal_draw(std::uint64_t stream, std::uint64_t index) {
    const double radius = std::sqrt(-2 * std::log(uniform_draw(stream, 2 * index)));
    return radius * std::cos(2 * std::numbers::pi * uniform_draw(stream, 2 * index + 1));
}

// The program is: minimise t, subject to sign (v . x - mean) + t >= 0 for each direction and both signs. The dual
// simplex method keeps dim + 1 of these tight, with multipliers of at least 0, and brings in the most broken one.
class Exchange {
public:
    Exchange(std::span<const double> directions, std::span<const double> means, Eigen::Index dim)
        : directions_(directions), means_(means), dim_(dim), tight_(dim + 1, dim + 1), bounds_(dim + 1) {
        multipliers_.resize(dim + 1);
        for (Eigen::Index i = 0; i < dim; ++i) {
            tighten(i, {static_cast<std::size_t>(i), 1});
            multipliers_[i] = kNudge * (1 + uniform_draw(0, static_cast<std::uint64_t>(i)));
        }
        tighten(dim, {0, -1});
        multipliers_[0] = multipliers_[dim] = 0.5;
    }

    // Should rounding ever stall the exchanges, the best point seen is still a sound answer.
    void solve(std::span<double> point) {
        const double tolerance = kTolerance * Row(means_.data(), std::ssize(means_)).cwiseAbs().maxCoeff();
        double best = std::numeric_limits<double>::infinity();
        for (int exchange = 0; exchange < kMostExchanges; ++exchange) {
            const Matrix inverse = tight_.partialPivLu().inverse();
            const Vector vertex = inverse.lazyProduct(bounds_);
            if (!vertex.allFinite()) return;
            const auto [worst, miss] = worst_fit(vertex);
            if (miss < best) std::copy_n(vertex.data(), dim_, point.begin());
            best = std::min(best, miss);
            if (miss <= vertex[dim_] + tolerance) return;
            if (!bring_in(worst, inverse.transpose().lazyProduct(coefficients(worst)))) return;
        }
    }

private:
    struct Constraint {
        std::size_t direction;
        double sign;
    };

    Row direction(std::size_t index) const { return {&directions_[index * static_cast<std::size_t>(dim_)], dim_}; }

    Vector coefficients(Constraint constraint) const {
        Vector row = Vector::Ones(dim_ + 1);
        for (Eigen::Index i = 0; i < dim_; ++i) row[i] = constraint.sign * direction(constraint.direction)[i];
        return row;
    }

    void tighten(Eigen::Index place, Constraint constraint) {
        tight_.row(place) = coefficients(constraint);
        bounds_[place] = constraint.sign * means_[constraint.direction];
    }

    std::pair<Constraint, double> worst_fit(const Vector& vertex) const {
        std::pair<Constraint, double> worst{{0, 1}, 0};
        for (std::size_t index = 0; index < means_.size(); ++index) {
            const double miss = means_[index] - direction(index).dot(vertex.head(dim_));
            if (std::abs(miss) > worst.second) worst = {{index, std::copysign(1.0, miss)}, std::abs(miss)};
        }
        return worst;
    }

    // `parts` spells the new constraint in the tight ones. The first whose multiplier falls to 0 makes way.
    bool bring_in(Constraint constraint, const Vector& parts) {
        const double least_pivot = kLeastPivot * parts.cwiseAbs().maxCoeff();
        Eigen::Index leaving = -1;
        double step = std::numeric_limits<double>::infinity();
        for (Eigen::Index i = 0; i <= dim_; ++i) {
            if (parts[i] <= least_pivot || multipliers_[i] >= step * parts[i]) continue;
            step = multipliers_[i] / parts[i];
            leaving = i;
        }
        if (leaving < 0) return false;
        multipliers_ = (multipliers_ - step * parts).cwiseMax(0);
        multipliers_[leaving] = step;
        tighten(leaving, constraint);
        return true;
    }

    std::span<const double> directions_;
    std::span<const double> means_;
    Eigen::Index dim_;
    Matrix tight_;
    Vector bounds_;
    Vector multipliers_;
};

}  // namespace

std::size_t default_directions(std::size_t dim, std::uint64_t horizon) noexcept {
    // Three bases in the plane at the default horizon.
    constexpr double log_horizon_for_a_basis = 3.2;
    if (dim == 1) return 1;
    const double bases = std::exp2(static_cast<double>(dim) / 2) * std::log(static_cast<double>(horizon));
    return dim * static_cast<std::size_t>(std::max(2.0, std::ceil(bases / log_horizon_for_a_basis)));
}

void draw_directions(std::uint64_t seed, std::size_t dim, std::span<double> out) noexcept {
    const auto size = static_cast<Eigen::Index>(dim);
    const std::uint64_t stream = draw(seed, dim);
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = normal_draw(stream, i);
    for (std::size_t index = 0; index < out.size() / dim; ++index) {
        Eigen::Map<Eigen::VectorXd> direction(&out[index * dim], size);
        for (std::size_t earlier = index - index % dim; earlier < index; ++earlier) {
            const Row other(&out[earlier * dim], size);
            direction -= direction.dot(other) * other;
        }
        direction.normalize();
    }
}

void minimax_fit(std::span<const double> directions, std::span<const double> means, std::span<double> point) noexcept {
    std::fill(point.begin(), point.end(), 0.0);
    Exchange(directions, means, std::ssize(point)).solve(point);
}

}  // namespace orme::product
