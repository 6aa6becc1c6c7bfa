// The second pass over a round: each coordinate's clipped, weighted mean, with its standard error.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/method.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme {

// For each row of a round.
struct RowSays {
    std::vector<double> says;           // near 1 at most
    std::vector<std::uint8_t> trusted;  // 0 or 1
};

class SecondPass {
public:
    // The says must outlive the run. With `whole_reports` they sum to 1, no value is missing, and none is cut.
    void prepare(const Tiles& tiles, const RowSays& row_says, bool tapers, bool whole_reports);
    // Fills in the estimate and its standard error, and may add a warning.
    void run(const Round& round, Tiles& tiles, const Locations& locations, Scaling& scaling, Results& results) noexcept;
    // These rows' shares of the say, summed over the columns.
    void shares(std::span<const std::uint32_t> rows, std::span<double> out) const noexcept;

private:
    struct alignas(64) Workspace {
        LaneBuffer tile_shares;
        std::vector<std::int64_t> shares;  // in fixed point, so that the order of the tiles does not matter
        std::size_t plain_columns = 0;
        bool cut = false;
    };

    template <class T>
    void average(const Tile<T>& tile, std::size_t worker, const Locations& locations, Scaling& scaling,
                 Results& results) noexcept;
    template <class T>
    void combine(Strip<T> strip, std::size_t first, const Limits& limits, Results& results) const noexcept;

    std::vector<Workspace> workspaces_;
    std::vector<float> single_says_;
    std::tuple<RowWeights<float>, RowWeights<double>> row_weights_{};
    double fixed_point_ = 1;
    bool whole_reports_ = false;
};

}  // namespace orme
