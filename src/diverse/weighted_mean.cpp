#include "diverse/weighted_mean.hpp"

#include <cmath>

#include "base/select.hpp"

namespace orme::diverse {
namespace {

constexpr double kLeastShare = 1e-100;  // its square must not underflow
constexpr double kLeastFreedom = 1e-12;

// Of a weighted mean, whose shares s sum to 1: the root of sum (s (value - mean))^2 / (1 - sum s^2).
double standard_error(double pull, double weighted_pull, double squared_pull, double squared_shares) noexcept {
    const double scatter = std::max(0.0, squared_pull - 2 * pull * weighted_pull + pull * pull * squared_shares);
    const double freedom = 1 - squared_shares;
    return std::sqrt(scatter * (freedom > kLeastFreedom ? 1 / freedom : kMissing));
}

// NaN if no value is usable.
template <class T>
double median_of_column(const Round& round, std::span<const T* const> runs, std::size_t column,
                        std::span<double> scratch) noexcept {
    std::size_t count = 0;
    for (const T* run : runs) {
        if (round.usable(run[column])) scratch[count++] = run[column];
    }
    if (count == 0) return kMissing;
    const auto [low, high] = select_neighbours(scratch.first(count), (count - 1) / 2, count / 2);
    return std::clamp(low / 2 + high / 2, low, high);
}

}  // namespace

void WeightedMean::prepare(const Round& round, std::span<const std::uint32_t> rows, std::span<const double> shares,
                           Team team) {
    rows_.clear();
    picks_.clear();
    shares_.clear();
    make_room(rows_, round.rows());
    make_room(picks_, round.rows());
    make_room(shares_, round.rows());
    squared_shares_ = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (shares[i] < kLeastShare) continue;
        rows_.push_back(rows[i]);
        picks_.push_back(round.picks[rows[i]]);
        shares_.push_back(shares[i]);
        squared_shares_ += shares[i] * shares[i];
    }
    heaviest_ = static_cast<std::size_t>(std::ranges::max_element(shares_) - shares_.begin());
    team_ = team.sized_for(divide_up(round.dim(), tile_width(round)), round.rows() * round.dim());
    round.reports.type == ORME_F64 ? reserve<double>(round) : reserve<float>(round);
}

template <class T>
void WeightedMean::reserve(const Round& round) {
    std::vector<Workspace<T>>& workspaces = workspaces_.of<T>();
    extend(workspaces, team_.size());
    for (Workspace<T>& work : std::span(workspaces).first(team_.size())) {
        work.rows.reserve(round.rows(), tile_width(round));
        extend(work.column, round.rows());
    }
}

void WeightedMean::run(const Round& round, std::span<const std::uint8_t> plain_tiles, Results& results) noexcept {
    round.reports.type == ORME_F64 ? average_tiles<double>(round, plain_tiles, results)
                                   : average_tiles<float>(round, plain_tiles, results);
}

template <class T>
void WeightedMean::average_tiles(const Round& round, std::span<const std::uint8_t> plain_tiles,
                                 Results& results) noexcept {
    const std::size_t width = tile_width(round);
    team_.run(plain_tiles.size(), [&](std::size_t index, std::size_t worker) {
        const std::size_t first = index * width;
        const Tile tile = {first, std::min(width, round.dim() - first), &results.estimate[first],
                           &results.standard_error[first]};
        Workspace<T>& work = workspaces_.of<T>()[worker];
        plain_tiles[index] != 0 ? average_plain(round, tile, work) : average_any(round, tile, work);
    });
}

// The heaviest row is the origin. So equal values give just that value, and no rounding leaves the reported range.
template <class T>
void WeightedMean::average_plain(const Round& round, const Tile& tile, Workspace<T>& work) const noexcept {
    const std::span<const T* const> runs = work.rows.read({round.reports, picks_}, tile.first, tile.width);
    const T* origin = runs[heaviest_];
    const std::size_t padded = round_up(tile.width, kStrip);
    for (Columns* sums : {&work.pulls, &work.weighted_pulls, &work.squared_pulls}) std::fill_n(sums->data(), padded, 0);
    kernels().strips<T>().add_pulls(runs, shares_.data(), origin, padded,
                                    {work.pulls.data(), work.weighted_pulls.data(), work.squared_pulls.data()});
    const double squared_shares = squared_shares_;  // a copy, which no store can change
    for (std::size_t i = 0; i < tile.width; ++i) {
        tile.estimates[i] = origin[i] + work.pulls[i];
        tile.standard_errors[i] =
            standard_error(work.pulls[i], work.weighted_pulls[i], work.squared_pulls[i], squared_shares);
    }
}

// Values may be missing, and of any size: each gap is taken from its column's midrange, in units of half that range.
template <class T>
void WeightedMean::average_any(const Round& round, const Tile& tile, Workspace<T>& work) const noexcept {
    const std::span<const T* const> runs = work.rows.read(round, tile.first, tile.width);
    const std::size_t width = tile.width;
    const double minimum = round.minimum;
    const double maximum = round.maximum;
    std::fill_n(work.lowest.data(), width, HUGE_VAL);
    std::fill_n(work.highest.data(), width, -HUGE_VAL);
    for (const std::uint32_t row : rows_) {
        const T* values = runs[row];
        for (std::size_t i = 0; i < width; ++i) {
            const double value = values[i];
            const bool usable = value >= minimum && value <= maximum;
            work.lowest[i] = std::min(work.lowest[i], usable ? value : HUGE_VAL);
            work.highest[i] = std::max(work.highest[i], usable ? value : -HUGE_VAL);
        }
    }
    for (std::size_t i = 0; i < width; ++i) {
        work.origins[i] = work.lowest[i] / 2 + work.highest[i] / 2;
        work.inverse_units[i] = inverse_of<double>(work.highest[i] / 2 - work.lowest[i] / 2);
        work.pulls[i] = work.weighted_pulls[i] = work.squared_pulls[i] = work.shares[i] = work.squared_shares[i] = 0;
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
        const T* values = runs[rows_[k]];
        const double row_share = shares_[k];
        for (std::size_t i = 0; i < width; ++i) {
            const double value = values[i];
            const bool usable = value >= minimum && value <= maximum;
            const double gap = (value - work.origins[i]) * work.inverse_units[i];
            const double share = usable ? row_share : 0;
            const double pull = usable ? row_share * gap : 0;
            work.shares[i] += share;
            work.squared_shares[i] += share * share;
            work.pulls[i] += pull;
            work.weighted_pulls[i] += share * pull;
            work.squared_pulls[i] += pull * pull;
        }
    }
    for (std::size_t i = 0; i < width; ++i) {
        const double total = work.shares[i];
        if (total == 0) {  // only dropped reports, if any, have this coordinate
            tile.estimates[i] = median_of_column(round, runs, i, work.column);
            tile.standard_errors[i] = kMissing;
            continue;
        }
        const double pull = work.pulls[i] / total;
        const double square = total * total;
        const double error = standard_error(pull, work.weighted_pulls[i] / square, work.squared_pulls[i] / square,
                                            work.squared_shares[i] / square);
        tile.estimates[i] = std::clamp(work.origins[i] + pull / work.inverse_units[i], work.lowest[i], work.highest[i]);
        tile.standard_errors[i] = error / work.inverse_units[i];
    }
}

}  // namespace orme::diverse
