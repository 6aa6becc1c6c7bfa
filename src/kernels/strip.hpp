// What the kernels take and give.
//
// A round is worked through in tiles of columns. A tile is copied into strips, which are small enough for the first
// cache and hold a coordinate in each lane, so that all work across sources is plain vertical arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace orme {

constexpr std::size_t kCacheLine = 64;  // bytes
constexpr std::size_t kStrip = 32;      // columns
constexpr std::size_t kTile = 1024;     // columns, at most

template <class T>
using PerColumn = std::array<T, kStrip>;

// `rows` rows of `width` values, `pitch` apart. The pitch is a whole number of vectors, and the padding is 0.
template <class T>
struct Strip {
    T* values;
    std::size_t rows;
    std::size_t pitch;
    std::size_t width;

    T* row(std::size_t index) const noexcept { return values + index * pitch; }
};

struct Screening {
    bool complete = true;
    bool invalid = false;
};

// Which order statistics to read. Ranks count from 1.
struct Ranks {
    std::size_t inner;  // these two are among the distances from the median
    std::size_t outer;
    std::size_t tie;  // this many equal values, no further out than the inner distance, make a column tied
    // A column is split by an empty gap of over `gap` shortest halves, with at least `minority` values on each side.
    std::size_t minority = 1;
    double gap = 1;
};

template <class T>
struct OrderStatistics {
    PerColumn<T> median;
    PerColumn<T> inner;
    PerColumn<T> outer;
    std::uint32_t tied;  // these two have a bit for each column
    std::uint32_t split;
};

// A strip's columns, each with value = centre + size / inverse.
template <class T>
struct Frame {
    PerColumn<T> centre;
    PerColumn<T> inverse;
};

// numerator / unit as a T that is neither 0 nor infinite. A unit of 0 makes every size but 0 huge.
template <class T>
T inverse_of(double unit, double numerator = 1) noexcept {
    constexpr double least = std::is_same_v<T, float> ? 0x1p-126 : 0x1p-1024;
    constexpr double most = std::numeric_limits<T>::max();
    const double inverse = numerator / unit;
    return static_cast<T>(inverse < least ? least : inverse > most ? most : inverse);
}

// Each row's weight in an average.
template <class T>
struct RowWeights {
    const T* values;              // for each row
    const std::uint8_t* trusted;  // 0 or 1 for each row
    T total;                      // of the weights
    T total2;                     // of their squares
    bool taper;                   // whether a value's weight falls from its row's at size 1 to nothing at size 2
};

// Sums over a column, where `weight` is a value's weight and `size` its clipped distance from the centre.
template <class T>
struct Moments {
    PerColumn<T> weight;
    PerColumn<T> weight_size;
    PerColumn<T> weight2;
    PerColumn<T> weight2_size;
    PerColumn<T> weight2_size2;
    PerColumn<T> lowest;
    PerColumn<T> highest;
    PerColumn<T> half_furthest;  // half the distance of the furthest trusted value; may be 0 if none was clipped
    std::size_t plain_columns;   // in which every row had its full weight
};

// Distances from each column's centre. All but the last are halved, so that none overflows.
struct Limits {
    PerColumn<double> half_bound;       // at which a value is clipped
    PerColumn<double> half_shift;       // at which the estimate is held
    PerColumn<double> half_wild_value;  // past which a trusted value is reported as cut; at least the bound
    PerColumn<double> half_wild_shift;  // and likewise the mean; at least the shift
    PerColumn<double> least_deviation;  // of one value, for the standard error
};

}  // namespace orme
