// `adaptive`, in the steps of docs/methods.md. tuning.hpp has its constants, and tests/reference states it plainly.
//
//   step             what is computed                        how it is made fast
//   1 centre         CentreFinder::describe                  the rest of passes/centres.cpp; kernels/order-inl.hpp
//   2 scale          passes/column_rules.hpp                 passes/column_limits.cpp
//   3 history        fill_round, below                       history/
//   4 trust          trust/trust_solver.cpp                  trust/directions.cpp, trust/carried_trust.cpp
//   5 gate           passes/column_rules.hpp                 kernels/average-inl.hpp
//   6 shift limit    passes/column_rules.hpp                 the same
//
// TwoPassMethod reads a round twice, a strip of coordinates at a time. It calls steps 1 and 2 in the first pass, 3 and
// 4 between the passes, and 5 and 6 in the second. Nothing changes state before `remember`.
#include <algorithm>

#include "spectral/passes/column_limits.hpp"
#include "spectral/spectral.hpp"
#include "spectral/trust/window_trust.hpp"
#include "spectral/tuning.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {
namespace {

PassRules rules_for(const Settings& settings) {
    return {.epsilon = settings.epsilon,
            .limit = static_cast<int>(kTuning.history_clip / kQuantum),
            .safeguard = settings.safeguard,
            .weighs_ties = true,
            .tapers = true,
            .may_be_single = settings.scale < kMostSingleScale,
            .measures_extremes = settings.whole_reports};
}

class Adaptive final : public TwoPassMethod {
public:
    explicit Adaptive(const Settings& settings)
        : TwoPassMethod(rules_for(settings), settings),
          safeguard_(settings.safeguard),
          window_(settings),
          columns_(settings) {}

private:
    // 1. The first pass finds each centre. The usual scales tell it which gaps among the values are no chance.
    std::span<const double> usual_scales() const noexcept override { return columns_.usual_scales(); }
    // In long reports trust finds a broken group within one round, and a group beyond a gap is more likely the only
    // sources that know of that coordinate. A shard learns a round's whole length too late, so past rounds tell it.
    bool finds_gaps() const noexcept override { return window_.mean_columns() < kLongReport; }

    // 2. Scale each coordinate.
    void scale(const StripVisit& visit, const Spreads& spreads, double* scales,
               PerColumn<double>& units) noexcept override {
        columns_.scale(visit, spreads, scales, units);
    }

    // 3. Put the standardised round beside the history. Ties shrink the scale and so inflate the standardised values,
    // which must not make this round loud among the others.
    void fill_round(HistoryChunk& chunk) const {
        const FirstPass& pass = first_pass();
        const auto& [rows, sources] = reporters();
        double energy = 0;
        double values = 0;
        for (std::size_t i = 0; pass.tied_columns() > 0 && i < rows.size(); ++i) {
            energy += trust_[sources[i]] * pass.tied_energy(rows[i]);
            values += trust_[sources[i]] * pass.count(rows[i]);
        }
        const double tied_energy = values > 0 ? energy / values : 0;
        pass.make_chunk(rows, sources, 1 / std::max(1.0, tied_energy), chunk);
        // A few events in a column coincide by chance more often than normal noise does.
        const double events = std::max(1.0, pass.tied_events() / std::max(1.0, pass.tied_columns()));
        const double kurtosis = std::max(0.0, 1 / events - 3 / static_cast<double>(rows.size()));
        chunk.totals.tied_noise = std::min(1.0, tied_energy) * (1 + kTuning.tied_kurtosis * kurtosis) * pass.columns();
    }

    // 4. Solve for trust over the window, and then for this round's weights.
    unsigned weigh(const Round& round, Team team, std::span<double> weights) override {
        fill_round(window_.round());
        const TrustSolver::Verdict verdict = window_.solve(round.known_sources, trust_, team, weights);
        facts_ = {.columns = first_pass().columns(),
                  .tied_columns = first_pass().tied_columns(),
                  .sources = window_.sources_in_window(),
                  .rounds = window_.rounds() + 1,
                  .within_noise = verdict.within_noise};
        trust_.reserve(round.known_sources);
        columns_.reserve(round, reporters(), first_pass().locations(), workers());
        return verdict.exceeded ? ORME_WARN_EPSILON_EXCEEDED : 0;
    }

    // The commit starts by storing the round and the trust. A source that leaves the window is neutral again.
    void remember(const Round& round) noexcept override {
        window_.for_each_leaver([&](Source source) {
            columns_.release(source);
            calibration_.release(source);
        });
        columns_.begin(round, reporters(), trust_, facts_);
        window_.commit(round.known_sources, trust_);
    }

    // 5 and 6. Take the weighted mean, with the gate on each value and the shift limit on the result.
    void limit(const StripVisit& visit, const Locations& locations, Limits& out) noexcept override {
        columns_.limit(visit, locations, trusted_before(), out);
    }

    // With combine=reports, the gate and the shift limit act on whole rows.
    void bound(const StripVisit& visit, const Spreads& spreads, const PerColumn<double>& units,
               PerColumn<double>& half_bounds) noexcept override {
        columns_.bound(visit, spreads, units, half_bounds);
    }

    unsigned limit_reports(WholeReports& reports, RowWeighting& weighting, Team team) override {
        const auto times = ColumnLimits::multiples_for(static_cast<std::uint32_t>(weighting.weights.size()), facts_);
        const bool gated = reports.gate(first_pass(), times.wild_value / times.gate, weighting);
        const double shift =
            safeguard_ ? reports.hold(window_.round_alone(), times.shift_limit, weighting.weights, team) : 0;
        return gated || shift > std::max(times.shift_limit, times.wild_shift) ? ORME_WARN_VALUES_CUT : 0;
    }

    std::unique_ptr<Method> clone() const override { return std::make_unique<Adaptive>(*this); }

    void forget(Source source) noexcept override {
        trust_.forget(source);
        window_.forget(source);
        columns_.forget(source);
        calibration_.forget(source);
        explainer_.last().forget(source);
    }

    void save(Writer& writer) const override {
        trust_.save(writer);
        window_.save(writer);
        columns_.save(writer);
        calibration_.save(writer);
        explainer_.last().save(writer);
    }

    void load(Reader& reader, std::size_t known_sources) override {
        trust_.load(reader, known_sources, 0, 1);
        window_.load(reader, known_sources);
        columns_.load(reader, known_sources, window_.rounds());
        calibration_.load(reader, known_sources);
        if (reader.version() >= 3) explainer_.last().load(reader, known_sources);
    }

    bool safeguard_;
    WindowTrust window_;
    ColumnLimits columns_;
    ColumnLimits::RoundFacts facts_{};  // of the round in hand
};

}  // namespace

std::unique_ptr<Method> make_adaptive(const Settings& settings, std::size_t /*sources*/) {
    return settings.epsilon == 0 ? make_mean(settings) : std::make_unique<Adaptive>(settings);
}

}  // namespace orme
