// A tile of a round's columns, as a run of values for each row. Both reads of the caller's memory go this way.
#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "core/round.hpp"
#include "kernels/aligned.hpp"
#include "kernels/kernels.hpp"

namespace orme::diverse {

// Memory is read best in long runs, but a tile must stay in the cache. The width is a multiple of kStrip.
inline std::size_t tile_width(const PickedRows& round) noexcept {
    constexpr std::size_t most_cached_rows = 96;
    const std::size_t widest = round.rows() <= most_cached_rows ? kTile : kTile / 2;
    return std::clamp(round_up(round.dim(), kStrip), kStrip, widest);
}

template <class T>
class TileRows {
public:
    void reserve(std::size_t rows, std::size_t width) {
        extend(runs_, rows);
        extend(copies_, rows * width);
    }

    // Each run is padded with 0 to a multiple of kStrip. It is the caller's own memory wherever that will do.
    std::span<const T* const> read(const PickedRows& round, std::size_t first, std::size_t width) noexcept {
        for (std::size_t row = 0; row < round.rows(); ++row) {
            runs_[row] = in_place(round.reports, round.picks[row], first, width);
            if (runs_[row] != nullptr) continue;
            T* const copy = &copies_[row * round_up(width, kStrip)];
            kernels().strips<T>().gather({round.reports, round.picks.subspan(row, 1)}, first, width, kStrip, copy);
            runs_[row] = copy;
        }
        return {runs_.data(), round.rows()};
    }

private:
    static const T* in_place(const Reports& reports, std::size_t row, std::size_t first, std::size_t width) noexcept {
        if (width % kStrip != 0) return nullptr;
        const std::byte* start = nullptr;
        if (reports.in_pieces()) {
            const std::size_t index = reports.pieces.holding(first);
            const Piece piece = reports.piece(row, index);
            if (piece.values != nullptr && piece.type == kTypeOf<T> && first + width <= reports.pieces.ends[index]) {
                start = piece.values + (first - reports.pieces.start(index)) * sizeof(T);
            }
        } else if (reports.type == kTypeOf<T> && reports.column_stride == 1) {
            start = reports.address(row, first);
        }
        return reinterpret_cast<std::uintptr_t>(start) % alignof(T) == 0 ? reinterpret_cast<const T*>(start) : nullptr;
    }

    std::vector<const T*> runs_;
    Aligned<T> copies_;
};

// Working memory for each thread, of which a round uses that for floats or that for doubles.
template <template <class> class Workspace>
class Workspaces {
public:
    template <class T>
    std::vector<Workspace<T>>& of() noexcept {
        return std::get<std::vector<Workspace<T>>>(both_);
    }

private:
    std::tuple<std::vector<Workspace<float>>, std::vector<Workspace<double>>> both_;
};

}  // namespace orme::diverse
