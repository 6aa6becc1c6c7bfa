#include "spectral/trust/filter_step.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/kernels.hpp"

namespace orme {

void FilterStep::reserve(std::size_t sources) {
    scores_.resize(sources);
    order_.resize(sources);
}

double FilterStep::lowest_score_of_tail(std::span<const double> weights, double tail_mass, double lost) noexcept {
    // Even if all lost weight lay among them, this many would pass the tail's mass.
    const auto end = order_.begin() +
                     static_cast<std::ptrdiff_t>(std::min(static_cast<double>(order_.size()), tail_mass + lost + 2));
    const auto higher = [&](std::uint32_t a, std::uint32_t b) { return scores_[a] > scores_[b]; };
    std::iota(order_.begin(), order_.end(), 0U);
    std::nth_element(order_.begin(), end - 1, order_.end(), higher);
    std::sort(order_.begin(), end, higher);
    auto last = order_.begin();
    for (double taken = weights[*last]; taken <= tail_mass && last + 1 < end;) taken += weights[*++last];
    return scores_[*last];
}

bool FilterStep::shrink_tail(std::span<double> weights, std::span<const double> projections,
                             double tail_mass) noexcept {
    const std::size_t size = weights.size();
    for (std::size_t i = 0; i < size; ++i) scores_[i] = weights[i] > 0 ? projections[i] * projections[i] : 0;
    const double top = *std::max_element(scores_.begin(), scores_.end());
    if (!(top > 0)) return false;
    const double mass = sum_of(weights);
    // Equals of the last one join the tail, so that the order of the sources does not matter.
    const double cutoff = lowest_score_of_tail(weights, tail_mass, static_cast<double>(size) - mass) * (1 - 1e-6);

    double loss = 0;
    for (std::size_t i = 0; i < size; ++i) loss += scores_[i] >= cutoff ? weights[i] * (scores_[i] / top) : 0;
    // Two equal camps would both be wiped out. A shorter step, which spends the budget all the same, leaves some
    // weight.
    const double length = std::min(1.0, (mass - (static_cast<double>(size) - tail_mass) / 2) / loss);
    for (std::size_t i = 0; i < size; ++i) {
        if (scores_[i] >= cutoff) weights[i] *= 1 - length * (scores_[i] / top);
    }
    return true;
}

}  // namespace orme
