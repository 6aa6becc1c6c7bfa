#include "spectral/passes/spread.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/select.hpp"
#include "core/normal.hpp"
#include "core/weights.hpp"

namespace orme {
namespace {

// The first index below `end` for which `holds` does, or `end`. Once it holds, it holds for all later ones.
template <class Holds>
std::size_t first_where(std::size_t end, const Holds& holds) noexcept {
    std::size_t low = 0;
    while (low < end) {
        const std::size_t middle = (low + end) / 2;
        if (holds(middle)) {
            end = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

}  // namespace

double median_of(std::span<double> values) noexcept {
    const auto [low, high] = select_neighbours(values, (values.size() - 1) / 2, values.size() / 2);
    return std::midpoint(low, high);
}

ScaleRule::ScaleRule(std::size_t values, std::size_t honest_values, double epsilon) noexcept
    : count(values), honest(honest_values) {
    ranks.narrow = count / 2 + 1;
    ranks.wide = std::max(ranks.narrow, honest - share_of(2 * epsilon, honest));
    ranks.tie = std::max<std::size_t>(2, (count + 2) / 3);  // with a third equal, quantiles say little of the spread
    if (epsilon == 0) return;
    const auto factor = [&](std::size_t rank) {
        return 1 / normal_quantile(0.5 + 0.5 * (static_cast<double>(rank) - 0.5) / static_cast<double>(honest));
    };
    narrow_factor = factor(ranks.narrow);
    wide_factor = factor(ranks.wide);
}

// The arithmetic is that of the vector kernels, so that both give the same bits.
template <class T>
SortedSample<T>::SortedSample(const T* first, std::size_t pitch, std::size_t count) noexcept
    : first_(first), pitch_(pitch), count_(count) {
    const T low = at((count - 1) / 2);
    const T high = at(count / 2);
    median_ = std::clamp(low / 2 + high / 2, low, high);
}

// The nearest values are neighbours: the best run starts where its upper end becomes the further one.
template <class T>
double SortedSample<T>::distance(std::size_t rank) const noexcept {
    const auto below = [&](std::size_t start) { return median_ - at(start); };
    const auto above = [&](std::size_t start) { return at(start + rank - 1) - median_; };
    const std::size_t runs = count_ - rank + 1;
    const std::size_t turn = first_where(runs, [&](std::size_t start) { return above(start) >= below(start); });
    T best = std::numeric_limits<T>::max();
    if (turn < runs) best = std::min(best, above(turn));
    if (turn > 0) best = std::min(best, below(turn - 1));
    return best;
}

template <class T>
double SortedSample<T>::distance_to_tie(std::size_t tie) const noexcept {
    double nearest = HUGE_VAL;
    for (std::size_t place = tie - 1; place < count_; place += tie) {  // every such run covers one of these
        const T value = at(place);
        const std::size_t start = first_where(place, [&](std::size_t i) { return at(i) == value; });
        if (start + tie <= count_ && at(start + tie - 1) == value)
            nearest = std::min<double>(nearest, std::abs(value - median_));
    }
    return nearest;
}

template class SortedSample<float>;
template class SortedSample<double>;

double UnsortedSample::distance(std::size_t rank) noexcept {
    if (!holds_distances_) {
        const double median = median_;
        for (double& value : values_) value = std::min(std::abs(value - median), std::numeric_limits<double>::max());
        holds_distances_ = true;
    }
    return select_value(values_, rank - 1);
}

// Misra and Gries: any value that makes up over a quarter is among three survivors.
double UnsortedSample::distance_to_tie(std::size_t tie) const noexcept {
    std::array<double, 3> candidates{};
    std::array<std::size_t, 3> leads{};
    for (const double value : values_) {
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
    double nearest = HUGE_VAL;
    for (std::size_t at = 0; at < leads.size(); ++at) {
        // A lead falls short of its value's count by a quarter of all at most.
        if (leads[at] + values_.size() / 4 < tie) continue;
        if (static_cast<std::size_t>(std::count(values_.begin(), values_.end(), candidates[at])) >= tie)
            nearest = std::min(nearest, std::abs(candidates[at] - median_));
    }
    return nearest;
}

}  // namespace orme
