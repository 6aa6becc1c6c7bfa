#include "spectral/passes/spread.hpp"

#include <cmath>
#include <numeric>

#include "base/select.hpp"
#include "core/normal.hpp"

namespace orme {

double median_of(std::span<double> values) noexcept {
    const auto [low, high] = select_neighbours(values, (values.size() - 1) / 2, values.size() / 2);
    return std::midpoint(low, high);
}

Spread select_spread(std::span<double> values, double epsilon) noexcept {
    Spread spread{};
    spread.centre = median_of(values);
    for (double& value : values) value = std::min(std::abs(value - spread.centre), std::numeric_limits<double>::max());
    const Ranks ranks(values.size(), epsilon);
    spread.narrow = select_value(values, ranks.narrow - 1);
    spread.wide = select_value(values, ranks.wide - 1);
    return spread;
}

// Misra and Gries: any value that makes up over a quarter is among three survivors.
bool is_tied(std::span<const double> values) noexcept {
    std::array<double, 3> candidates{};
    std::array<std::size_t, 3> leads{};
    for (const double value : values) {
        auto at = static_cast<std::size_t>(std::find(candidates.begin(), candidates.end(), value) - candidates.begin());
        if (at == leads.size())
            at = static_cast<std::size_t>(std::find(leads.begin(), leads.end(), 0U) - leads.begin());
        if (at == leads.size()) {
            for (std::size_t& lead : leads) --lead;
        } else {
            candidates[at] = value;
            ++leads[at];
        }
    }
    const std::size_t tie = Ranks(values.size(), 0).tie;
    for (std::size_t at = 0; at < leads.size(); ++at) {
        // A lead falls short of its value's count by a quarter of all at most.
        if (leads[at] + values.size() / 4 < tie) continue;
        if (static_cast<std::size_t>(std::count(values.begin(), values.end(), candidates[at])) >= tie) return true;
    }
    return false;
}

ScaleRule::ScaleRule(std::size_t values, double epsilon) noexcept : count(values) {
    const auto factor = [&](std::size_t rank) {
        return 1 / normal_quantile(0.5 + 0.5 * (static_cast<double>(rank) - 0.5) / static_cast<double>(count));
    };
    const Ranks ranks(count, epsilon);
    narrow_factor = factor(ranks.narrow);
    wide_factor = factor(ranks.wide);
}

}  // namespace orme
