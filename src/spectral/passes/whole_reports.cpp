#include "spectral/passes/whole_reports.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/select.hpp"

namespace orme {
namespace {

// Among many coordinates every row has a far value by chance. So the gate is at least this many times the median row's
// extreme, which a minority cannot raise past the sound rows'.
constexpr double kOverTypical = 2.5;
constexpr int kLeashSteps = 12;

}  // namespace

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

bool WholeReports::gate(const FirstPass& pass, double wild, RowSays& row_says) {
    const bool relative = gate_by(pass, RowMeasures::kRelativeExtreme, 1, wild, row_says);
    const bool absolute = gate_by(pass, RowMeasures::kAbsoluteExtreme, 0, 0, row_says);
    return relative || absolute;
}

// Over half the rows keep their full say here, so some row passes both gates.
bool WholeReports::gate_by(const FirstPass& pass, RowMeasures::Kind kind, double least, double wild,
                           RowSays& row_says) {
    trial_.resize(row_says.says.size());
    for (std::size_t row = 0; row < trial_.size(); ++row) trial_[row] = pass.measure(row, kind);
    work_ = trial_;
    const double gate = std::max(least, kOverTypical * select_value(work_, work_.size() / 2));
    bool cut = false;
    for (std::size_t row = 0; row < trial_.size(); ++row) {
        if (trial_[row] <= gate) continue;
        row_says.says[row] *= std::max(0.0, 2 - trial_[row] / gate);
        cut = cut || (row_says.trusted[row] != 0 && trial_[row] > std::max(wild, 2 * gate));
    }
    return cut;
}

double WholeReports::shift(Window& round, std::span<const double> says, Team team) {
    work_.resize(says.size());
    round.multiply(says, work_, team);
    const double squares = std::max(0.0, kernels().dot(says.data(), work_.data(), says.size()));
    return std::sqrt(squares / round.totals().columns) / sum_of(says);
}

double WholeReports::hold(Window& round, double leash, std::span<double> says, Team team) {
    const double free_shift = shift(round, says, team);
    double best = free_shift;
    trial_.assign(says.begin(), says.end());
    for (int step = 0; step < kLeashSteps && best > leash; ++step) {
        for (std::size_t row = 0; row < trial_.size(); ++row)
            trial_[row] /= 1 + round.energies()[row] / round.totals().columns / 4;
        const double next = shift(round, trial_, team);
        if (!(next < best)) continue;
        best = next;
        std::ranges::copy(trial_, says.begin());
    }
    return free_shift;
}

}  // namespace orme
