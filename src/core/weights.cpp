#include "core/weights.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace orme {
namespace {

// The level for weights in rising order, of which the last `heavy` may be liars'.
double cap_level(std::span<const double> sorted, std::size_t heavy) {
    const std::size_t count = sorted.size();
    const auto n = static_cast<double>(count);
    const auto k = static_cast<double>(heavy);
    const double share = std::min(2 * k / n, 0.5);
    // The slack, share * total - heaviest, is linear in the level between neighbouring weights, and concave up to the
    // lightest of the heavy and falling after. So walk up until it turns negative. Sums are kept in units of the
    // weight at hand, as weights may span more than a double's range.
    double light_sum = 0;
    double heavy_sum = 0;
    for (std::size_t i = 0; i < count; ++i) {
        if (i > 0) {
            light_sum *= sorted[i - 1] / sorted[i];
            heavy_sum *= sorted[i - 1] / sorted[i];
        }
        const auto capped = static_cast<double>(count - i);
        const double fixed = share * (light_sum + heavy_sum) - heavy_sum;
        const double slope = std::min(k, capped) - share * capped;
        constexpr double inside = 1 - 1e-14;  // so that rounding cannot take the heaviest over their share
        if (fixed < slope - 1e-12 * k) return std::max(sorted[i > 0 ? i - 1 : 0], sorted[i] * (fixed / slope * inside));
        (i + heavy < count ? light_sum : heavy_sum) += 1;
    }
    return sorted.back();
}

}  // namespace

std::size_t share_of(double share, std::size_t count) noexcept {
    return static_cast<std::size_t>(std::ceil(share * static_cast<double>(count) * (1 - 1e-12)));
}

void cap_weights(std::span<double> weights, double epsilon, std::vector<double>& sorted) {
    if (weights.empty()) return;
    sorted.assign(weights.begin(), weights.end());
    std::sort(sorted.begin(), sorted.end());
    const std::size_t heavy = share_of(epsilon, weights.size());
    const double level = heavy == 0 ? sorted.back() : cap_level(sorted, heavy);
    const int exponent = std::ilogb(level);
    for (double& weight : weights) {
        weight = std::max(std::ldexp(std::min(weight, level), -exponent), std::numeric_limits<double>::min());
    }
}

}  // namespace orme
