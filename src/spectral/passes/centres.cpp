#include "spectral/passes/centres.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "spectral/passes/column_rules.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

// The network's cost for a value grows with the square of the logarithm of the rows, and is shared by the lanes.
bool network_pays(std::size_t rows, std::size_t width) noexcept {
    return rows <= 2048 * std::min<std::size_t>(width, 8);
}

// A bit for each column that passes the first test of SortedSample::has_two_camps.
template <class T>
std::uint32_t may_have_camps(Strip<T> sorted, double spreads) noexcept {
    if (sorted.rows < 4 || sorted.rows % 2 != 0) return 0;
    const T* least = sorted.row(camp_trim(sorted.rows));
    const T* low = sorted.row(sorted.rows / 2 - 1);
    const T* high = sorted.row(sorted.rows / 2);
    const T* most = sorted.row(sorted.rows - 1 - camp_trim(sorted.rows));
    const auto apart = [=](std::size_t i) {
        return high[i] - low[i] > static_cast<T>(spreads) * std::max(low[i] - least[i], most[i] - high[i]) ? 1U : 0U;
    };
    std::uint32_t any = 0;
    for (std::size_t i = 0; i < sorted.width; ++i) any |= apart(i);  // this loop vectorises
    std::uint32_t bits = 0;
    for (std::size_t i = 0; any != 0 && i < sorted.width; ++i) bits |= apart(i) << i;
    return bits;
}

}  // namespace

void CentreFinder::prepare(const Tiles& tiles, std::size_t dim, const PassRules& rules,
                           std::span<const std::uint8_t> trusted) {
    epsilon_ = rules.epsilon;
    safeguard_ = rules.safeguard;
    finds_gaps_ = rules.finds_gaps;
    had_camps_ = rules.had_camps;
    // n normal values have a middle gap of k spreads with a chance of about k^(2 - n).
    for (std::size_t size = 2; dim != dim_ && size < camp_gaps_.size(); ++size) {
        const auto values = static_cast<double>(2 * (size - camp_trim(2 * size)));
        const double by_chance = std::pow(static_cast<double>(dim) / kTuning.false_alarms, 1 / (values - 2));
        camp_gaps_[size] = std::max(kTuning.least_camp_gap, by_chance);
    }
    dim_ = dim;
    trusted_ = trusted;
    trusted_count_ = std::accumulate(trusted.begin(), trusted.end(), std::uint32_t{0});
    const std::size_t rows = trusted.size();
    const std::size_t narrowest = (dim + kStrip - 1) % kStrip + 1;
    sorted_.resize(tiles.single(), network_pays(rows, dim) ? 2 * rows * tiles.pitch() : 0, tiles.workers());
    columns_.resize(network_pays(rows, narrowest) ? 0 : 3 * rows);
}

double CentreFinder::camp_gap(std::size_t count) const noexcept {
    return camp_gaps_[std::min(count / 2, camp_gaps_.size() - 1)];
}

CentreFinder::Choice CentreFinder::choose(std::size_t present, std::size_t trusted) const noexcept {
    if (trusted == 0 || trusted == present) return Choice::everyone;
    const bool outvoted = 2 * trusted <= present;
    if (!safeguard_) return outvoted ? Choice::everyone : Choice::trusted;
    // The distrusted are a minority of all sources, so they can outvote the others only when some of those are absent.
    // Otherwise everyone counts: were the distrust wrong, leaving them out could hand the median to a minority.
    return outvoted ? Choice::trusted_unless_split : Choice::everyone;
}

template <class T>
void CentreFinder::find(Strip<T> strip, bool complete, std::span<const double> usual_scales, Spreads& out) noexcept {
    usual_scales_ = usual_scales;
    out.counts.fill(static_cast<std::uint32_t>(strip.rows));
    out.complete = complete;
    out.tied = out.two_camps = out.split = 0;
    if constexpr (std::is_same_v<T, double>) {  // columns this long are never worked on in float
        if (!network_pays(strip.rows, strip.width)) return find_by_selection(strip, out);
    }
    if (!complete || !find_together(strip, out)) find_by_column(strip, complete, out);
}

template void CentreFinder::find(Strip<float>, bool, std::span<const double>, Spreads&) noexcept;
template void CentreFinder::find(Strip<double>, bool, std::span<const double>, Spreads&) noexcept;

// With no value missing, all columns have the same ranks. Returns false if they may not all make the same choice.
template <class T>
bool CentreFinder::find_together(Strip<T> strip, Spreads& out) noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    const Choice choice = choose(strip.rows, trusted_count_);
    if (choice == Choice::trusted_unless_split) return false;
    const Strip<T> sorted =
        kernel.sort(strip, true, choice == Choice::everyone ? nullptr : trusted_.data(), sorted_.of<T>().data());
    ScaleRule rule = scale_rules_.among(sorted.rows, epsilon_);
    if (!finds_gaps_) rule.ranks.minority = sorted.rows;
    OrderStatistics<T> found;
    kernel.read_ranks(sorted, rule.ranks, found);
    with_long_vectors([&, width = strip.width, inner = rule.inner_factor, outer = rule.outer_factor] {
#pragma omp simd
        for (std::size_t i = 0; i < width; ++i) {
            out.centres[i] = found.median[i];
            out.inner[i] = column_rules::smaller(column_rules::kLargest, found.inner[i] * inner);
            out.outer[i] = column_rules::smaller(column_rules::kLargest, found.outer[i] * outer);
        }
    });
    out.tied = found.tied;
    if (!finds_gaps_) return true;
    for (std::uint32_t rest = found.split | may_have_camps(sorted, camp_gap(sorted.rows)); rest != 0;
         rest &= rest - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(rest));
        take(i, SortedSample<T>(sorted.values + i, sorted.pitch, sorted.rows), {rule, found.inner[i]}, out);
    }
    return true;
}

// Missing values sink to the end of the sorted columns, so each has ranks of its own.
template <class T>
void CentreFinder::find_by_column(Strip<T> strip, bool complete, Spreads& out) noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    kernel.count(strip, nullptr, out.counts);
    PerColumn<std::uint32_t> trusted_counts = out.counts;
    if (trusted_count_ < strip.rows) kernel.count(strip, trusted_.data(), trusted_counts);
    // Each of the two is sorted when a column first asks for it.
    std::array<const T*, 2> sorted{};
    const auto sample = [&](std::size_t which, std::size_t column, std::size_t count) {
        T* place = sorted_.of<T>().data() + which * strip.rows * strip.pitch;
        if (sorted[which] == nullptr)
            sorted[which] = kernel.sort(strip, complete, which == 0 ? nullptr : trusted_.data(), place).values;
        return SortedSample<T>(sorted[which] + column, strip.pitch, count);
    };
    for (std::size_t i = 0; i < strip.width; ++i) {
        describe(
            i, trusted_counts[i], [&] { return sample(0, i, out.counts[i]); },
            [&] { return sample(1, i, trusted_counts[i]); }, out);
    }
}

void CentreFinder::find_by_selection(Strip<double> strip, Spreads& out) noexcept {
    double* everyone = columns_.data();
    double* trusted = everyone + strip.rows;
    for (std::size_t i = 0; i < strip.width; ++i) {
        std::size_t present = 0;
        std::size_t trusted_count = 0;
        for (std::size_t row = 0; row < strip.rows; ++row) {
            const double value = everyone[present] = trusted[trusted_count] = strip.row(row)[i];
            const std::size_t counts = std::isnan(value) ? 0 : 1;
            present += counts;
            trusted_count += counts & trusted_[row];
        }
        out.counts[i] = static_cast<std::uint32_t>(present);
        describe(
            i, trusted_count,
            [&] {
                return UnsortedSample({everyone, present}, trusted + strip.rows);
            },
            [&] {
                return UnsortedSample({trusted, trusted_count}, trusted + strip.rows);
            },
            out);
    }
}

// `everyone` and `trusted` make a sample, and are called once at most.
template <class Everyone, class Trusted>
void CentreFinder::describe(std::size_t column, std::size_t trusted_count, const Everyone& everyone,
                            const Trusted& trusted, Spreads& out) noexcept {
    const std::size_t present = out.counts[column];
    if (present == 0) {
        out.centres[column] = 0;
        out.inner[column] = out.outer[column] = kMissing;
        return;
    }
    const Choice choice = choose(present, trusted_count);
    const auto chosen = choice == Choice::everyone ? everyone() : trusted();
    const Reading reading = read(chosen);
    if (choice == Choice::trusted_unless_split) {
        const auto all = everyone();
        const Reading of_all = read(all);
        const bool near = std::abs(chosen.median() - all.median()) <= kTuning.heard_again * reading.inner;
        if (near && of_all.inner < reading.inner) return take(column, all, of_all, out);
    }
    take(column, chosen, reading, out);
}

template <class Sample>
CentreFinder::Reading CentreFinder::read(const Sample& sample) noexcept {
    const ScaleRule rule = scale_rules_.among(sample.count(), epsilon_);
    return {rule, sample.distance(rule.ranks.inner)};
}

// Describes the column by this sample, less any large minority beyond a gap.
template <class Sample>
void CentreFinder::take(std::size_t column, const Sample& sample, const Reading& reading, Spreads& out) noexcept {
    // Both kinds of gap are longer than the median distance, and there is none if most values are equal.
    if (finds_gaps_ && reading.inner > 0) {
        if (const auto sorted = sample.if_gap_over(reading.inner * std::min(1.0, kTuning.minority_gap))) {
            const double usual = column < usual_scales_.size() ? usual_scales_[column] : kMissing;
            // Chance has many rounds in which to make a gap. So camps that neither go on from the last round nor stand
            // out from the usual scale need the square of the gap.
            const bool expected = had_camps_ || !(2 * reading.inner < kTuning.pair_gap * usual);
            const double spreads = camp_gap(sample.count());
            out.two_camps |= (sorted->has_two_camps(expected ? spreads : spreads * spreads) ? 1U : 0U) << column;
            const auto majority = safeguard_ ? sorted->majority(reading.rule.ranks, usual) : *sorted;
            out.split |= (majority.count() < sorted->count() ? 1U : 0U) << column;
            out.edges[column] = sorted->distance_to_gap(majority, kTuning.plain_gap * usual);
            return store(column, majority, read(majority), out);
        }
    }
    store(column, sample, reading, out);
}

template <class Sample>
void CentreFinder::store(std::size_t column, const Sample& sample, const Reading& reading, Spreads& out) noexcept {
    const ScaleRule& rule = reading.rule;
    out.centres[column] = sample.median();
    out.inner[column] = std::min(reading.inner * rule.inner_factor, column_rules::kLargest);
    out.outer[column] = std::min(sample.distance(rule.ranks.outer) * rule.outer_factor, column_rules::kLargest);
    const bool tied = sample.distance_to_tie(rule.ranks.tie) <= reading.inner;  // dead sources tie too, but far off
    out.tied = (out.tied & ~(1U << column)) | (tied ? 1U : 0U) << column;
}

}  // namespace orme
