#include "spectral/explainer.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/passes/column_rules.hpp"

namespace orme {

void Explainer::begin(const Round& round, const FirstPass& pass) {
    work_.next.clear();
    work_.half_bounds.clear();
    const std::size_t column = pass.first_with_camps();
    if (column >= round.dim()) return;

    work_.next.camp_coordinate = static_cast<std::uint32_t>(column);
    const double centre = pass.locations().centres[column];
    for (const bool higher : {false, true}) {
        Explanation::Camp& camp = work_.next.camps[higher ? 1 : 0];
        work_.values.clear();
        for (std::size_t row = 0; row < round.rows(); ++row) {
            const double value = round.at(row, column);
            if (!round.usable(value) || (higher ? value < centre : value > centre)) continue;
            camp.sources.push_back(round.sources[row]);
            work_.values.push_back(value);
        }
        camp.level = median_of(work_.values);
    }
}

// The gate is known only in the commit, which may not allocate. But it is never under that for three values and the
// round's own scale, and of two values neither is cut unless that scale is 0.
LimitRecord Explainer::expect_cuts(const Round& round, const Locations& locations) {
    const double least_gate = column_rules::gate_for(3);
    for (std::size_t row = 0; row < round.rows(); ++row) {
        for (std::uint32_t column = 0; column < round.dim(); ++column) {
            const double value = round.at(row, column);
            const double half_gap = std::abs(value / 2 - locations.centres[column] / 2);
            if (round.usable(value) && half_gap > least_gate / 2 * locations.scales[column])
                work_.next.cut_values.push_back({round.sources[row], column, value, 0});
        }
    }
    work_.half_bounds.resize(round.dim());
    work_.next.safeguard_shifts.resize(round.dim());
    return {work_.half_bounds, work_.next.safeguard_shifts};
}

void Explainer::record_reports(const Round& round, const WholeReports& reports, std::span<const double> weights) {
    const std::span<const double> gated = reports.gated_weights();
    const double total = sum_of(gated);
    std::vector<double>& shifts = work_.next.safeguard_shifts;
    shifts.resize(round.dim());
    for (std::size_t row = 0; row < round.rows(); ++row) {
        const double share = reports.kept_share(row);
        const double moved = weights[row] - gated[row] / total;
        for (std::uint32_t column = 0; column < round.dim() && (share < 1 || moved != 0); ++column) {
            const double value = round.at(row, column);
            if (share < 1) work_.next.cut_values.push_back({round.sources[row], column, value, share});
            shifts[column] += moved * value;
        }
    }
}

void Explainer::commit(const Locations& locations) noexcept {
    if (!work_.half_bounds.empty()) {
        std::vector<Explanation::CutValue>& cuts = work_.next.cut_values;
        for (Explanation::CutValue& cut : cuts) {
            const double half_gap = std::abs(cut.value / 2 - locations.centres[cut.coordinate] / 2);
            cut.share = std::max(0.0, 2 - half_gap / work_.half_bounds[cut.coordinate]);
        }
        std::erase_if(cuts, [](const Explanation::CutValue& cut) { return cut.share >= 1; });
    }
    std::swap(last_, work_.next);
}

}  // namespace orme
