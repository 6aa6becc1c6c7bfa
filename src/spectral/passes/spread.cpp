#include "spectral/passes/spread.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/normal.hpp"
#include "core/weights.hpp"
#include "kernels/kernels.hpp"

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

UnsortedSample::UnsortedSample(std::span<const double> values, double* scratch) noexcept
    : values_(values), scratch_(scratch) {
    const auto [low, high] = select((count() - 1) / 2, count() / 2, false);
    median_ = std::midpoint(low, high);
}

// As in select_neighbours, a few of the values give a band that very likely holds the places. But here vector code
// copies the band out, and the values stay as they are.
Neighbours UnsortedSample::select(std::size_t low, std::size_t high, bool of_distances) const noexcept {
    constexpr std::size_t least_sampled = 2048;
    const Band all = {-HUGE_VAL, HUGE_VAL, of_distances, median_};
    Band band = all;
    if (count() >= least_sampled) {
        const auto stride = static_cast<std::size_t>(2 * std::cbrt(count()));
        const std::span<double> few(scratch_, count() / stride);
        for (std::size_t i = 0; i < few.size(); ++i)
            few[i] = of_distances ? std::abs(values_[i * stride] - median_) : values_[i * stride];
        const Neighbours likely = likely_bounds(few, high / stride);
        band = {likely.low, likely.high, of_distances, median_};
    }
    Sifted sifted = kernels().sift(values_, band, scratch_);
    if (low < sifted.below || high >= sifted.below + sifted.within) sifted = kernels().sift(values_, all, scratch_);
    return select_neighbours({scratch_, sifted.within}, low - sifted.below, high - sifted.below);
}

// A value that stands this often must stand twice in many runs of four. Most lists have next to no such run.
bool UnsortedSample::may_tie(std::size_t tie) const noexcept {
    std::size_t most = count() / 4 + count() % 4;
    for (std::size_t at = 0; at + 4 <= count() && most < tie; at += 4) {
        const double* run = &values_[at];
        if (run[0] == run[1] || run[0] == run[2] || run[0] == run[3] || run[1] == run[2] || run[1] == run[3] ||
            run[2] == run[3])
            most += 3;
    }
    return most >= tie;
}

// Misra and Gries: any value that makes up over a quarter is among three survivors.
double UnsortedSample::distance_to_tie(std::size_t tie) const noexcept {
    if (!may_tie(tie)) return HUGE_VAL;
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
