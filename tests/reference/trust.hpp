// Step 4 of `adaptive`, with a dense eigen-solve in every step of every round.
#pragma once

#include <Eigen/Eigenvalues>

#include "order.hpp"
#include "spectral/tuning.hpp"

namespace reference {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using orme::kTuning;

// Some rounds side by side, with a row for each source that reported in any.
struct History {
    MatrixXd rows;      // deviations in scales; 0 where a source sent nothing
    ArrayXd counts;     // of the values in each row
    double tied_noise;  // summed over the columns
    double busiest;     // the most values that a round's typical column had
};

class Trust {
public:
    // `least_noise` is 0 if none is known.
    Trust(const History& history, double epsilon, double least_noise)
        : n_(static_cast<double>(history.rows.rows())), epsilon_(epsilon), tails_(-epsilon * std::log(epsilon)) {
        const auto columns = static_cast<double>(history.rows.cols());
        typical_count_ = Sample(history.counts).median();
        fill_ = typical_count_ / columns;
        round_share_ = std::clamp(history.busiest / n_, fill_, 1.0);
        // Reporting often is no fault, so no row is longer than the typical one.
        rows_ = (typical_count_ / history.counts).min(1).sqrt().matrix().asDiagonal() * history.rows;
        const double energy = Sample(ArrayXd(rows_.rowwise().squaredNorm())).median();
        if (least_noise == 0) least_noise = typical_count_ > kTuning.few_values ? kTuning.least_noise : 1;
        noise = std::max({energy / typical_count_, history.tied_noise / columns, least_noise});
        least_scale_ = std::sqrt(noise * fill_ + energy * std::pow(kTuning.chance_agreement / n_, 2));
    }

    double noise;               // one sound value's variance
    bool within_noise = false;  // whether the solve left no direction over the threshold

    // Lowers the weights. What is overruled does not count against epsilon.
    void solve(ArrayXd& weights, ArrayXd& overruled) {
        const double minority = std::floor((n_ - 1) / 2);
        const auto most_lost = [&](double epsilons) {
            return std::min(overruled.sum() + std::max(1.0, epsilons * epsilon_ * n_), minority);
        };
        ArrayXd start = weights;
        std::vector<ArrayXd> suspicious;
        for (int step = 0; step < kTuning.steps && n_ - weights.sum() < minority - 1e-9; ++step) {
            const double lost = n_ - weights.sum();
            const std::vector<Direction> directions = over_threshold(weights);
            within_noise = directions.empty();

            ArrayXd worst = ArrayXd::Zero(weights.size());
            for (const Direction& direction : directions) worst = worst.max(group_scores(direction, weights));
            ArrayXd loss = (worst > std::pow(kTuning.overrule_distance, 2)).select(weights, 0);
            loss = worst_first(loss, worst, minority - lost);
            if (loss.sum() >= 1e-3) {
                weights -= loss;
                start = (loss > 0).select(weights, start);
                overruled = (loss > 0).select(1 - weights, overruled);
                continue;
            }

            if (most_lost(2) - lost <= 1e-9) break;
            worst.setZero();
            for (const Direction& direction : directions) {
                const ArrayXd scores = trusted_scores(direction.projections, weights);
                if (mean(scores, weights) <= allowed_score(weights)) continue;  // everyone widens it
                worst = worst.max(scores);
                suspicious.push_back(direction.projections);
            }
            loss = weights * (1 - ((std::pow(kTuning.distrust_distance, 2) - worst) / 2).exp()).max(0);
            if (loss.sum() < 1e-3) break;
            weights -= worst_first(loss, worst, most_lost(2) - lost);
        }

        // Only the worst offenders stay down.
        const double room = most_lost(kTuning.kept_budget);
        if (suspicious.empty() || n_ - weights.sum() < room - 1e-9) return;
        ArrayXd worst = ArrayXd::Zero(weights.size());
        for (const ArrayXd& projections : suspicious) worst = worst.max(trusted_scores(projections, weights));
        weights = start - worst_first(start - weights, worst, room - (n_ - start.sum()));
    }

private:
    struct Direction {
        double variance;
        ArrayXd projections;
    };

    static double mean(const ArrayXd& values, const ArrayXd& weights) {
        return (values * weights).sum() / weights.sum();
    }
    double allowed_score(const ArrayXd& weights) const { return 1 + tails_ + 2 / std::sqrt(weights.sum()); }

    // The Tracy-Widom edge: the most variance that noise alone gives a direction.
    double edge(double mass) const {
        const double a = std::sqrt(mass * round_share_);
        const double b = std::sqrt(typical_count_);
        const double top = ((a + b) * (a + b) + 3 * (a + b) * std::cbrt(1 / a + 1 / b)) / mass;
        return noise * (top + kTuning.edge_slack * tails_ * fill_);
    }

    // The top eigenvectors of the rows' weighted covariance.
    std::vector<Direction> over_threshold(const ArrayXd& weights) const {
        const double mass = weights.sum();
        const double threshold = std::max(edge(mass), kTuning.least_variance * noise * typical_count_ / mass);
        const MatrixXd centred = rows_.rowwise() - (weights / mass).matrix().transpose() * rows_;
        const MatrixXd weighted = (weights / mass).sqrt().matrix().asDiagonal() * centred;
        const Eigen::SelfAdjointEigenSolver<MatrixXd> eigen(weighted * weighted.transpose());
        std::vector<Direction> found;
        for (Index k = weights.size() - 1; k >= 0 && static_cast<double>(found.size()) < kTuning.directions; --k) {
            if (eigen.eigenvalues()[k] <= threshold) break;
            const Eigen::VectorXd direction = (weighted.transpose() * eigen.eigenvectors().col(k)).normalized();
            found.push_back({eigen.eigenvalues()[k], centred * direction});
        }
        return found;
    }

    // Squared distances from the trusted sources' median, in their scale.
    ArrayXd trusted_scores(const ArrayXd& projections, const ArrayXd& weights) const {
        const bool majority = 2 * (weights > 0.5).count() > weights.size();
        std::vector<double> chosen;
        for (Index i = 0; i < weights.size(); ++i) {
            if (weights[i] > 0.5 || !majority) chosen.push_back(projections[i]);
        }
        const Sample sample(chosen);
        const double scale = sample.outer_scale(epsilon_);
        return ((projections - sample.median()) / std::max(scale, least_scale_)).square();
    }

    // Squared distances from the shortest half, if more sources than epsilon allows are plainly apart; else 0.
    ArrayXd group_scores(const Direction& direction, const ArrayXd& weights) const {
        const auto [low, high] = Sample(direction.projections).shortest_half();
        const double scale = std::max((high - low) / 2 / normal_reach(std::floor(n_ / 2) / (n_ + 1)), least_scale_);
        const ArrayXd scores = ((direction.projections - (low + high) / 2) / scale).square();
        const auto apart = static_cast<double>((scores > std::pow(kTuning.overrule_distance, 2)).count());
        const bool is_group = direction.variance > 2 * edge(weights.sum()) &&
                              apart > kTuning.kept_budget * epsilon_ * n_ &&
                              mean(scores, weights) > 2 * allowed_score(weights);
        return scores * (is_group ? 1 : 0);
    }

    // Cuts the losses down to a budget. The worst sources pay first, and equals pay alike.
    static ArrayXd worst_first(const ArrayXd& loss, const ArrayXd& scores, double budget) {
        ArrayXd paid = loss;
        for (Index i = 0; i < loss.size(); ++i) {
            const double by_worse = (scores > scores[i] * (1 + 1e-6)).select(loss, 0).sum();
            const double by_equals = ((scores - scores[i]).abs() <= 1e-6 * scores[i]).select(loss, 0).sum();
            if (loss[i] > 0) paid[i] *= std::clamp((budget - by_worse) / by_equals, 0.0, 1.0);
        }
        return paid;
    }

    double n_;
    double epsilon_;
    double tails_;  // how far dropping a share epsilon of sound values may move a variance
    double typical_count_;
    double fill_;         // the share of the columns that a typical source filled
    double round_share_;  // the share of the sources in the busiest round
    double least_scale_;  // along any direction
    MatrixXd rows_;
};

}  // namespace reference
