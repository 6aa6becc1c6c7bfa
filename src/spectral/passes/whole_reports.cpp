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
// Where some scales are tiny by chance, as in sparse data, that opens the gate so far that it holds nothing back. Past
// this many bounds, plain distances are gated too, at this many times the median row's.
constexpr double kOpenGate = 4;
constexpr double kOverTypicalDistance = 10;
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

double WholeReports::typical(const FirstPass& pass, RowMeasures::Kind kind, std::size_t rows) {
    work_.resize(rows);
    for (std::size_t row = 0; row < rows; ++row) work_[row] = pass.measure(row, kind);
    return select_value(work_, rows / 2);
}

bool WholeReports::gate(const FirstPass& pass, double wild, RowSays& row_says) {
    using enum RowMeasures::Kind;
    auto& [says, trusted] = row_says;
    const double relative = std::max(1.0, kOverTypical * typical(pass, kRelativeExtreme, says.size()));
    const double unbounded = kOverTypical * typical(pass, kUnboundedExtreme, says.size());
    const double absolute =
        relative > kOpenGate ? kOverTypicalDistance * typical(pass, kAbsoluteExtreme, says.size()) : HUGE_VAL;
    bool cut = false;
    trial_ = says;
    for (const auto& [kind, gate] :
         {std::pair(kRelativeExtreme, relative), {kUnboundedExtreme, unbounded}, {kAbsoluteExtreme, absolute}}) {
        for (std::size_t row = 0; row < says.size(); ++row) {
            const double extreme = pass.measure(row, kind);
            if (extreme > gate) trial_[row] *= std::max(0.0, 2 - extreme / gate);
            cut = cut || (trusted[row] != 0 && extreme > std::max(2 * gate, kind == kRelativeExtreme ? wild : 0));
        }
        // Each gate passes over half the rows, so two always agree on some. The third must not take the last.
        if (sum_of(trial_) > 0) says = trial_;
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
