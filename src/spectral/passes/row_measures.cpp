#include "spectral/passes/row_measures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace orme {
namespace {

constexpr int kMostResidual = 1280;  // in levels; a tile's worth of squares fits 32 bits
// Shards can only add. The sum of such a high power of their extremes is within 2% of the largest for each doubling of
// their number.
constexpr double kPower = 32;
constexpr double kMostRelative = 1e9;
constexpr double kMostAbsolute = 1e300;

}  // namespace

void RowMeasures::reset(const Tiles& tiles, const PassRules& rules, std::span<const std::uint8_t> trusted) {
    trusted_ = trusted;
    lanes_ = tiles.lanes();
    single_ = tiles.single();
    has_extremes_ = rules.measures_extremes;
    energies_.assign(rules.measures_residuals ? trusted.size() : 0, 0);
    resize_apart(tile_energies_, energies_.size() * lanes_, tiles.workers());
    extremes_.of<float>().clear();
    extremes_.of<double>().clear();
    extremes_.resize(single_, has_extremes_ ? 3 * trusted.size() * lanes_ : 0, tiles.workers());
}

template <class T>
void RowMeasures::raise_extremes(Strip<T> strip, const double* centres, const PerColumn<double>& half_bounds) noexcept {
    Frame<T> frame = frame_of<T>(centres, half_bounds, strip.width);
    int unbounded = 0;
    for (std::size_t i = 0; i < strip.width; ++i) {
        frame.inverse[i] = half_bounds[i] > 0 ? frame.inverse[i] : 0;
        unbounded += half_bounds[i] > 0 ? 0 : 1;
    }
    T* extremes = extremes_.of<T>().data();
    T* absolute = extremes + strip.rows * lanes_;
    kernels().strips<T>().raise_extremes(strip, frame, extremes, absolute);
    if (unbounded == 0) return;
    for (std::size_t i = 0; i < strip.width; ++i) frame.inverse[i] = half_bounds[i] > 0 ? 0 : 1;
    kernels().strips<T>().raise_extremes(strip, frame, absolute + strip.rows * lanes_, absolute);
}

template <class T>
void RowMeasures::add_residuals(Strip<T> strip, const Frame<T>& frame) noexcept {
    kernels().strips<T>().add_residuals(strip, frame, kMostResidual, trusted_.data(), tile_energies_.data());
}

template void RowMeasures::raise_extremes(Strip<float>, const double*, const PerColumn<double>&) noexcept;
template void RowMeasures::raise_extremes(Strip<double>, const double*, const PerColumn<double>&) noexcept;
template void RowMeasures::add_residuals(Strip<float>, const Frame<float>&) noexcept;
template void RowMeasures::add_residuals(Strip<double>, const Frame<double>&) noexcept;

void RowMeasures::end_tile() noexcept {
    for (std::size_t row = 0; row < energies_.size(); ++row) {
        std::int32_t* lanes = &tile_energies_[row * lanes_];
        energies_[row] = std::accumulate(lanes, lanes + lanes_, energies_[row]);
        std::fill_n(lanes, lanes_, 0);
    }
}

template <class T>
void RowMeasures::join_extremes(std::span<double> sums) noexcept {
    const T* lanes = extremes_.of<T>().data();
    for (const Kind kind : {kRelativeExtreme, kAbsoluteExtreme, kUnboundedExtreme}) {
        for (std::size_t row = 0; row < trusted_.size(); ++row, lanes += lanes_) {
            double& extreme = sums[row * kKinds + kind];
            extreme = std::max<double>(extreme, *std::max_element(lanes, lanes + lanes_));
        }
    }
}

void RowMeasures::join_to(std::span<double> sums) noexcept {
    for (std::size_t row = 0; row < energies_.size(); ++row)
        sums[row * kKinds + kResidualEnergy] += static_cast<double>(energies_[row]);
    if (has_extremes_) single_ ? join_extremes<float>(sums) : join_extremes<double>(sums);
}

void RowMeasures::make_summable(std::span<double> sums) noexcept {
    for (std::size_t at = 0; at < sums.size(); at += kKinds) {
        sums[at + kRelativeExtreme] = std::pow(std::min(sums[at + kRelativeExtreme], kMostRelative), kPower);
        for (const Kind kind : {kAbsoluteExtreme, kUnboundedExtreme})
            sums[at + kind] = std::min(sums[at + kind], kMostAbsolute);
    }
}

double RowMeasures::read(std::span<const double> sums, std::size_t row, Kind kind) noexcept {
    const double sum = sums[row * kKinds + kind];
    return kind == kResidualEnergy    ? sum * kQuantum * kQuantum
           : kind == kRelativeExtreme ? std::pow(sum, 1 / kPower)
                                      : sum;
}

}  // namespace orme
