// The second read of a round: each coordinate's weighted mean over the rows that report it, and its standard error.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/method.hpp"
#include "diverse/tile_rows.hpp"

namespace orme::diverse {

class WeightedMean {
public:
    // There is a share for each of `rows`, and they sum to 1. Reserves all the memory that `run` needs.
    void prepare(const Round& round, std::span<const std::uint32_t> rows, std::span<const double> shares, Team team);
    // `plain_tiles` is as in Gram.
    void run(const Round& round, std::span<const std::uint8_t> plain_tiles, Results& results) noexcept;

private:
    using Columns = std::array<double, kTile>;
    template <class T>
    struct Workspace {
        TileRows<T> rows;
        std::vector<double> column;
        // A pull is a value's share times its gap from an origin.
        alignas(64) Columns pulls;
        Columns weighted_pulls;
        Columns squared_pulls;
        Columns shares;
        Columns squared_shares;
        Columns lowest;
        Columns highest;
        Columns origins;
        Columns inverse_units;
    };
    struct Tile {
        std::size_t first;
        std::size_t width;
        double* estimates;
        double* standard_errors;
    };

    template <class T>
    void reserve(const Round& round);
    template <class T>
    void average_tiles(const Round& round, std::span<const std::uint8_t> plain_tiles, Results& results) noexcept;
    template <class T>
    void average_plain(const Round& round, const Tile& tile, Workspace<T>& work) const noexcept;
    template <class T>
    void average_any(const Round& round, const Tile& tile, Workspace<T>& work) const noexcept;

    // Of the rows whose share is above 0: its place in the round, its place among the reports, and that share.
    std::vector<std::uint32_t> rows_;
    std::vector<std::uint32_t> picks_;
    std::vector<double> shares_;
    std::size_t heaviest_ = 0;  // among those
    double squared_shares_ = 0;
    Team team_{1};
    Workspaces<Workspace> workspaces_;
};

}  // namespace orme::diverse
