#include "spectral/spread.hpp"

#include <cmath>
#include <numeric>

#include "core/normal.hpp"

namespace orme {

double median_of(std::span<double> values) noexcept {
    const auto high = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), high, values.end());
    return values.size() % 2 == 1 ? *high : std::midpoint(*std::max_element(values.begin(), high), *high);
}

Spread select_spread(std::span<double> values, double epsilon) noexcept {
    Spread spread{};
    spread.centre = median_of(values);
    for (double& value : values) value = std::min(std::abs(value - spread.centre), std::numeric_limits<double>::max());
    const Ranks ranks(values.size(), epsilon);
    const auto narrow = values.begin() + static_cast<std::ptrdiff_t>(ranks.narrow - 1);
    const auto wide = values.begin() + static_cast<std::ptrdiff_t>(ranks.wide - 1);
    std::nth_element(values.begin(), narrow, values.end());
    spread.narrow = *narrow;
    std::nth_element(narrow, wide, values.end());
    spread.wide = *wide;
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
    const auto tie = static_cast<std::ptrdiff_t>(Ranks(values.size(), 0).tie);
    return std::any_of(candidates.begin(), candidates.end(),
                       [&](double value) { return std::count(values.begin(), values.end(), value) >= tie; });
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
