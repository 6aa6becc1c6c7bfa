// The first read of a round: the inner products of its reports, which are all that the method needs to weigh them.
//
// They are taken about an origin near the sound reports. The origin changes no distance, but a far one would lose their
// digits. A missing value stands at its coordinate's median.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "diverse/tile_rows.hpp"
#include "diverse/triangle.hpp"
#include "kernels/parallel.hpp"

namespace orme::diverse {

class Gram {
public:
    // Row `origin` is tried first, and should be sound. The numbers returned may be summed over shards in place.
    std::span<double> measure(const Round& round, std::size_t origin, Team team);

    // These read the sums.
    InnerProducts products() const noexcept { return {sums_, rows_}; }
    bool has_values(std::size_t row) const noexcept { return sums_[triangle_size(rows_) + row] > 0; }
    unsigned warnings() const noexcept;
    // Throws if the reports are so far apart that their squares were cut short. That befalls only a sharded round, as
    // shards cannot agree on a unit.
    void require_range();

    // For each tile, 1 if every value is usable and no square of a difference overflows.
    std::span<const std::uint8_t> plain_tiles() const noexcept { return plain_tiles_; }

private:
    template <class T>
    struct Workspace {
        TileRows<T> rows;
        Aligned<T> gaps;
        Aligned<T> strip;
        Aligned<T> sorted;
        std::vector<std::uint32_t> missing;
    };
    struct Origin {
        bool medians = false;  // of every coordinate; or else a row, wherever no value is missing
        std::size_t row = 0;
        double magnification = 1;  // of the gaps from the medians
    };

    template <class T>
    void sum_tiles(const Round& round, const Origin& origin, Team team);
    template <class T>
    bool subtract_row(const Round& round, std::size_t first, std::size_t row, Strip<T> gaps, Workspace<T>& work);
    template <class T>
    unsigned subtract_medians(const Round& round, std::size_t first, double magnification, Strip<T> gaps,
                              Workspace<T>& work);
    template <class T>
    bool kept_precision();
    double median_square();

    std::size_t rows_ = 0;
    // The triangle of inner products, each row's count of values, and a count for each warning. While a round is
    // measured, each group of tiles has such a block of its own.
    std::vector<double> sums_;
    std::vector<std::uint8_t> plain_tiles_;
    std::vector<double> list_;
    std::vector<double> medians_;
    Workspaces<Workspace> workspaces_;
};

}  // namespace orme::diverse
