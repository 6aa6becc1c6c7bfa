// The vector code, as a table of functions for each instruction set.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>

#include "kernels/offset_rows.hpp"
#include "kernels/quantisation.hpp"
#include "kernels/reports.hpp"
#include "kernels/strip.hpp"

namespace orme {

// Sums for each column, where a pull is a row's share times its value's gap from an origin.
struct Pulls {
    double* pulls;
    double* weighted_pulls;  // times the share again
    double* squared_pulls;
};

template <class T>
struct StripKernels {
    std::size_t lanes;

    // Copies the columns from `first` into strips that lie one after another, with this pitch. Returns a bound on
    // the values' magnitudes, if finding one costs nothing; else infinity or NaN.
    T (*gather)(const PickedRows& round, std::size_t first, std::size_t width, std::size_t pitch, T* strips);
    // Turns each value outside the range into NaN, and adds each row's count of NaNs to `missing`, if given.
    Screening (*screen)(Strip<T> strip, T minimum, T maximum, std::uint32_t* missing);
    // In these two, `chosen` is 0 or 1 for each row, or null for all rows.
    // Counts each column's values that are not NaN.
    void (*count)(Strip<T> strip, const std::uint8_t* chosen, PerColumn<std::uint32_t>& out);
    // Sorts each column into `sorted`, which may be the strip itself. Unless it is complete, NaN becomes infinity.
    Strip<T> (*sort)(Strip<T> strip, bool complete, const std::uint8_t* chosen, T* sorted);
    void (*read_ranks)(Strip<T> sorted, const Ranks& ranks, OrderStatistics<T>& out);
    // Writes each size, rounded and held within the limit, and 0 for NaN. Returns the largest magnitude.
    int (*standardise)(Strip<T> strip, bool complete, const Frame<T>& frame, int limit, Level* out,
                       std::size_t out_pitch);
    // Writes the code of each size, in rows of kStrip. It is 0 for NaN, for the centre, and where the inverse is 0.
    void (*encode)(Strip<T> strip, const Frame<T>& frame, Code* out);
    // Here size = (value - centre) / 2 * inverse, so that no difference overflows, and it is clipped at 1. Adds each
    // value's share of its column's weight to `shares`, which has a vector for each row, except where it is just its
    // row's share of all rows' weight: such columns are counted in the moments, and sought only if `hopeful`. The strip
    // is used up.
    void (*average)(Strip<T> strip, bool complete, const Frame<T>& frame, const RowWeights<T>& weights, bool hopeful,
                    Moments<T>& out, T* shares);
    // Turns those sums back into the caller's units, and returns whether any column is wild. A column whose bound is 0
    // gets its centre.
    bool (*conclude)(const Moments<T>& moments, const Frame<T>& frame, const Limits& limits, std::size_t width,
                     double* estimates, double* standard_errors);

    // In these two, the output has a vector for each row.
    // Holds each size within the limit, and adds its squared distance from the chosen rows' mean, held likewise and
    // rounded down. The strip is used up.
    void (*add_residuals)(Strip<T> strip, const Frame<T>& frame, int limit, const std::uint8_t* chosen,
                          std::int32_t* energies);
    // Raises the outputs to each size's magnitude, which is as in `average` but not clipped, and to half of each
    // distance from the centre.
    void (*raise_extremes)(Strip<T> strip, const Frame<T>& frame, T* sizes, T* half_distances);
    // Each column's plain weighted mean, and the root of the sum of (weight * (value - mean))^2. The weights sum to 1.
    void (*combine)(Strip<T> strip, const double* weights, PerColumn<double>& means, PerColumn<double>& deviations);

    // These three take rows that each lie in a run, and whose width is a multiple of kStrip.
    // Writes each value's gap from the origin's, and returns whether all values are within the range. As many values
    // from `ahead` are fetched meanwhile.
    bool (*subtract)(const T* values, const T* origin, std::size_t width, T minimum, T maximum, const T* ahead,
                     T* gaps);
    // Adds the rows' inner products to a lower triangle, which lies row after row.
    void (*add_inner_products)(Strip<T> matrix, double* triangle);
    void (*add_pulls)(std::span<const T* const> rows, const double* shares, const T* origin, std::size_t width,
                      const Pulls& out);

    // These four take sources' offsets. Means past the gate take no part in the first.
    void (*add_shrunk)(OffsetRows rows, const OffsetModel<T>& model, ShrunkSums<T>& out);
    // A source that is distrusted, or past the gate, is not one of the crowd, so its mean is not shrunk toward it.
    void (*guess_offsets)(const OffsetRow& row, std::size_t first, std::size_t width, bool trusted,
                          const OffsetModel<T>& model, PerColumn<T>& out);
    // A value's weights taper as in `average`, and its offset is the shrunk mean.
    void (*add_gaps)(Strip<T> strip, OffsetRows rows, const OffsetModel<T>& model, const GapFrame<T>& frame,
                     GapSums<T>& out);
    // The first gap is taken in full, and later ones move the mean by a clipped step. A mean past the gate, whose
    // source is back inside it, was a fault that has ended: its count halves each round, until it starts afresh.
    void (*learn_gaps)(Strip<T> strip, OffsetRows rows, T most_count, const GapFrame<T>& frame, StepSums<T>& out);
};

// A range of values, or of their distances from a centre.
struct Band {
    double low;
    double high;
    bool of_distances;
    double centre;
};

struct Sifted {
    std::size_t below;
    std::size_t within;
};

struct Kernels {
    const char* name;
    StripKernels<float> f32;
    StripKernels<double> f64;

    // Adds the products of rows of levels to the lower triangle of `gram`, which is rows x rows. `width` is a multiple
    // of kStrip, and no magnitude exceeds `peak`.
    void (*add_gram)(const Level* levels, std::size_t rows, std::size_t pitch, std::size_t width, int peak,
                     std::int64_t* gram);
    // Adds each row's sum of squares, over the columns whose mask is -1, to `energies`, and returns the count of levels
    // there that are not 0. `width` is at most kTile, and no magnitude exceeds 1448.
    std::int64_t (*add_masked_energy)(const Level* levels, std::size_t rows, std::size_t pitch, std::size_t width,
                                      const Level* mask, std::int64_t* energies);
    // out += H diag(gains) H^T in, where H's columns of `rows` levels lie one after another.
    void (*multiply_columns)(const Level* columns, const float* gains, std::size_t rows, std::size_t count,
                             const float* in, float* out);
    // out[j] += sum over i of in[i] * matrix[i * pitch + j], for j below `width`.
    void (*combine_rows)(const double* matrix, std::size_t rows, std::size_t pitch, std::size_t width, const double* in,
                         double* out);
    double (*dot)(const double* a, const double* b, std::size_t size);
    // Copies what lies within the band to `out`, which has room for all the values. None is NaN.
    Sifted (*sift)(std::span<const double> values, const Band& band, double* out);

    // These take rows of kStrip codes.
    // For each column, the number of codes above `floor`.
    void (*count_codes)(const Code* codes, std::size_t rows, const PerColumn<Code>& floor,
                        PerColumn<std::uint32_t>& out);
    // In each column, the code with this rank from the top, found bit by bit among the `span` codes from `least` up.
    // One outside them gives the nearest, and too few give the least.
    void (*rank_codes)(const Code* codes, std::size_t rows, const PerColumn<std::uint32_t>& ranks, Code least,
                       unsigned span, PerColumn<Code>& out);
    // Lowers every code by `fade`, to no less than 0, then raises row places[i] to at least row i of `fresh`.
    void (*raise_codes)(Code* codes, std::size_t rows, Code fade, const Code* fresh, const std::uint32_t* places,
                        std::size_t fresh_rows);
    // Adds a shift to each code that is not 0, saturating.
    void (*shift_codes)(Code* codes, std::size_t rows, const PerColumn<int>& shifts);

    // Means past the gate take no part.
    void (*add_means)(OffsetRows rows, MeanSums& out);

    template <class T>
    const StripKernels<T>& strips() const noexcept {
        if constexpr (std::is_same_v<T, float>) {
            return f32;
        } else {
            return f64;
        }
    }
};

// The tables that this processor can run, best first.
std::span<const Kernels* const> available_kernels() noexcept;
// The best, or the one that ORME_INSTRUCTION_SET names.
const Kernels& kernels() noexcept;

// In a fixed order, with several running sums so that no addition waits for the last.
inline double sum_of(std::span<const double> values) noexcept {
    std::array<double, 8> sums{};
    const std::size_t whole = values.size() / sums.size() * sums.size();
    for (std::size_t at = 0; at < whole; at += sums.size()) {
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += values[at + i];
    }
    double sum = 0;
    for (const double part : sums) sum += part;
    for (const double value : values.subspan(whole)) sum += value;
    return sum;
}

}  // namespace orme
