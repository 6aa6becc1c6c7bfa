#include "spectral/averager.hpp"

#include <cmath>
#include <numeric>

namespace orme {
namespace {

// Turns a column's sums back into the caller's units.
template <class T>
void conclude(const Moments<T>& moments, const Frame<T>& frame, std::size_t i, bool bounded, double& estimate,
              double& standard_error) noexcept {
    const double say = moments.say[i];
    const double say2 = moments.say2[i];
    const double half_unit = bounded ? inverse_of<double>(frame.inverse[i]) : 0;
    const double mean = say > 0 ? moments.say_size[i] / say : 0;
    const double half_shift = half_unit * mean;
    const double near = frame.centre[i] + 2 * half_shift;
    estimate = std::clamp<double>(std::isfinite(near) ? near : frame.centre[i] + half_shift + half_shift,
                                  moments.lowest[i], moments.highest[i]);

    // The sandwich variance of a weighted mean, corrected for the one degree of freedom that the mean uses.
    const double scatter = moments.say2_size2[i] - 2 * mean * moments.say2_size[i] + mean * mean * say2;
    const double freedom = say * say - say2;
    standard_error = freedom > 1e-6 * say2 ? 2 * (half_unit * std::sqrt(std::max(0.0, scatter) / freedom)) : kMissing;
}

}  // namespace

void Averager::reserve(const Round& round, const Panels& panels) {
    make_workspaces(workspaces_, panels.workers());
    for (Workspace& space : std::span(workspaces_).first(panels.workers())) {
        space.panel_shares.resize(panels.single(), round.rows() * panels.lanes());
        space.shares.assign(round.rows(), 0);
        space.cut = false;
    }
}

void Averager::run(const Round& round, Panels& panels, const Locations& locations, bool tapers, Scaling& scaling,
                   const Voices& voices, Results& results) noexcept {
    const double fixed_point = 0x1p62 / static_cast<double>(round.dim() + 1);
    panels.for_each(round, [&]<class T>(const Panel<T>& panel, std::size_t worker) {
        const StripKernels<T>& kernel = kernels().strips<T>();
        Workspace& space = workspaces_[worker];
        Aligned<T>& shares = space.panel_shares.of<T>();
        std::fill(shares.begin(), shares.end(), T{0});
        for (std::size_t at = 0; at < panel.width; at += kStrip) {
            const Strip<T> strip = panel.strip(at);
            const std::size_t first = panel.first + at;
            kernel.screen(strip, panel.minimum, panel.maximum, nullptr);
            PerColumn<double> half_bounds;
            scaling.half_bounds(locations, first, strip, worker, {half_bounds.data(), strip.width});
            Frame<T> frame{};
            for (std::size_t i = 0; i < strip.width; ++i) {
                frame.centre[i] = static_cast<T>(locations.centres[first + i]);
                frame.inverse[i] = inverse_of<T>(half_bounds[i]);
            }
            Moments<T> moments;
            kernel.average(strip, frame, voices.says.data(), voices.trusted.data(), tapers, moments, shares.data());
            space.cut = space.cut || moments.cut;
            for (std::size_t i = 0; i < strip.width; ++i) {
                double& estimate = results.estimate[first + i];
                conclude(moments, frame, i, half_bounds[i] > 0, estimate, results.standard_error[first + i]);
                if (std::isnan(locations.scales[first + i])) estimate = kMissing;
            }
        }
        for (std::size_t row = 0; row < panel.rows; ++row) {
            const T* lanes = &shares[row * kernel.lanes];
            space.shares[row] +=
                static_cast<std::int64_t>(std::accumulate(lanes, lanes + kernel.lanes, 0.0) * fixed_point);
        }
    });
    for (std::size_t worker = 0; worker < panels.workers(); ++worker) {
        if (workspaces_[worker].cut) results.warnings |= ORME_WARN_VALUES_CUT;
        for (std::size_t row = 0; worker > 0 && row < round.rows(); ++row) {
            workspaces_[0].shares[row] += workspaces_[worker].shares[row];
        }
    }
}

}  // namespace orme
