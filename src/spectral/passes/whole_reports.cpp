#include "spectral/passes/whole_reports.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/select.hpp"
#include "spectral/tuning.hpp"

namespace orme {

bool WholeReports::drop_incomplete(Round& round, const FirstPass& pass) {
    picks_.clear();
    sources_.clear();
    weights_.clear();
    for (std::size_t row = 0; row < round.rows(); ++row) {
        if (pass.count(row) < pass.columns()) continue;
        picks_.push_back(round.picks[row]);
        sources_.push_back(round.sources[row]);
        if (!round.weights.empty()) weights_.push_back(round.weights[row]);
    }
    if (picks_.size() == round.rows()) return false;
    if (picks_.empty()) {
        fail(ORME_ERROR_NO_DATA,
             "every report of this round has a missing or unusable value, and with combine=reports "
             "such a report counts as absent");
    }
    round.picks = picks_;
    round.sources = sources_;
    round.weights = weights_;
    return true;
}

double WholeReports::typical(const FirstPass& pass, RowMeasures::Kind kind, std::size_t rows) {
    work_.resize(rows);
    for (std::size_t row = 0; row < rows; ++row) work_[row] = pass.measure(row, kind);
    return select_value(work_, rows / 2);
}

bool WholeReports::gate(const FirstPass& pass, double wild, RowWeighting& weighting) {
    using enum RowMeasures::Kind;
    auto& [weights, trusted] = weighting;
    const double relative = std::max(1.0, kTuning.report_gate * typical(pass, kRelativeExtreme, weights.size()));
    const double unbounded = kTuning.report_gate * typical(pass, kUnboundedExtreme, weights.size());
    const double absolute = relative > kTuning.open_report_gate
                                ? kTuning.report_distance_gate * typical(pass, kAbsoluteExtreme, weights.size())
                                : HUGE_VAL;
    bool cut = false;
    trial_ = ungated_ = weights;
    for (const auto& [kind, gate] :
         {std::pair(kRelativeExtreme, relative), {kUnboundedExtreme, unbounded}, {kAbsoluteExtreme, absolute}}) {
        for (std::size_t row = 0; row < weights.size(); ++row) {
            const double extreme = pass.measure(row, kind);
            if (extreme > gate) trial_[row] *= std::max(0.0, 2 - extreme / gate);
            cut = cut || (trusted[row] != 0 && extreme > std::max(2 * gate, kind == kRelativeExtreme ? wild : 0));
        }
        // Each gate passes over half the rows, so two always agree on some. The third must not take the last.
        if (sum_of(trial_) > 0) weights = trial_;
    }
    gated_ = weights;
    return cut;
}

double WholeReports::shift(Window& round, std::span<const double> weights, Team team) {
    work_.resize(weights.size());
    round.multiply(weights, work_, team);
    const double squares = std::max(0.0, kernels().dot(weights.data(), work_.data(), weights.size()));
    return std::sqrt(squares / round.totals().columns) / sum_of(weights);
}

double WholeReports::hold(Window& round, double shift_limit, std::span<double> weights, Team team) {
    const double free_shift = shift(round, weights, team);
    double best = free_shift;
    trial_.assign(weights.begin(), weights.end());
    for (int step = 0; step < kTuning.report_shift_steps && best > shift_limit; ++step) {
        for (std::size_t row = 0; row < trial_.size(); ++row)
            trial_[row] /= 1 + round.energies()[row] / round.totals().columns / 4;
        const double next = shift(round, trial_, team);
        if (!(next < best)) continue;
        best = next;
        std::ranges::copy(trial_, weights.begin());
    }
    return free_shift;
}

}  // namespace orme
