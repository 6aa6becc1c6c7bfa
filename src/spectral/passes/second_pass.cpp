#include "spectral/passes/second_pass.hpp"

#include <cmath>
#include <numeric>

#include "spectral/tuning.hpp"

namespace orme {
namespace {

// Whether much of a long report is cut is judged from one strip in eight, and from no more than about this many.
constexpr std::size_t kLeastSampleStride = 8;
constexpr std::size_t kSampledStrips = 64;

// Counts the values past twice the gate. The frame's unit is half the gate.
template <class T>
void count_cuts(Strip<T> strip, const Frame<T>& frame, std::span<std::uint32_t> counts) noexcept {
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const T* values = strip.row(row);
        std::uint32_t count = 0;
        for (std::size_t i = 0; i < strip.width; ++i)
            count += std::abs(values[i] - frame.centre[i]) * frame.inverse[i] > 4 ? 1 : 0;
        counts[row] += count;
    }
}

template <class T>
void record_limits(const Moments<T>& moments, const Frame<T>& frame, Limits limits, std::size_t first,
                   std::span<const double> estimates, const LimitRecord& record) noexcept {
    limits.half_shift.fill(HUGE_VAL);
    PerColumn<double> unlimited;
    PerColumn<double> errors;
    kernels().strips<T>().conclude(moments, frame, limits, estimates.size(), unlimited.data(), errors.data());
    for (std::size_t i = 0; i < estimates.size(); ++i) {
        record.half_bounds[first + i] = limits.half_bound[i];
        record.shifts[first + i] = estimates[i] - unlimited[i];
    }
}

void subtract(const PerColumn<double>& half_corrections, std::span<double> estimates) noexcept {
    constexpr double most = std::numeric_limits<double>::max();
    for (std::size_t i = 0; i < estimates.size(); ++i)
        estimates[i] = std::clamp(estimates[i] - 2 * half_corrections[i], -most, most);
}

}  // namespace

void SecondPass::prepare(const Tiles& tiles, const RowWeighting& weighting, bool tapers, bool whole_reports,
                         LimitRecord record) {
    record_ = record;
    whole_reports_ = whole_reports;
    const std::vector<double>& weights = weighting.weights;
    make_workspaces(workspaces_, tiles.workers());
    for (Workspace& space : std::span(workspaces_).first(tiles.workers())) {
        space.tile_shares.resize(tiles.single(), weights.size() * tiles.lanes(), tiles.workers());
        space.shares.assign(weights.size(), 0);
        space.plain_columns = 0;
        space.cut = false;
        space.cut_counts.assign(weights.size(), 0);
        space.sampled_columns = 0;
    }
    if (tiles.single()) single_weights_.assign(weights.begin(), weights.end());
    const double total = sum_of(weights);
    const double total2 = kernels().dot(weights.data(), weights.data(), weights.size());
    row_weights_ = {{single_weights_.data(), weighting.trusted.data(), static_cast<float>(total),
                     static_cast<float>(total2), tapers},
                    {weights.data(), weighting.trusted.data(), total, total2, tapers}};
}

template <class T>
void SecondPass::combine(Strip<T> strip, std::size_t first, const Limits& limits, Results& results) const noexcept {
    const auto& weights = std::get<RowWeights<double>>(row_weights_);
    PerColumn<double> means;
    PerColumn<double> deviations;
    kernels().strips<T>().combine(strip, weights.values, means, deviations);
    std::copy_n(means.begin(), strip.width, &results.estimate[first]);
    // As in the kernel `conclude`.
    const double freedom = 1 - weights.total2;
    const double factor = freedom > 1e-6 * weights.total2 ? 1 / std::sqrt(freedom) : kMissing;
    const double least_share = std::sqrt(weights.total2);
    for (std::size_t i = 0; i < strip.width; ++i)
        results.standard_error[first + i] = std::max(factor * deviations[i], least_share * limits.least_deviation[i]);
}

template <class T>
void SecondPass::average(const Tile<T>& tile, std::size_t worker, const Locations& locations, Scaling& scaling,
                         Results& results) noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    Workspace& space = workspaces_[worker];
    Aligned<T>& shares = space.tile_shares.of<T>();
    std::size_t plain_columns = 0;
    bool hopeful = true;  // where one strip has wild values, the next few mostly do too
    for (std::size_t at = 0; at < tile.width; at += kStrip) {
        const Strip<T> strip = tile.strip(at);
        const std::size_t first = tile.first + at;
        const bool complete = locations.complete[first / kStrip] != 0;
        prefetch_next_strip(first, scaling.usual_scales(), locations.centres, locations.scales, results.estimate,
                            results.standard_error);
        PerColumn<std::uint32_t> counts;
        counts.fill(static_cast<std::uint32_t>(strip.rows));
        if (!complete) {
            kernel.screen(strip, tile.minimum, tile.maximum, nullptr);
            kernel.count(strip, nullptr, counts);
        }
        Limits limits;
        const StripVisit visit = {strip, first, strip.width, worker, counts, complete};
        scaling.limit(visit, locations, limits);
        if (whole_reports_) {
            combine(strip, first, limits, results);
            plain_columns += strip.width;
            continue;
        }
        PerColumn<double> half_corrections;
        const bool corrected = scaling.correct(visit, &locations.centres[first], limits, half_corrections);
        const Frame<T> frame = frame_of<T>(&locations.centres[first], limits.half_bound, strip.width);
        if (sample_stride_ > 0 && first / kStrip % sample_stride_ == 0) {
            count_cuts(strip, frame, space.cut_counts);
            space.sampled_columns += strip.width;
        }
        Moments<T> moments;
        kernel.average(strip, complete, frame, std::get<RowWeights<T>>(row_weights_), hopeful, moments, shares.data());
        hopeful = moments.plain_columns > 0 || at % (4 * kStrip) == 3 * kStrip;
        plain_columns += moments.plain_columns;
        space.cut |= kernel.conclude(moments, frame, limits, strip.width, &results.estimate[first],
                                     &results.standard_error[first]);
        if (!record_.shifts.empty())
            record_limits(moments, frame, limits, first, {&results.estimate[first], strip.width}, record_);
        if (corrected) subtract(half_corrections, {&results.estimate[first], strip.width});
        for (std::size_t column = first; !complete && column < first + strip.width; ++column) {
            if (std::isnan(locations.scales[column])) results.estimate[column] = kMissing;
        }
    }
    space.plain_columns += plain_columns;
    if (plain_columns == tile.width) return;
    for (std::size_t row = 0; row < tile.rows; ++row) {
        const T* lanes = &shares[row * kernel.lanes];
        space.shares[row] +=
            static_cast<std::int64_t>(std::accumulate(lanes, lanes + kernel.lanes, 0.0) * fixed_point_);
    }
    std::fill(shares.begin(), shares.end(), T{0});  // ready for the next tile, or the next round
}

void SecondPass::run(const Round& round, Tiles& tiles, const Locations& locations, Scaling& scaling,
                     Results& results) noexcept {
    fixed_point_ = 0x1p62 / static_cast<double>(round.dim() + 1);
    const bool samples = std::get<RowWeights<double>>(row_weights_).taper && round.dim() >= kLongReport;
    sample_stride_ = samples ? std::max(kLeastSampleStride, round.dim() / kStrip / kSampledStrips) : 0;
    tiles.for_each(round,
                   [&](const auto& tile, std::size_t worker) { average(tile, worker, locations, scaling, results); });
    Workspace& total = workspaces_[0];
    for (const Workspace& space : std::span(workspaces_).subspan(1, tiles.workers() - 1)) {
        for (std::size_t row = 0; row < round.rows(); ++row) {
            total.shares[row] += space.shares[row];
            total.cut_counts[row] += space.cut_counts[row];
        }
        total.sampled_columns += space.sampled_columns;
        total.plain_columns += space.plain_columns;
        total.cut = total.cut || space.cut;
    }
    if (total.cut) results.warnings |= ORME_WARN_VALUES_CUT;
    if (total.cut && samples && cuts_many_reports(total)) results.warnings |= ORME_WARN_UNLIKE_SOURCES;
}

// Only trusted reports count, so that attackers cannot raise the warning by themselves.
bool SecondPass::cuts_many_reports(const Workspace& total) const noexcept {
    const std::uint8_t* is_trusted = std::get<RowWeights<double>>(row_weights_).trusted;
    const double much = std::max(1.0, kTuning.unlike_values * static_cast<double>(total.sampled_columns));
    double trusted = 0;
    double cut = 0;
    for (std::size_t row = 0; row < total.cut_counts.size(); ++row) {
        trusted += is_trusted[row];
        cut += total.cut_counts[row] > much ? is_trusted[row] : 0;
    }
    return cut >= std::max(3.0, kTuning.unlike_sources * trusted);
}

void SecondPass::shares(std::span<const std::uint32_t> rows, std::span<double> out) const noexcept {
    const auto& weights = std::get<RowWeights<double>>(row_weights_);
    const Workspace& total = workspaces_[0];
    const double unit = 1 / fixed_point_;
    const double plain = static_cast<double>(total.plain_columns) / weights.total;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        out[i] = static_cast<double>(total.shares[rows[i]]) * unit + plain * weights.values[rows[i]];
    }
}

}  // namespace orme
