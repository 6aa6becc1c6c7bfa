#include "spectral/calibration/offset_table.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/large_arrays.hpp"

namespace orme {
namespace {

// Lengthens each row with zeros, and adds rows of them.
template <class T>
void widen(Aligned<T>& cells, std::size_t old_dim, std::size_t rows, std::size_t dim) noexcept {
    const std::size_t old_rows = old_dim == 0 ? 0 : cells.size() / old_dim;
    cells.resize(rows * dim);
    for (std::size_t row = old_rows; dim > old_dim && row-- > 0;) {
        T* to = &cells[row * dim];
        if (row > 0) std::copy_backward(&cells[row * old_dim], &cells[row * old_dim] + old_dim, to + old_dim);
        std::fill(to + old_dim, to + dim, T{0});
    }
}

template <class Cells>
void erase_row(Cells& cells, std::size_t row, std::size_t dim) noexcept {
    const auto first = cells.begin() + static_cast<std::ptrdiff_t>(row * dim);
    cells.erase(first, first + static_cast<std::ptrdiff_t>(dim));
}

}  // namespace

void OffsetTable::check_size(const Round& round) const {
    const std::uint64_t width = std::max(dim(), round.dim());
    if (round.known_sources * width <= ORME_MAX_OFFSETS) return;
    fail(ORME_ERROR_LIMIT, "calibrate would keep an offset for each of ", round.known_sources, " sources on each of ",
         width, " coordinates, but the limit is ", ORME_MAX_OFFSETS, " in all; calibrate=noise keeps none");
}

void OffsetTable::reserve(const Round& round) {
    const std::size_t width = std::max(dim(), round.dim());
    make_room(exponents, width);
    make_room(variances, width);
    make_room(presences, round.known_sources);
    make_large_room(means, round.known_sources * pitch_for(width));
    make_large_room(counts, round.known_sources * pitch_for(width));
}

void OffsetTable::grow(const Round& round) noexcept {
    const std::size_t width = std::max(dim(), round.dim());
    widen(means, pitch(), round.known_sources, pitch_for(width));
    widen(counts, pitch(), round.known_sources, pitch_for(width));
    exponents.resize(width, kNoUnit);
    variances.resize(width);
    presences.resize(round.known_sources);
}

void OffsetTable::release(Source source) noexcept {
    if (source < sources()) presences[source] = 0;
}

void OffsetTable::forget(Source source) noexcept {
    if (source >= sources()) return;
    erase_row(means, source, pitch());
    erase_row(counts, source, pitch());
    erase_row(presences, source, 1);
}

void OffsetTable::save(Writer& writer) const {
    writer.array(exponents);
    writer.numbers(variances.data(), dim());
    writer.array(presences);
    for (std::size_t row = 0; row < sources(); ++row) writer.numbers(means.data() + row * pitch(), dim());
    for (std::size_t row = 0; row < sources(); ++row) writer.numbers(counts.data() + row * pitch(), dim());
}

void OffsetTable::load(Reader& reader, std::size_t known_sources) {
    exponents = reader.array<std::int16_t>(ORME_MAX_OFFSETS);
    variances = reader.numbers<float>(dim());
    presences = reader.array<float>(known_sources);
    reader.expect(sources() * dim(), sizeof(float) + sizeof(std::int16_t));
    reserve_large(means, sources() * pitch());  // as widen cannot fail
    reserve_large(counts, sources() * pitch());
    means.resize(sources() * dim());
    counts.resize(means.size());
    reader.numbers(means.data(), means.size());
    reader.numbers(counts.data(), counts.size());
    const auto sound = [](int exponent) { return exponent == kNoUnit || std::abs(exponent) <= kMostExponent; };
    Reader::require(std::ranges::all_of(exponents, sound), "the offsets' unit is out of range");
    Reader::require_within(variances, 0.0F, kMostVariance, "the offsets' variance is out of range");
    Reader::require_within(presences, 0.0F, 1.0F, "a source's presence is out of range");
    Reader::require_within(means, -kMostGap, kMostGap, "an offset is out of range");
    Reader::require_within(counts, -INT16_MAX, INT16_MAX, "an offset's count is out of range");
    widen(means, dim(), sources(), pitch());
    widen(counts, dim(), sources(), pitch());
}

}  // namespace orme
