#include "product/tail_integral.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.hpp"

namespace orme::product {
namespace {

// Directions times reporters: 2 GiB of levels, and half as much for each thread's bits.
constexpr std::uint64_t kMostLevels = std::uint64_t{1} << 30U;
// Directions times groupings, each of which is a pass over the reporters.
constexpr std::uint64_t kMostShares = std::uint64_t{1} << 24U;
// Far past the end of any grid, and far from overflow.
constexpr double kFarthest = 1e100;

// More values lie past the grid than liars and the tail bound explain, by three deviations.
bool too_many_cut(double cut_share, double explained, std::size_t count) {
    return cut_share > explained + 3 * std::sqrt(explained / static_cast<double>(count));
}

}  // namespace

// Grouping 2 j is for the upper threshold j, and 2 j + 1 for the lower.
TailIntegral::TailIntegral(const Settings& settings, const Grid& grid, std::size_t sources)
    : ProductMethod(settings, Domain::reals, 2 * grid.thresholds(), sources), grid_(grid), scale_(settings.scale) {
    for (std::size_t threshold = 0; noisy() && threshold < grid.thresholds(); ++threshold) {
        noise_variance_ += 2 * noise_variance(grid.gamma(threshold));
    }
}

void TailIntegral::reserve_directions(const Round& round, Team team, std::size_t directions) {
    if (std::uint64_t{directions} * round.rows() > kMostLevels || directions * groupings() > kMostShares) {
        fail(ORME_ERROR_LIMIT, directions, " directions are too many for ", round.rows(), " reports and ", groupings(),
             " thresholds; the limits on the two products are ", kMostLevels, " and ", kMostShares);
    }
    reserve(round, team, directions);
    make_room(values_, round.rows());
    extend(levels_, GroupMedian::width(directions) * round.rows());
    extend(shares_, directions * groupings());
    extend(split_counts_, groupings());
}

double TailIntegral::offset(double value, const ColumnSummary& summary) const noexcept {
    const double centre = summary.location.centre;
    const double units = std::isinf(value - centre) ? (value / 2 - centre / 2) / scale_ * 2 : (value - centre) / scale_;
    return std::clamp(units / grid_.step(), -kFarthest, kFarthest);
}

ReporterView TailIntegral::summarise_column(const Round& round, std::size_t column, ColumnSummary& summary,
                                            Results& results) noexcept {
    values_.resize(round.rows());
    const std::span<double> values = usable_values(round, Domain::reals, column, values_);
    const ReporterView reporters = reporters_in(round, column, values.size(), results);
    summary = {};
    if (values.empty()) return reporters;

    // The bound is about the mean, from which the median of skewed values is far. This is within the grid's slack.
    summary.location = locate(values, 2 * epsilon());
    usable_values(round, Domain::reals, column, values_);  // in the reporters' order again
    values_.resize(values.size());
    const auto end = static_cast<double>(grid_.thresholds());
    std::size_t cut = 0;
    for (double& value : values) {
        const double uncut = offset(value, summary);
        value = std::clamp(uncut, -end, end);
        cut += value != uncut ? 1 : 0;
    }
    const double cut_share = static_cast<double>(cut) / static_cast<double>(values.size());
    if (too_many_cut(cut_share, epsilon() + grid_.gamma(grid_.thresholds() - 1), values.size())) {
        results.warnings |= ORME_WARN_VALUES_CUT;
    }
    summary.plain = average(values, reporters.masses);
    // Values that are cut follow the centre, and so pass on its noise.
    summary.plain.standard_error /= 1 - std::min(cut_share, 0.5);
    summary.effective_count = effective_count(reporters.masses, reporters.size());
    return reporters;
}

void TailIntegral::place(std::size_t reporter, std::span<const double> offsets) noexcept {
    const auto end = static_cast<double>(grid_.thresholds());
    const std::size_t pitch = GroupMedian::width(offsets.size());
    std::int16_t* const levels = &levels_[reporter * pitch];
    std::fill(levels + offsets.size(), levels + pitch, 0);
    std::transform(offsets.begin(), offsets.end(), levels, [end](double offset) {
        return static_cast<std::int16_t>(std::clamp(offset, -end, end) + std::copysign(0.5, offset));
    });
}

void TailIntegral::integrate(const ReporterView& reporters, Team team, std::span<double> means,
                             Results& results) noexcept {
    const std::size_t directions = means.size();
    team_for(team, reporters.size(), directions).run(groupings(), [&](std::size_t grouping, std::size_t worker) {
        const auto threshold = static_cast<std::int16_t>(grouping / 2);
        const auto side = static_cast<std::int16_t>(grouping % 2 == 0 ? 1 : -1);
        const auto passes = [=](std::int16_t level) { return static_cast<std::int16_t>(side * level) > threshold; };
        GroupMedian& step = scratch_of(worker);
        std::transform(levels_.data(), levels_.data() + reporters.size() * GroupMedian::width(directions), step.bits(),
                       passes);
        count_bits(step, grouping, reporters, grid_.gamma(grouping / 2), directions);
        for (std::size_t direction = 0; direction < directions; ++direction) {
            shares_[grouping * directions + direction] = step.median(direction);
        }
        split_counts_[grouping] = step.split();
    });
    end_step();

    SplitCounts split_counts;
    std::fill(means.begin(), means.end(), 0.0);
    for (std::size_t grouping = 0; grouping < groupings(); grouping += 2) {
        const double* const upper = &shares_[grouping * directions];
        const double* const lower = upper + directions;
        for (std::size_t direction = 0; direction < directions; ++direction) {
            means[direction] += upper[direction] - lower[direction];
        }
        split_counts += split_counts_[grouping];
        split_counts += split_counts_[grouping + 1];
    }
    results.warnings |= split_counts.warnings();
}

void TailIntegral::report(const ColumnSummary& summary, double mean_offset, std::size_t column,
                          Results& results) const noexcept {
    results.estimate[column] = summary.location.within(summary.location.centre + mean_offset * grid_.step() * scale_);
    const double noise = std::sqrt(noise_variance_ / summary.effective_count);
    // Rounding to the grid moves a mean by up to half a step.
    const double error = robust_error(summary.plain.standard_error, mean_offset - summary.plain.mean, noise, 0.5);
    results.standard_error[column] = std::min(error * grid_.step() * scale_, std::numeric_limits<double>::max());
}

}  // namespace orme::product
