// The view of the caller's memory.
#pragma once

#include <orme.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

#include "kernels/half.hpp"

namespace orme {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

constexpr bool is_type(int type) noexcept { return type >= ORME_F64 && type <= ORME_BF16; }

template <class Given>
constexpr int kTypeOf = std::is_same_v<Given, double>  ? ORME_F64
                        : std::is_same_v<Given, float> ? ORME_F32
                        : std::is_same_v<Given, Half>  ? ORME_F16
                                                       : ORME_BF16;

// Calls visit with a value of the C++ type that an orme_type names. It is inlined, so that in a kernel `visit` may use
// that kernel's instructions.
template <class Visit>
[[gnu::always_inline]] inline auto with_element(int type, const Visit& visit) {
    if (type == ORME_F64) return visit(double{});
    if (type == ORME_F32) return visit(float{});
    return type == ORME_F16 ? visit(Half{}) : visit(BFloat{});
}

// The caller's memory need not be aligned.
template <class T, class Given>
T read_as(const std::byte* from) noexcept {
    Given value{};
    std::memcpy(&value, from, sizeof value);
    return static_cast<T>(value);
}

// How every report of a round is cut into pieces.
struct Pieces {
    std::size_t count = 0;  // 0 if reports come whole
    const std::size_t* sizes = nullptr;
    const orme_type* types = nullptr;   // for each row and piece
    const std::size_t* ends = nullptr;  // the running sum of the sizes, which the intake adds

    std::size_t start(std::size_t piece) const noexcept { return piece == 0 ? 0 : ends[piece - 1]; }
    std::size_t holding(std::size_t column) const noexcept {
        return static_cast<std::size_t>(std::upper_bound(ends, ends + count, column) - ends);
    }
};

// One row's piece.
struct Piece {
    const std::byte* values;  // null if it was left out
    int type;
};

// A round as the caller gave it. If it is in pieces, the intake sets `dim`, and sets `type` to one that holds them all.
struct Reports {
    const void* base = nullptr;             // row 0, if rows lie a stride apart
    const void* const* pointers = nullptr;  // or else a pointer for each row, or for each row and piece
    int type = ORME_F64;
    std::size_t rows = 0;
    std::size_t dim = 0;
    std::ptrdiff_t row_stride = 0;  // in elements
    std::ptrdiff_t column_stride = 1;
    const char* const* names = nullptr;
    const double* weights = nullptr;
    Pieces pieces{};

    bool in_pieces() const noexcept { return pieces.count > 0; }
    std::ptrdiff_t element_size() const noexcept { return type == ORME_F64 ? 8 : type == ORME_F32 ? 4 : 2; }

    Piece piece(std::size_t row, std::size_t index) const noexcept {
        const std::size_t cell = row * pieces.count + index;
        Piece found{static_cast<const std::byte*>(pointers[cell]), 0};
        std::memcpy(&found.type, &pieces.types[cell], sizeof found.type);  // a C caller may pass any int
        return found;
    }

    // Of reports that come whole.
    const std::byte* address(std::size_t row, std::size_t column) const noexcept {
        const std::ptrdiff_t across = static_cast<std::ptrdiff_t>(column) * column_stride;
        if (pointers != nullptr) return static_cast<const std::byte*>(pointers[row]) + across * element_size();
        const std::ptrdiff_t down = static_cast<std::ptrdiff_t>(row) * row_stride;
        return static_cast<const std::byte*>(base) + (down + across) * element_size();
    }

    double at(std::size_t row, std::size_t column) const noexcept {
        if (!in_pieces()) {
            return with_element(type, [&]<class Given>(Given) { return read_as<double, Given>(address(row, column)); });
        }
        const std::size_t index = pieces.holding(column);
        const Piece found = piece(row, index);
        if (found.values == nullptr) return kMissing;
        return with_element(found.type, [&]<class Given>(Given) {
            return read_as<double, Given>(found.values + (column - pieces.start(index)) * sizeof(Given));
        });
    }
};

// Some rows of the reports, in a chosen order.
struct PickedRows {
    Reports reports;
    std::span<const std::uint32_t> picks;  // each row's place in `reports`

    std::size_t rows() const noexcept { return picks.size(); }
    std::size_t dim() const noexcept { return reports.dim; }
    // As sent, usable or not.
    double at(std::size_t row, std::size_t column) const noexcept { return reports.at(picks[row], column); }
};

}  // namespace orme
