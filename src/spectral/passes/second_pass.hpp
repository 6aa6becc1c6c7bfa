// The second pass over a round: each coordinate's clipped, weighted mean, with its standard error.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/method.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme {

constexpr std::size_t kLongReport = 512;  // values

// For each row of a round.
struct RowWeighting {
    std::vector<double> weights;        // near 1 at most
    std::vector<std::uint8_t> trusted;  // 0 or 1
};

// For each column, under the option `explain`. Both are empty without it.
struct LimitRecord {
    std::span<double> half_bounds;
    std::span<double> shifts;  // the estimate, less what it would have been with no shift limit
};

class SecondPass {
public:
    // The weights must outlive the run. With `whole_reports` they sum to 1, no value is missing, and none is cut.
    void prepare(const Tiles& tiles, const RowWeighting& weighting, bool tapers, bool whole_reports,
                 LimitRecord record);
    // Fills in the estimate and its standard error, and may add a warning.
    void run(const Round& round, Tiles& tiles, const Locations& locations, Scaling& scaling, Results& results) noexcept;
    // These rows' shares of the weight, summed over the columns.
    void shares(std::span<const std::uint32_t> rows, std::span<double> out) const noexcept;

private:
    struct alignas(64) Workspace {
        LaneBuffer tile_shares;
        std::vector<std::int64_t> shares;  // in fixed point, so that the order of the tiles does not matter
        std::size_t plain_columns = 0;
        bool cut = false;
        std::vector<std::uint32_t> cut_counts;  // for each row, in the sampled columns
        std::size_t sampled_columns = 0;
    };

    template <class T>
    void average(const Tile<T>& tile, std::size_t worker, const Locations& locations, Scaling& scaling,
                 Results& results) noexcept;
    template <class T>
    void combine(Strip<T> strip, std::size_t first, const Limits& limits, Results& results) const noexcept;
    bool cuts_many_reports(const Workspace& total) const noexcept;

    std::vector<Workspace> workspaces_;
    std::vector<float> single_weights_;
    std::tuple<RowWeights<float>, RowWeights<double>> row_weights_{};
    LimitRecord record_;
    std::size_t sample_stride_ = 0;  // in strips; 0 if none is sampled
    double fixed_point_ = 1;
    bool whole_reports_ = false;
};

}  // namespace orme
