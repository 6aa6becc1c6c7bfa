#include "review/level_groups.hpp"

#include "review/statistics.hpp"

namespace orme::review {
namespace {

// The neighbours of a group hold at least so many reports, and this share of all groups.
constexpr double kLeastReports = 60;
constexpr double kLeastShare = 0.05;
// A group with so many reports, and this many times the typical group's, needs no neighbours.
constexpr double kAloneFactor = 4;
// A moving median is worked out at so many places within its width, and joined by lines.
constexpr std::size_t kMediansInAWidth = 8;

// The figures, with `margin` more at each end as in a mirror.
std::vector<double> mirrored(const std::vector<double>& figures, std::size_t margin) {
    std::vector<double> all(figures.rend() - static_cast<std::ptrdiff_t>(margin), figures.rend());
    all.insert(all.end(), figures.begin(), figures.end());
    all.insert(all.end(), figures.rbegin(), figures.rbegin() + static_cast<std::ptrdiff_t>(margin));
    return all;
}

// Each window is the end of one block plus the start of the next (van Herk). Nothing is subtracted, so a huge figure
// leaves no rounding error among the small ones.
void moving_mean(std::vector<double>& figures, std::size_t width) {
    const std::vector<double> all = mirrored(figures, width / 2);
    std::vector<double> ends(width + 1, 0);
    for (std::size_t block = 0; block < figures.size(); block += width) {
        for (std::size_t i = width; i-- > 0;) ends[i] = ends[i + 1] + all[block + i];
        double start = 0;
        for (std::size_t i = 0; i < width && block + i < figures.size(); ++i) {
            if (i > 0) start += all[block + width + i - 1];
            figures[block + i] = (ends[i] + start) / static_cast<double>(width);
        }
    }
}

void moving_median(std::vector<double>& figures, std::size_t width) {
    const std::vector<double> all = mirrored(figures, width / 2);
    const std::size_t stride = std::max<std::size_t>(1, width / kMediansInAWidth);
    std::vector<double> window(width);
    const auto median_at = [&](std::size_t place) {
        std::copy_n(&all[place], width, window.begin());
        return median_of(window);
    };
    figures[0] = median_at(0);
    for (std::size_t from = 0; from + 1 < figures.size(); from += stride) {
        const std::size_t to = std::min(from + stride, figures.size() - 1);
        figures[to] = median_at(to);
        const double slope = (figures[to] - figures[from]) / static_cast<double>(to - from);
        for (std::size_t i = from + 1; i < to; ++i) figures[i] = figures[from] + slope * static_cast<double>(i - from);
    }
}

}  // namespace

double interpolate(std::span<const double> xs, std::span<const double> ys, double x) noexcept {
    const auto above = static_cast<std::size_t>(std::upper_bound(xs.begin(), xs.end(), x) - xs.begin());
    if (above == 0) return ys.front();
    if (above == xs.size()) return ys.back();
    const double share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
    return (1 - share) * ys[above - 1] + share * ys[above];
}

LevelGroups::LevelGroups(const Panel& panel, std::span<const double> levels) : groups_(panel.rounds(), 0) {
    std::vector<std::pair<double, std::uint32_t>> order;
    order.reserve(panel.rounds());
    for (std::uint32_t round = 0; round < panel.rounds(); ++round) {
        if (panel.count(round) > 0) order.emplace_back(levels[round], round);
    }
    std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    for (const auto& [level, round] : order) {
        if (levels_.empty() || level != levels_.back()) {
            levels_.push_back(level);
            reports_.push_back(0);
        }
        groups_[round] = static_cast<std::uint32_t>(levels_.size() - 1);
        reports_.back() += static_cast<double>(panel.count(round));
    }
    std::vector<double> sizes = reports_;
    if (!sizes.empty()) typical_reports_ = median_of(sizes);
}

// Such as the dry hours of rain gauges, which say nothing of the wet ones.
bool LevelGroups::stands_alone(std::size_t group) const noexcept {
    return reports_[group] >= std::max(kLeastReports, kAloneFactor * typical_reports_);
}

std::vector<double> LevelGroups::smooth(std::span<const double> figures, Smoother smoother) const {
    std::vector<double> result(levels_.size(), 0);
    std::vector<double> counts(levels_.size(), 0);
    for (std::size_t round = 0; round < figures.size(); ++round) {
        if (std::isnan(figures[round])) continue;
        result[groups_[round]] += figures[round];
        ++counts[groups_[round]];
    }
    std::vector<double> known;
    for (std::size_t group = 0; group < result.size(); ++group) {
        if (counts[group] == 0) continue;
        result[group] /= counts[group];
        if (!stands_alone(group)) known.push_back(result[group]);
    }
    if (!known.empty()) {
        const auto size = static_cast<double>(known.size());
        const double wanted = std::ceil(std::max(kLeastReports / typical_reports_, kLeastShare * size));
        const std::size_t width = static_cast<std::size_t>(std::min(wanted, size)) | 1U;
        (smoother == Smoother::mean ? moving_mean : moving_median)(known, width);
    }

    std::vector<double> known_levels;
    std::vector<double> smoothed;
    for (std::size_t group = 0, next = 0; group < result.size(); ++group) {
        if (counts[group] == 0) continue;
        known_levels.push_back(levels_[group]);
        smoothed.push_back(stands_alone(group) ? result[group] : result[group] = known[next++]);
    }
    for (std::size_t group = 0; group < result.size() && !smoothed.empty(); ++group) {
        if (counts[group] == 0) result[group] = interpolate(known_levels, smoothed, levels_[group]);
    }
    return result;
}

}  // namespace orme::review
