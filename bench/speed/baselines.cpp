#include "speed/baselines.hpp"

#include <algorithm>
#include <numeric>

#include "spectral/passes/tiles.hpp"

namespace bench {

using namespace orme;

namespace {

double select_trimmed_mean(const std::vector<float>& column, std::size_t cut) {
    static std::vector<float> values;
    values = column;
    const auto low = values.begin() + static_cast<std::ptrdiff_t>(cut);
    const auto high = values.end() - static_cast<std::ptrdiff_t>(cut);
    std::nth_element(values.begin(), low, values.end());
    if (high - low <= 2) return high - low == 1 ? *low : (*low + *std::min_element(low + 1, values.end())) / 2;
    std::nth_element(low, high, values.end());
    return std::accumulate(low, high, 0.0) / static_cast<double>(high - low);
}

}  // namespace

void trimmed_mean(const std::vector<float>& round, std::size_t rows, std::size_t cut, std::vector<double>& out) {
    const std::size_t dim = round.size() / rows;
    out.resize(dim);
    if (dim == 1) {
        out[0] = select_trimmed_mean(round, cut);
        return;
    }
    std::vector<std::uint32_t> picks(rows);
    std::iota(picks.begin(), picks.end(), 0U);
    Round view;
    view.reports = {round.data(), nullptr, ORME_F32, rows, dim, static_cast<std::ptrdiff_t>(dim)};
    view.sources = view.picks = picks;
    static Tiles tiles;
    tiles.plan(view, Team(0), true, false);
    tiles.for_each(view, [&]<class T>(const Tile<T>& tile, std::size_t) {
        for (std::size_t at = 0; at < tile.width; at += kStrip) {
            const Strip<T> strip = tile.strip(at);
            kernels().strips<T>().sort(strip, true, nullptr, strip.values);
            PerColumn<T> sums{};
            for (std::size_t row = cut; row < rows - cut; ++row) {
                for (std::size_t i = 0; i < strip.pitch; ++i) sums[i] += strip.values[row * strip.pitch + i];
            }
            for (std::size_t i = 0; i < strip.width; ++i)
                out[tile.first + at + i] = sums[i] / static_cast<T>(rows - 2 * cut);
        }
    });
}

float read_all(std::span<const float> values) {
    constexpr std::size_t chunk = std::size_t{1} << 16U;
    std::vector<float> sums(divide_up(values.size(), chunk));
    Team(0).sized_for(sums.size(), values.size()).run(sums.size(), [&](std::size_t task, std::size_t) {
        const std::span<const float> part = values.subspan(task * chunk, std::min(chunk, values.size() - task * chunk));
        PerColumn<float> lanes{};
        std::size_t at = 0;
        for (; at + kStrip <= part.size(); at += kStrip) {
            for (std::size_t i = 0; i < kStrip; ++i) lanes[i] += part[at + i];
        }
        for (; at < part.size(); ++at) lanes[0] += part[at];
        sums[task] = std::accumulate(lanes.begin(), lanes.end(), 0.0F);
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

}  // namespace bench
