#include "spectral/averager.hpp"

#include <cmath>
#include <numeric>

namespace orme {

void Averager::prepare(const Panels& panels, const Voices& voices, bool tapers) {
    const std::vector<double>& says = voices.says;
    make_workspaces(workspaces_, panels.workers());
    for (Workspace& space : std::span(workspaces_).first(panels.workers())) {
        space.panel_shares.resize(panels.single(), says.size() * panels.lanes(), panels.workers());
        space.shares.assign(says.size(), 0);
        space.plain_columns = 0;
        space.cut = false;
    }
    if (panels.single()) single_says_.assign(says.begin(), says.end());
    const double total = sum_of(says);
    const double total2 = kernels().dot(says.data(), says.data(), says.size());
    choruses_ = {
        {single_says_.data(), voices.trusted.data(), static_cast<float>(total), static_cast<float>(total2), tapers},
        {says.data(), voices.trusted.data(), total, total2, tapers}};
}

template <class T>
void Averager::average(const Panel<T>& panel, std::size_t worker, const Locations& locations, Scaling& scaling,
                       Results& results) noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    Workspace& space = workspaces_[worker];
    Aligned<T>& shares = space.panel_shares.of<T>();
    std::size_t plain_columns = 0;
    for (std::size_t at = 0; at < panel.width; at += kStrip) {
        const Strip<T> strip = panel.strip(at);
        const std::size_t first = panel.first + at;
        const bool complete = locations.complete[first / kStrip] != 0;
        if (!complete) kernel.screen(strip, panel.minimum, panel.maximum, nullptr);
        PerColumn<double> half_bounds;
        scaling.half_bounds(locations, first, strip, worker, {half_bounds.data(), strip.width});
        const Frame<T> frame = frame_of<T>(&locations.centres[first], half_bounds, strip.width);
        Moments<T> moments;
        kernel.average(strip, complete, frame, std::get<Chorus<T>>(choruses_), moments, shares.data());
        plain_columns += moments.plain_columns;
        space.cut = space.cut || moments.cut;
        kernel.conclude(moments, frame, half_bounds, strip.width, &results.estimate[first],
                        &results.standard_error[first]);
        for (std::size_t column = first; !complete && column < first + strip.width; ++column) {
            if (std::isnan(locations.scales[column])) results.estimate[column] = kMissing;
        }
    }
    space.plain_columns += plain_columns;
    if (plain_columns == panel.width) return;
    for (std::size_t row = 0; row < panel.rows; ++row) {
        const T* lanes = &shares[row * kernel.lanes];
        space.shares[row] +=
            static_cast<std::int64_t>(std::accumulate(lanes, lanes + kernel.lanes, 0.0) * fixed_point_);
    }
    std::fill(shares.begin(), shares.end(), T{0});  // ready for the next panel, or the next round
}

void Averager::run(const Round& round, Panels& panels, const Locations& locations, Scaling& scaling,
                   Results& results) noexcept {
    fixed_point_ = 0x1p62 / static_cast<double>(round.dim() + 1);
    panels.for_each(
        round, [&](const auto& panel, std::size_t worker) { average(panel, worker, locations, scaling, results); });
    Workspace& total = workspaces_[0];
    for (const Workspace& space : std::span(workspaces_).subspan(1, panels.workers() - 1)) {
        for (std::size_t row = 0; row < round.rows(); ++row) total.shares[row] += space.shares[row];
        total.plain_columns += space.plain_columns;
        total.cut = total.cut || space.cut;
    }
    if (total.cut) results.warnings |= ORME_WARN_VALUES_CUT;
}

void Averager::shares(std::span<const std::uint32_t> rows, std::span<double> out) const noexcept {
    const auto& chorus = std::get<Chorus<double>>(choruses_);
    const Workspace& total = workspaces_[0];
    const double unit = 1 / fixed_point_;
    const double plain = static_cast<double>(total.plain_columns) / chorus.total;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        out[i] = static_cast<double>(total.shares[rows[i]]) * unit + plain * chorus.says[rows[i]];
    }
}

}  // namespace orme
