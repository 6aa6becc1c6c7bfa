#include "product/summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/round.hpp"
#include "core/weights.hpp"

namespace orme::product {
namespace {

// A power of two that brings values up to this size near 1, and is itself far from overflow.
double shrinker(double size) { return std::ldexp(1.0, -std::clamp(std::ilogb(size), -1000, 1000)); }

double largest_size(std::span<const double> values) {
    double size = std::numeric_limits<double>::min();
    for (const double value : values) size = std::max(size, std::abs(value));
    return size;
}

}  // namespace

double effective_count(std::span<const double> weights, std::size_t count) noexcept {
    if (weights.empty()) return static_cast<double>(count);
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    return sum * sum / std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
}

Average average(std::span<const double> values, std::span<const double> weights) noexcept {
    const double shrink = shrinker(largest_size(values));
    const auto weight = [&](std::size_t i) { return weights.empty() ? 1 : weights[i]; };
    double total = 0;
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        total += weight(i);
        sum += weight(i) * (values[i] * shrink);
    }
    const double rough = sum / total;
    // Each source's term is scaled by its own leverage, which makes the variance unbiased at any weights.
    double residue = 0;
    double squares = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double term = weight(i) * (values[i] * shrink - rough);
        residue += term;
        if (weight(i) < total) squares += term * term * (total / (total - weight(i)));
    }
    // Only a residue beyond the rounding of its own terms improves the mean.
    const bool telling = residue * residue > 0x1p-100 * squares * static_cast<double>(values.size());
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double mean = std::clamp((telling ? rough + residue / total : rough) / shrink, *least, *most);
    if (values.size() < 2) return {mean, kMissing};
    if (*least == *most) return {mean, 0};
    return {mean, std::min(std::sqrt(squares) / total / shrink, std::numeric_limits<double>::max())};
}

double share_error(double share, double effective) noexcept {
    if (effective <= 1) return kMissing;
    // Two more ones and two more zeros, after Agresti and Coull.
    const double padded = (share * effective + 2) / (effective + 4);
    return std::sqrt(padded * (1 - padded) / std::max(1.0, effective - 1));
}

Location locate(std::span<double> values, double share) noexcept {
    const std::size_t count = values.size();
    const std::size_t cut = std::min(share_of(share, count), (count - 1) / 2);
    double* const first = values.data();
    double* const low = first + cut;
    double* const high = first + (count - 1 - cut);
    std::nth_element(first, low, first + count);
    if (high > low) std::nth_element(low + 1, high, first + count);
    Location location{std::midpoint(*low, *high), *std::min_element(first, low + 1),
                      *std::max_element(high, first + count)};
    if (high - low < 2) return location;

    // Distances from the middle of the range cannot overflow, and nor can their mean.
    const double part = 1 / static_cast<double>(count);
    double offset = 0;
    for (const double* value = low + 1; value < high; ++value) offset += (*value - location.centre) * part;
    location.centre += offset;
    return location;
}

double robust_error(double plain_error, double gap, double more_noise, double coarseness) noexcept {
    constexpr double two_sided = 1.959964;
    constexpr double one_sided = 1.644854;
    constexpr double deviations_of_chance = 3;
    if (std::isnan(plain_error)) return kMissing;
    gap = std::min(std::abs(gap), deviations_of_chance * std::hypot(plain_error, more_noise) + coarseness);
    // The 95% point of |gap + error|, by a fit that is good to 0.2%.
    const double ratio = plain_error > 0 ? std::min(gap / plain_error, 10.0) : 0;
    const double point = one_sided + (two_sided - one_sided) * std::exp(-ratio * (3.2 + 2.2 * ratio));
    return (gap + point * plain_error) / two_sided;
}

}  // namespace orme::product
