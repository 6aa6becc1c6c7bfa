#include "spectral/passes/spread.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/normal.hpp"
#include "core/weights.hpp"
#include "core/written_step.hpp"
#include "kernels/kernels.hpp"
#include "spectral/tuning.hpp"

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

// No more than the fewest values on either side of a gap that matters.
std::size_t beyond_gap(std::size_t count) noexcept {
    const auto minority = static_cast<std::size_t>(kTuning.minority_share * static_cast<double>(count));
    return std::clamp<std::size_t>(minority, 1, (count + 1) / 2);
}

}  // namespace

ScaleRule::ScaleRule(std::size_t values, double epsilon) noexcept : count(values) {
    ranks.inner = count / 2 + 1;
    ranks.outer = std::max(ranks.inner, count - share_of(2 * epsilon, count));
    ranks.tie = std::max<std::size_t>(2, (count + 2) / 3);  // with a third equal, quantiles say little of the spread
    ranks.minority = count;
    if (epsilon == 0) return;
    ranks.minority = std::max<std::size_t>(2, share_of(kTuning.minority_share, count));
    ranks.gap = kTuning.minority_gap;
    const auto factor = [&](std::size_t rank) {
        return 1 / normal_quantile(0.5 + 0.5 * (static_cast<double>(rank) - 0.5) / static_cast<double>(count));
    };
    inner_factor = factor(ranks.inner);
    outer_factor = factor(ranks.outer);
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

template <class T>
std::optional<SortedSample<T>> SortedSample<T>::if_gap_over(double length) const noexcept {
    const std::size_t last = count_ - beyond_gap(count_);
    const std::size_t stride = count_ / 16 + 1;
    for (std::size_t i = beyond_gap(count_) - 1; i < last; i += stride) {
        if (at(std::min(i + stride, last)) - at(i) > length) return *this;
    }
    return std::nullopt;
}

template <class T>
SortedSample<T> SortedSample<T>::majority(const Ranks& ranks, double usual_scale) const noexcept {
    const std::size_t half = count_ / 2;
    T shortest = at(half) - at(0);
    for (std::size_t i = 1; i + half < count_; ++i) shortest = std::min(shortest, at(i + half) - at(i));
    std::size_t first = 0;
    std::size_t end = count_;
    for (std::size_t i = ranks.minority; shortest > 0 && i + ranks.minority <= count_ && i < end; ++i) {
        const T gap = at(i) - at(i - 1);
        // Chance makes a gap mostly by making the shortest half short, which the usual scale shows.
        if (!(gap > static_cast<T>(ranks.gap) * shortest) || gap <= usual_scale) continue;
        const double few = kTuning.gap_count / static_cast<double>(count_);
        const bool no_chance = std::min(i, count_ - i) == 2
                                   ? gap > kTuning.pair_gap * usual_scale
                                   : gap > kTuning.plain_gap * usual_scale || gap > few * few * shortest;
        if (!no_chance) continue;
        if (count_ - i > half) first = i;
        if (i > half) end = i;
    }
    return {first_ + first * pitch_, pitch_, end - first};
}

template <class T>
double SortedSample<T>::distance_to_gap(const SortedSample& majority, double length) const noexcept {
    const auto first = static_cast<std::size_t>(majority.first_ - first_) / pitch_;
    const std::size_t last = first + majority.count_ - 1;
    const double below = first > 0 && at(first) - at(first - 1) > length ? majority.median() - at(first) : HUGE_VAL;
    const double above =
        last + 1 < count_ && at(last + 1) - at(last) > length ? at(last) - majority.median() : HUGE_VAL;
    return std::min(below, above);
}

// Camps that each agree to the last digit may be neighbouring scores, so a spread is at least the written step.
template <class T>
bool SortedSample<T>::has_two_camps(double spreads) const noexcept {
    if (count_ < 4 || count_ % 2 != 0) return false;
    const std::array<T, 4> ends = {at(camp_trim(count_)), at(count_ / 2 - 1), at(count_ / 2),
                                   at(count_ - 1 - camp_trim(count_))};
    const T gap = ends[2] - ends[1];
    const T spread = std::max(ends[1] - ends[0], ends[3] - ends[2]);
    if (!(gap > static_cast<T>(spreads) * spread)) return false;
    WrittenStep step;
    for (const T end : ends) step.add(end);
    return gap > spreads * step.size() && (spread > 0 || step.size() > 0);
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

// Such a gap holds a whole band of half its length. So go out from the median while the bands hold values, until too
// few lie further out.
bool UnsortedSample::may_have_gap(double signed_length) const noexcept {
    constexpr int most_bands = 32;
    const double unit = 2 / signed_length;
    for (int band = 0; band < most_bands; ++band) {
        const auto place = [=, this](double value) { return (value - median_) * unit - band; };
        if (std::ranges::none_of(values_, [=](double value) { return place(value) > 0 && place(value) <= 1; }))
            return true;
        if (band % 4 != 3) continue;
        const auto further = std::ranges::count_if(values_, [=](double value) { return place(value) > 1; });
        if (static_cast<std::size_t>(further) < beyond_gap(count())) return false;
    }
    return true;
}

std::optional<SortedSample<double>> UnsortedSample::if_gap_over(double length) const noexcept {
    if (!may_have_gap(length) && !may_have_gap(-length)) return std::nullopt;
    std::sort(scratch_, std::ranges::copy(values_, scratch_).out);
    return SortedSample<double>(scratch_, 1, count());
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
