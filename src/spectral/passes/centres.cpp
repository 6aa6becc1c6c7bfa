#include "spectral/passes/centres.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace orme {
namespace {

// Leaving out the distrusted would hand the median to a minority if the distrust were wrong or stale. So under the
// safeguard they are left out only while they are few, and while that moves the median little.
constexpr double kMostLeftOut = 1.25;  // in epsilons of those present
constexpr double kMostMove = 4;        // in median distances of all values
// When the distrusted outvote the others, they are heard if the others are split, and they side with one part: their
// median is within this many of the others' median distances, and everyone lies closer about it.
constexpr double kSplit = 1.5;

constexpr double kLargest = std::numeric_limits<double>::max();

// The network's cost for a value grows with the square of the logarithm of the rows, and is shared by the lanes.
bool network_pays(std::size_t rows, std::size_t width) noexcept {
    return rows <= 2048 * std::min<std::size_t>(width, 8);
}

// Whether the sorted trusted values alone prove that the others, wherever they lie, could not move any median by more
// than kMostMove. That nearly always saves a second sort.
template <class T>
bool medians_surely_hold(Strip<T> sorted, std::size_t others) noexcept {
    const std::size_t count = sorted.rows;
    // Everyone's nearer half holds a run of this many trusted values, and so a shorter one that starts at a whole step.
    const std::size_t run = (count + others) / 2 + 1 - others;
    const std::size_t step = std::max<std::size_t>(1, run / 4);
    PerColumn<T> shortest;
    shortest.fill(std::numeric_limits<T>::max());
    for (std::size_t start = 0; start + run - step < count; start += step) {
        const T* low = sorted.row(start);
        const T* high = sorted.row(start + run - step);
        for (std::size_t i = 0; i < sorted.width; ++i) shortest[i] = std::min(shortest[i], high[i] - low[i]);
    }
    const T* least = sorted.row((count - 1 - others) / 2);
    const T* most = sorted.row((count + others) / 2);
    const T* low = sorted.row((count - 1) / 2);
    const T* high = sorted.row(count / 2);
    int doubts = 0;
    for (std::size_t i = 0; i < sorted.width; ++i)
        doubts += std::max(high[i] - least[i], most[i] - low[i]) > T{kMostMove / 2} * shortest[i] ? 1 : 0;
    return doubts == 0;
}

}  // namespace

void CentreFinder::prepare(const Tiles& tiles, std::size_t dim, const PassRules& rules,
                           std::span<const std::uint8_t> trusted) {
    epsilon_ = rules.epsilon;
    safeguard_ = rules.safeguard;
    trusted_ = trusted;
    trusted_count_ = std::accumulate(trusted.begin(), trusted.end(), std::uint32_t{0});
    const std::size_t rows = trusted.size();
    const std::size_t narrowest = (dim + kStrip - 1) % kStrip + 1;
    sorted_.resize(tiles.single(), network_pays(rows, dim) ? 2 * rows * tiles.pitch() : 0, tiles.workers());
    columns_.resize(network_pays(rows, narrowest) ? 0 : 3 * rows);
}

CentreFinder::Choice CentreFinder::choose(std::size_t present, std::size_t trusted) const noexcept {
    if (trusted == 0 || trusted == present) return Choice::everyone;
    const bool outvoted = 2 * trusted <= present;
    if (!safeguard_) return outvoted ? Choice::everyone : Choice::trusted;
    // The distrusted are a minority of all sources, so they can outvote the others only when some of those are absent.
    if (outvoted) return Choice::trusted_unless_split;
    const bool few = static_cast<double>(present - trusted) <= kMostLeftOut * epsilon_ * static_cast<double>(present);
    return few ? Choice::trusted_if_near : Choice::everyone;
}

template <class T>
void CentreFinder::find(Strip<T> strip, bool complete, Spreads& out) noexcept {
    out.counts.fill(static_cast<std::uint32_t>(strip.rows));
    out.complete = complete;
    out.tied = 0;
    if constexpr (std::is_same_v<T, double>) {  // columns this long are never worked on in float
        if (!network_pays(strip.rows, strip.width)) return find_by_selection(strip, out);
    }
    if (!complete || !find_together(strip, out)) find_by_column(strip, complete, out);
}

template void CentreFinder::find(Strip<float>, bool, Spreads&) noexcept;
template void CentreFinder::find(Strip<double>, bool, Spreads&) noexcept;

// With no gaps, all columns have the same ranks. Returns false if they may not all make the same choice.
template <class T>
bool CentreFinder::find_together(Strip<T> strip, Spreads& out) noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    const Choice choice = choose(strip.rows, trusted_count_);
    if (choice == Choice::trusted_unless_split) return false;
    const Strip<T> sorted =
        kernel.sort(strip, true, choice == Choice::everyone ? nullptr : trusted_.data(), sorted_.of<T>().data());
    if (choice == Choice::trusted_if_near && !medians_surely_hold(sorted, strip.rows - sorted.rows)) return false;
    const bool majority = 2 * trusted_count_ > strip.rows;
    const ScaleRule rule = scale_rules_.among(sorted.rows, majority ? trusted_count_ : sorted.rows, epsilon_);
    OrderStatistics<T> found;
    kernel.read_ranks(sorted, rule.ranks, found);
    for (std::size_t i = 0; i < strip.width; ++i) {
        out.centres[i] = found.median[i];
        out.narrow[i] = std::min(found.narrow[i] * rule.narrow_factor, kLargest);
        out.wide[i] = std::min(found.wide[i] * rule.wide_factor, kLargest);
    }
    out.tied = found.tied;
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
        out.narrow[column] = out.wide[column] = kMissing;
        return;
    }
    struct Reading {
        ScaleRule rule;
        double to_tie;
        double narrow;
    };
    const auto read = [&](auto& sample) {
        const std::size_t honest = 2 * trusted_count > present ? trusted_count : sample.count();
        const ScaleRule rule = scale_rules_.among(sample.count(), honest, epsilon_);
        return Reading{rule, sample.distance_to_tie(rule.ranks.tie), sample.distance(rule.ranks.narrow)};
    };
    const auto take = [&](auto& sample, const Reading& reading) {
        out.centres[column] = sample.median();
        out.narrow[column] = std::min(reading.narrow * reading.rule.narrow_factor, kLargest);
        out.wide[column] = std::min(sample.distance(reading.rule.ranks.wide) * reading.rule.wide_factor, kLargest);
        // Dead sources tie too, but far off.
        out.tied |= (reading.to_tie <= reading.narrow ? 1U : 0U) << column;
    };
    const Choice choice = choose(present, trusted_count);
    auto chosen = choice == Choice::everyone ? everyone() : trusted();
    const Reading reading = read(chosen);
    if (choice == Choice::trusted_if_near || choice == Choice::trusted_unless_split) {
        auto all = everyone();
        const Reading of_all = read(all);
        const double move = std::abs(chosen.median() - all.median());
        const bool split = move <= kSplit * reading.narrow && of_all.narrow < reading.narrow;
        if (choice == Choice::trusted_if_near ? move > kMostMove * of_all.narrow : split) return take(all, of_all);
    }
    take(chosen, reading);
}

}  // namespace orme
