#include "review/panel.hpp"

#include <array>
#include <bit>

#include "review/constants.hpp"

namespace orme::review {
namespace {

// The median exponent, which is the same in any order.
double unit_of(const Panel& panel) {
    constexpr unsigned exponents = 2048;
    constexpr int bias = 1023;
    std::array<std::uint32_t, exponents> counts{};
    for (const double value : panel.values) ++counts[(std::bit_cast<std::uint64_t>(value) >> 52U) % exponents];
    const std::size_t nonzero = panel.size() - counts[0];
    if (nonzero == 0) return 1;
    int exponent = 1;
    for (std::size_t seen = counts[1]; 2 * seen < nonzero;) seen += counts[static_cast<std::size_t>(++exponent)];
    return std::ldexp(1.0, exponent - bias);
}

}  // namespace

void Panel::scale() {
    unit = unit_of(*this);
    const double factor = 1 / unit;
    for (std::uint32_t i = 0; i < size(); ++i) {
        const double scaled = values[i] * factor;
        if (std::abs(scaled) >= kLargestValue) too_large.emplace_back(i, values[i]);
        values[i] = std::clamp(scaled, -kLargestValue, kLargestValue);
    }
}

double Panel::original_of_any_size(std::size_t report) const noexcept {
    if (std::abs(values[report]) < kLargestValue) return values[report] * unit;
    return std::partition_point(too_large.begin(), too_large.end(), [&](const auto& cut) { return cut.first < report; })
        ->second;
}

}  // namespace orme::review
