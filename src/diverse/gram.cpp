#include "diverse/gram.hpp"

#include <array>
#include <cmath>
#include <type_traits>

#include "base/error.hpp"
#include "base/select.hpp"
#include "diverse/clipped_mean.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme::diverse {
namespace {

constexpr std::array<unsigned, 3> kWarnings = {ORME_WARN_FEW_REPORTS, ORME_WARN_EMPTY_COORDINATE,
                                               ORME_WARN_INVALID_VALUE};

// Tiles are summed in groups that depend on the round's shape alone, so the thread count changes no bit.
constexpr std::size_t kMostGroups = 64;
constexpr std::size_t kMostSums = std::size_t{1} << 23U;  // over all groups

// A row serves as the origin while the median square about it is at most this many times that between reports.
constexpr double kMostOriginRatio = 16;
// The squares that a type holds with all their digits, and with room for a far report.
template <class T>
constexpr double kLeastSquare = std::is_same_v<T, float> ? 0x1p-80 : 0x1p-800;
template <class T>
constexpr double kMostSquare = std::is_same_v<T, float> ? 0x1p120 : 0x1p800;
// A gap is held here. A float's square then overflows, which is noticed; a double's is finite, but absurdly far.
template <class T>
constexpr double kMostGap = std::is_same_v<T, float> ? 0x1p100 : 0x1p480;
// Brings any spread of doubles whose square is out of range within it.
constexpr double kMagnification = 0x1p600;

template <class T>
std::pair<T, T> usable_range(const Round& round) noexcept {
    if constexpr (std::is_same_v<T, float>) {
        return {float_from(round.minimum), -float_from(-round.maximum)};
    } else {
        return {round.minimum, round.maximum};
    }
}

}  // namespace

std::span<double> Gram::measure(const Round& round, std::size_t origin, Team team) {
    rows_ = round.rows();
    list_.resize(rows_);
    // A short report may lie so near the mean that floats would lose its direction.
    const bool single = round.reports.type != ORME_F64 && round.dim() >= kStrip;
    const Origin row = {.row = origin};
    single ? sum_tiles<float>(round, row, team) : sum_tiles<double>(round, row, team);
    if (single ? kept_precision<float>() : kept_precision<double>()) return sums_;

    // That row was far off, or the values are extreme. No minority can move the medians, but they take a sort.
    sum_tiles<double>(round, {.medians = true}, team);
    const double square = median_square();
    if (!single && !round.sharded && (square < kLeastSquare<double> || square > kMostSquare<double>)) {
        const double magnification = square < 1 ? kMagnification : 1 / kMagnification;
        sum_tiles<double>(round, {.medians = true, .magnification = magnification}, team);
    }
    return sums_;
}

template <class T>
void Gram::sum_tiles(const Round& round, const Origin& origin, Team team) {
    const std::size_t width = tile_width(round);
    const std::size_t pitch = width + kStrip / 2;  // so that rows fall in different sets of the cache
    const std::size_t tiles = divide_up(round.dim(), width);
    const std::size_t block = triangle_size(rows_) + rows_ + kWarnings.size();
    const std::size_t groups = std::max<std::size_t>(1, std::min({tiles, kMostGroups, kMostSums / block}));
    team = team.sized_for(groups, triangle_size(rows_) * round.dim() / 4);
    std::vector<Workspace<T>>& workspaces = workspaces_.of<T>();
    make_workspaces(workspaces, team.size());
    for (Workspace<T>& work : std::span(workspaces).first(team.size())) {
        work.rows.reserve(rows_, width);
        resize_apart(work.gaps, rows_ * pitch, team.size());
        work.strip.resize(rows_ * kStrip);
        work.sorted.resize(rows_ * kStrip);
        work.missing.resize(rows_);
    }
    plain_tiles_.resize(tiles);
    sums_.assign(groups * block, 0);

    team.run(groups, [&](std::size_t group, std::size_t worker) {
        Workspace<T>& work = workspaces[worker];
        double* const triangle = &sums_[group * block];
        double* const counts = triangle + triangle_size(rows_);
        std::ranges::fill(work.missing, 0);
        std::size_t columns = 0;
        unsigned warnings = 0;
        for (std::size_t tile = tiles * group / groups; tile < tiles * (group + 1) / groups; ++tile) {
            const std::size_t first = tile * width;
            Strip<T> gaps = {work.gaps.data(), rows_, pitch, std::min(width, round.dim() - first)};
            const bool plain = !origin.medians && subtract_row(round, first, origin.row, gaps, work);
            warnings |=
                plain ? count_warnings(rows_) : subtract_medians(round, first, origin.magnification, gaps, work);
            plain_tiles_[tile] = plain ? 1 : 0;
            columns += gaps.width;
            gaps.width = round_up(gaps.width, kStrip);
            kernels().strips<T>().add_inner_products(gaps, triangle);
        }
        for (std::size_t row = 0; row < rows_; ++row) counts[row] = static_cast<double>(columns - work.missing[row]);
        for (std::size_t i = 0; i < kWarnings.size(); ++i) counts[rows_ + i] = (warnings & kWarnings[i]) != 0 ? 1 : 0;
    });
    for (std::size_t group = 1; group < groups; ++group) {
        for (std::size_t i = 0; i < block; ++i) sums_[i] += sums_[group * block + i];
    }
    sums_.resize(block);
}

// Returns false if some value is not usable.
template <class T>
bool Gram::subtract_row(const Round& round, std::size_t first, std::size_t row, Strip<T> gaps, Workspace<T>& work) {
    const auto [minimum, maximum] = usable_range<T>(round);
    const std::span<const T* const> runs = work.rows.read(round, first, gaps.width);
    const std::size_t width = round_up(gaps.width, kStrip);
    const auto subtract = kernels().strips<T>().subtract;
    for (std::size_t i = 0; i < rows_; ++i) {
        const T* ahead = runs[std::min(i + 1, rows_ - 1)];
        if (!subtract(runs[i], runs[row], width, minimum, maximum, ahead, gaps.row(i))) return false;
    }
    return true;
}

// Returns the warnings that the tile earns. Where under three sources report, nobody can be blamed, so gaps are 0.
template <class T>
unsigned Gram::subtract_medians(const Round& round, std::size_t first, double magnification, Strip<T> gaps,
                                Workspace<T>& work) {
    const StripKernels<T>& strips = kernels().strips<T>();
    const auto [minimum, maximum] = usable_range<T>(round);
    unsigned warnings = 0;
    for (std::size_t at = 0; at < gaps.width; at += kStrip) {
        const Strip<T> strip = {work.strip.data(), rows_, kStrip, std::min(kStrip, gaps.width - at)};
        strips.gather(round, first + at, strip.width, kStrip, strip.values);
        const Screening screening = strips.screen(strip, minimum, maximum, work.missing.data());
        if (screening.invalid) warnings |= ORME_WARN_INVALID_VALUE;
        PerColumn<std::uint32_t> counts{};
        strips.count(strip, nullptr, counts);
        const Strip<T> sorted = strips.sort(strip, screening.complete, nullptr, work.sorted.data());

        // Halves, so that no difference overflows.
        PerColumn<double> half_medians{};
        PerColumn<double> factors{};
        for (std::size_t i = 0; i < strip.width; ++i) {
            warnings |= count_warnings(counts[i]);
            if (counts[i] < 3) continue;
            half_medians[i] = sorted.row((counts[i] - 1) / 2)[i] * 0.25 + sorted.row(counts[i] / 2)[i] * 0.25;
            factors[i] = 2 * magnification;
        }
        for (std::size_t row = 0; row < rows_; ++row) {
            const T* values = strip.row(row);
            T* out = gaps.row(row) + at;
            for (std::size_t i = 0; i < kStrip; ++i) {
                const double gap = (values[i] * 0.5 - half_medians[i]) * factors[i];
                const double known = std::isnan(gap) ? 0 : gap;
                out[i] = static_cast<T>(std::min(std::max(known, -kMostGap<T>), kMostGap<T>));
            }
        }
    }
    return warnings;
}

template <class T>
bool Gram::kept_precision() {
    for (std::size_t i = 0; i < rows_; ++i) {
        if (!(products()(i, i) <= kMostSquare<T>)) return false;
    }
    squared_majority_distances(products(), list_, medians_);
    const double between = upper_median_of(medians_);
    return between >= kLeastSquare<T> && median_square() <= kMostOriginRatio * between;
}

double Gram::median_square() {
    for (std::size_t i = 0; i < rows_; ++i) list_[i] = products()(i, i);
    return upper_median_of(list_);
}

void Gram::require_range() {
    constexpr double most = kMostGap<double> * kMostGap<double> * 0x1p-40;
    if (median_square() < most) return;
    fail(ORME_ERROR_LIMIT, "most reports lie over 1e138 apart, which is past the limit of method diverse when sharded");
}

unsigned Gram::warnings() const noexcept {
    unsigned warnings = 0;
    for (std::size_t i = 0; i < kWarnings.size(); ++i) {
        if (sums_[triangle_size(rows_) + rows_ + i] > 0) warnings |= kWarnings[i];
    }
    return warnings;
}

}  // namespace orme::diverse
