// `adaptive` as docs/methods.md states it, with nothing that serves speed: no threads, no quantising, no warm starts
// and no carried trust. It has the options epsilon and window. It leaves out the discount for panels in which a typical
// source sends under a quarter of the values, and it wants a value in each of under 512 columns.
#pragma once

#include <deque>

#include "ties.hpp"

namespace reference {

class Adaptive {
public:
    Adaptive(Index sources, Index dim, double epsilon, std::size_t window)
        : trust(ArrayXd::Ones(sources)),
          epsilon_(epsilon),
          window_(window),
          columns_(static_cast<std::size_t>(dim), {.steps = {ArrayXd::Zero(sources)}}) {}

    ArrayXd trust;
    ArrayXd scales;  // of the last round

    // `reports` has a row for each source, with NaN for what was not sent.
    ArrayXd push(const MatrixXd& reports) {
        const ArrayXd trusted = (trust > 0.5).cast<double>();
        scales.resize(reports.cols());
        for (Index j = 0; j < reports.cols(); ++j) scales[j] = locate(column(j), reports.col(j), trusted);
        remember(reports);
        const ArrayXd weights = weigh();
        ArrayXd estimate(reports.cols());
        for (Index j = 0; j < reports.cols(); ++j) estimate[j] = average(column(j), reports.col(j), trusted, weights);
        return estimate;
    }

private:
    struct Column {
        Steps steps;
        double usual = 0;  // scale; 0 until there is one
        double count = 0;  // these are of the round in hand
        double centre = 0;
        double own_scale = 0;
        double scale = 0;
        double edge = 0;  // the distance to a gap that is no chance, if a minority lies beyond one
        bool tied = false;
    };

    Column& column(Index j) { return columns_[static_cast<std::size_t>(j)]; }
    double tied_columns() const { return static_cast<double>(std::ranges::count(columns_, true, &Column::tied)); }
    static double lift(double small_count, double count) { return std::max(2.0, std::pow(small_count / count, 2)); }
    static std::vector<double> present(const ArrayXd& values, const ArrayXd& chosen) {
        std::vector<double> found;
        for (Index i = 0; i < values.size(); ++i) {
            if (chosen[i] != 0 && !std::isnan(values[i])) found.push_back(values[i]);
        }
        return found;
    }

    // 1. The centre is the median of these values.
    static Sample choose(Column& c, const Sample& everyone, const Sample& trusted) {
        Sample sample = everyone;
        if (trusted.size() > 0 && 2 * trusted.size() <= everyone.size()) {
            const double inner = trusted.distance(trusted.half());
            const bool split = std::abs(trusted.median() - everyone.median()) <= kTuning.heard_again * inner &&
                               everyone.distance(everyone.half()) < inner;
            if (!split) sample = trusted;
        }
        const auto [low, high] = sample.shortest_half();
        const std::vector<double> all = sample.values;
        for (std::size_t i = 1; i < all.size() && high > low; ++i) {
            const double gap = all[i] - all[i - 1];
            const std::size_t beyond = std::min(i, all.size() - i);
            const bool by_itself =
                gap > std::pow(kTuning.gap_count / static_cast<double>(all.size()), 2) * (high - low);
            const bool by_usual = c.usual > 0 && gap > (beyond == 2 ? kTuning.pair_gap : kTuning.plain_gap) * c.usual;
            const bool enough = (beyond >= 2 && by_usual) || (beyond > 2 && by_itself && !(gap <= c.usual));
            if (enough && beyond >= share_of(kTuning.minority_share, all.size()) &&
                gap > kTuning.minority_gap * (high - low))
                std::erase_if(sample.values,
                              [&, top = high](double value) { return (value < all[i]) != (top < all[i]); });
        }
        const auto plain = [&](double gap) { return c.usual > 0 && gap > kTuning.plain_gap * c.usual; };
        const auto first = std::ranges::lower_bound(all, sample.values.front());
        const auto end = std::ranges::upper_bound(all, sample.values.back());
        c.edge = first != all.begin() && plain(first[0] - first[-1]) ? sample.median() - first[0] : HUGE_VAL;
        if (end != all.end() && plain(end[0] - end[-1])) c.edge = std::min(c.edge, end[-1] - sample.median());
        return sample;
    }

    // 2. The scale, which is also returned.
    double locate(Column& c, const ArrayXd& values, const ArrayXd& trusted) const {
        const Sample everyone(present(values, ArrayXd::Ones(values.size())));
        const Sample of_trusted(present(values, trusted));
        const Sample sample = choose(c, everyone, of_trusted);
        c.count = static_cast<double>(everyone.size());
        c.centre = sample.median();
        c.tied = sample.is_tied();
        c.own_scale = std::min(sample.outer_scale(epsilon_), kTuning.scale_cap * sample.inner_scale());
        const double most = c.own_scale > 0 ? lift(kTuning.lift_count, c.count) * c.own_scale : HUGE_VAL;
        return c.scale = std::clamp(kTuning.usual_floor * c.usual, c.own_scale, most);
    }

    // 3. The standardised round joins the history, whose oldest eighth leaves at once.
    void remember(const MatrixXd& reports) {
        const Eigen::ArrayXXd sent = 1 - reports.array().isNaN().cast<double>();
        MatrixXd z(reports.rows(), reports.cols());
        ArrayXd tied_energies = ArrayXd::Zero(z.rows());
        double events = 0;
        for (Index j = 0; j < z.cols(); ++j) {
            const ArrayXd gaps = reports.col(j).array() - column(j).centre;
            z.col(j) = (gaps.abs() > 0)
                           .select((gaps / column(j).scale).min(kTuning.history_clip).max(-kTuning.history_clip), 0);
            if (!column(j).tied) continue;
            tied_energies += z.col(j).array().square();
            events += static_cast<double>((z.col(j).array() != 0).count());
        }
        // Ties shrink the scale, which must not make this round loud among the others.
        const ArrayXd counts = sent.rowwise().sum();
        const double tied_energy = (trust * tied_energies).sum() / std::max((trust * counts).sum(), 1e-300);
        const auto reporters = static_cast<double>((counts > 0).count());
        const double kurtosis =
            std::max(0.0, 1 / std::max(1.0, events / std::max(1.0, tied_columns())) - 3 / reporters);
        const double tied_noise = std::min(1.0, tied_energy) * (1 + kTuning.tied_kurtosis * kurtosis);
        history_.push_back({z / std::sqrt(std::max(1.0, tied_energy)), counts,
                            tied_noise * static_cast<double>(z.cols()),
                            sent.colwise().sum().square().sum() / sent.sum()});
        if (history_.size() <= window_) return;
        for (std::size_t i = 0; i < std::max<std::size_t>(1, window_ / 8); ++i) history_.pop_front();
    }

    // Solves over the last so many rounds, for the sources that reported in them.
    Trust solve(std::size_t rounds, double least_noise, ArrayXd& weights, ArrayXd& overruled) {
        const Index dim = history_.back().rows.cols();
        History all = {MatrixXd(trust.size(), static_cast<Index>(rounds) * dim), ArrayXd::Zero(trust.size()), 0, 0};
        for (std::size_t i = 0; i < rounds; ++i) {
            const History& round = history_[history_.size() - 1 - i];
            all.rows.middleCols(static_cast<Index>(i) * dim, dim) = round.rows;
            all.counts += round.counts;
            all.tied_noise += round.tied_noise;
            all.busiest = std::max(all.busiest, round.busiest);
        }
        std::vector<Index> members;
        for (Index i = 0; i < trust.size(); ++i) {
            if (all.counts[i] > 0) members.push_back(i);
        }
        if (least_noise == 0) sources_in_window_ = members.size();
        Trust solver({all.rows(members, Eigen::indexing::all), all.counts(members), all.tied_noise, all.busiest},
                     epsilon_, least_noise);
        ArrayXd kept = weights(members);
        ArrayXd lost = overruled(members);
        solver.solve(kept, lost);
        weights(members) = kept;
        overruled(members) = lost;
        return solver;
    }

    // 4. Trust starts from 1 and is solved over the window. A second solve catches a source that turns suddenly.
    ArrayXd weigh() {
        ArrayXd overruled = ArrayXd::Zero(trust.size());
        const Trust window = solve(history_.size(), 0, trust.setOnes(), overruled);
        within_noise_ = window.within_noise;
        ArrayXd weights = trust;
        if (history_.size() > 1) solve(1, window.noise, weights, overruled);
        return weights.max(1e-9);
    }

    // How far off its tie a tied column's values are taken to be real.
    double real_step(Column& c, const ArrayXd& values, const ArrayXd& trusted) const {
        const bool few = tied_columns() < kTuning.many_tied;
        const std::size_t liars = std::max(share_of(epsilon_, sources_in_window_),
                                           few ? static_cast<std::size_t>(kTuning.small_minority) : 0);
        c.steps.update((values - c.centre).abs(), trusted, std::min(liars, (sources_in_window_ - 1) / 2), few);
        const std::vector<double> sent = present(values, trusted);
        const std::size_t off_tie = sent.size() - static_cast<std::size_t>(std::ranges::count(sent, c.centre));
        const bool enough = c.count < kTuning.crowd || off_tie > share_of(epsilon_, static_cast<std::size_t>(c.count));
        double written = few && enough ? written_step(sent) : 0;
        if (c.steps.usual > 0) written = std::min(written, c.steps.usual);
        if (c.usual > 0) written = std::min(written, kTuning.written_step * c.usual);
        return std::max(c.steps.confirmed, written);
    }

    // 5 and 6. The weighted mean, with the gate on each value and the shift limit on the result.
    double average(Column& c, const ArrayXd& values, const ArrayXd& trusted, const ArrayXd& weights) const {
        c.steps.fade();
        const double step = c.tied ? real_step(c, values, trusted) : 0;
        const double gate = std::max(std::min(kTuning.gate * std::sqrt(c.count), kTuning.history_clip) * c.scale,
                                     kTuning.confirmed_gate * step);
        const ArrayXd gaps = values - c.centre;
        const ArrayXd shares = (gaps.abs() < 2 * gate).select(weights * (2 - gaps.abs() / gate).min(1), 0);
        const double pull = (shares > 0).select(shares * gaps.min(gate).max(-gate), 0).sum();

        double unit = std::max(c.scale, step);
        if (c.own_scale > 0 && c.count < kTuning.lift_count && tied_columns() < kTuning.many_tied)
            unit = std::min(unit, lift(kTuning.shift_lift_count, c.count) * c.own_scale);
        const bool skew = c.count >= kTuning.crowd && within_noise_;
        double limit = kTuning.shift_limit * (1 + std::log(static_cast<double>(columns_.size())) / 2) *
                       (skew ? kTuning.skew_room : 1) * unit;
        if (!c.tied) limit = std::min(limit, c.edge);

        if (c.own_scale == 0) c.usual *= kTuning.usual_fade;
        if (c.own_scale > 0 && c.count >= 3) {
            const double rise = std::clamp(std::log(c.own_scale / c.usual), -1.0, 1.0);
            c.usual = c.usual > 0 ? c.usual * std::exp(kTuning.usual_rate * rise) : c.own_scale;
        }
        return c.centre + (pull == 0 ? 0 : std::clamp(pull / shares.sum(), -limit, limit));
    }

    double epsilon_;
    std::size_t window_;
    std::vector<Column> columns_;
    std::deque<History> history_;  // a round each
    std::size_t sources_in_window_ = 0;
    bool within_noise_ = false;
};

}  // namespace reference
