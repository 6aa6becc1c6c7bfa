// Walks a round in tiles of columns, in parallel. Both passes over the caller's memory go this way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <tuple>
#include <vector>

#include "base/storage.hpp"
#include "core/round.hpp"
#include "kernels/aligned.hpp"
#include "kernels/kernels.hpp"
#include "kernels/parallel.hpp"
#include "kernels/vectorised.hpp"

namespace orme {

// The least float that is at least `bound`.
float float_from(double bound) noexcept;

// A vector for each type of lane, of which a round uses one.
class LaneBuffer {
public:
    void resize(bool single, std::size_t size, std::size_t workers) {
        single ? resize_apart(of<float>(), size, workers) : resize_apart(of<double>(), size, workers);
    }
    template <class T>
    Aligned<T>& of() noexcept {
        return std::get<Aligned<T>>(buffers_);
    }

private:
    std::tuple<Aligned<float>, Aligned<double>> buffers_;
};

template <class T>
struct Tile {
    T* values;
    std::size_t rows;
    std::size_t pitch;
    std::size_t first;  // column of the round
    std::size_t width;
    T minimum;
    T maximum;
    bool usable;  // whether all its values are known to be

    // The strip that starts this many columns into the tile.
    Strip<T> strip(std::size_t at) const noexcept {
        return {values + at / kStrip * rows * pitch, rows, pitch, std::min(kStrip, width - at)};
    }
};

// The frame in which a value one unit from its centre has this size.
template <class T>
Frame<T> frame_of(const double* centres, const PerColumn<double>& units, std::size_t width, double size = 1) noexcept {
    Frame<T> frame;
    with_long_vectors([=, &frame, &units] {
#pragma omp simd
        for (std::size_t i = 0; i < width; ++i) {
            frame.centre[i] = static_cast<T>(centres[i]);
            frame.inverse[i] = inverse_of<T>(units[i], size);
        }
    });
    for (std::size_t i = width; i < kStrip; ++i) frame.centre[i] = frame.inverse[i] = 0;
    return frame;
}

// Starts to fetch, from arrays with a number for each column, the part after the strip that starts at `first`. Those
// arrays are read in bursts too short for the processor to guess the next.
template <class... Arrays>
void prefetch_next_strip(std::size_t first, const Arrays&... arrays) noexcept {
    const auto fetch = [first](std::span<const double> array) {
        if (first + 2 * kStrip > array.size()) return;
        for (std::size_t at = kStrip; at < 2 * kStrip; at += 8) __builtin_prefetch(&array[first + at + 7]);
    };
    (fetch(arrays), ...);
}

class Tiles {
public:
    // With `may_be_single`, reports of 32 bits or fewer are worked on in float32 where that is quicker and loses
    // nothing that matters. With `full_width`, tiles stay wide however many rows there are.
    void plan(const Round& round, Team team, bool may_be_single, bool full_width);

    bool single() const noexcept { return single_; }
    std::size_t lanes() const noexcept { return single_ ? kernels().f32.lanes : kernels().f64.lanes; }
    std::size_t pitch() const noexcept { return pitch_; }
    std::size_t width() const noexcept { return width_; }
    std::size_t workers() const noexcept { return team_.size(); }

    // Says that the last walk left its values sound. If the round is one tile, the next walk then need not copy it.
    void keep(const Round& round) noexcept { kept_ = round.dim() <= width_; }

    // Calls visit(tile, worker), with a Tile<float> or a Tile<double>. It allocates nothing.
    template <class Visit>
    void for_each(const Round& round, const Visit& visit) {
        single_ ? walk<float>(round, visit, single_minimum_, single_maximum_)
                : walk<double>(round, visit, round.minimum, round.maximum);
    }

private:
    template <class T, class Visit>
    void walk(const Round& round, const Visit& visit, T minimum, T maximum) {
        team_.run(divide_up(round.dim(), width_), [&](std::size_t task, std::size_t worker) {
            const std::size_t first = task * width_;
            const std::size_t width = std::min(width_, round.dim() - first);
            T* strips = strips_[worker].of<T>().data();
            const T largest = kept_ ? std::numeric_limits<T>::infinity()
                                    : kernels().strips<T>().gather(round, first, width, pitch_, strips);
            const bool usable = -largest >= minimum && largest <= maximum;
            visit(Tile<T>{strips, round.rows(), pitch_, first, width, minimum, maximum, usable}, worker);
        });
    }

    bool single_ = false;
    bool kept_ = false;
    float single_minimum_ = 0;
    float single_maximum_ = 0;
    std::size_t pitch_ = 0;
    std::size_t width_ = 0;  // a multiple of kStrip
    Team team_{1};
    std::vector<LaneBuffer> strips_;
};

// Keeps what earlier, larger teams have warmed up.
template <class Workspace>
void make_workspaces(std::vector<Workspace>& workspaces, std::size_t workers) {
    if (workspaces.size() < workers) workspaces.resize(workers);
}

}  // namespace orme
