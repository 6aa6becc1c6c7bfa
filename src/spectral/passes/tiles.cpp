#include "spectral/passes/tiles.hpp"

#include <cmath>

namespace orme {
namespace {

constexpr std::size_t kMostRowsInSingle = 2048;  // longer sums need double
constexpr std::size_t kTileValues = std::size_t{1} << 18U;
constexpr std::size_t kCachedBytes = std::size_t{1} << 18U;
constexpr std::size_t kMostGramEntries = std::size_t{1} << 27U;  // over all workers, who each sum a matrix of their own

}  // namespace

float float_from(double bound) noexcept {
    constexpr double most = std::numeric_limits<float>::max();
    const auto near = static_cast<float>(std::clamp(bound, -most, most));
    return near >= bound ? near : std::nextafter(near, std::numeric_limits<float>::infinity());
}

void Tiles::plan(const Round& round, Team team, bool may_be_single, bool full_width) {
    kept_ = false;
    const std::size_t rows = round.rows();
    const std::size_t dim = std::max<std::size_t>(1, round.dim());
    single_ = may_be_single && round.reports.type != ORME_F64 && rows <= kMostRowsInSingle && dim >= kStrip;
    single_minimum_ = float_from(round.minimum);
    single_maximum_ = -float_from(-round.maximum);
    pitch_ = std::min(kStrip, round_up(dim, lanes()));
    // Memory is read best in long runs, but the tile must stay in the cache.
    const std::size_t most_columns =
        rows * kTile * (single_ ? sizeof(float) : sizeof(double)) <= kCachedBytes ? kTile : kTile / 2;
    width_ = full_width ? most_columns : std::clamp(kTileValues / rows / kStrip * kStrip, kStrip, most_columns);
    width_ = std::min(width_, round_up(dim, kStrip));

    const std::size_t tiles = divide_up(dim, width_);
    team_ = team.sized_for(full_width ? std::min(tiles, kMostGramEntries / rows / rows) : tiles, 2 * rows * dim);
    make_workspaces(strips_, workers());
    for (std::size_t worker = 0; worker < workers(); ++worker)
        strips_[worker].resize(single_, width_ / kStrip * rows * pitch_, workers());
}

}  // namespace orme
