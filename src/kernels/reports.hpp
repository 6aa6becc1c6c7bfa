// The view of the caller's memory.
#pragma once

#include <orme.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>

namespace orme {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

// A round as the caller gave it.
struct Reports {
    const void* base = nullptr;             // row 0, if rows lie a stride apart
    const void* const* pointers = nullptr;  // or else a pointer for each row
    int type = ORME_F64;
    std::size_t rows = 0;
    std::size_t dim = 0;
    std::ptrdiff_t row_stride = 0;  // in elements
    std::ptrdiff_t column_stride = 1;
    const char* const* names = nullptr;
    const double* weights = nullptr;

    std::ptrdiff_t element_size() const noexcept { return type == ORME_F32 ? 4 : 8; }

    const std::byte* address(std::size_t row, std::size_t column) const noexcept {
        const std::ptrdiff_t across = static_cast<std::ptrdiff_t>(column) * column_stride;
        if (pointers != nullptr) return static_cast<const std::byte*>(pointers[row]) + across * element_size();
        const std::ptrdiff_t down = static_cast<std::ptrdiff_t>(row) * row_stride;
        return static_cast<const std::byte*>(base) + (down + across) * element_size();
    }

    // The caller's memory need not be aligned.
    double at(std::size_t row, std::size_t column) const noexcept {
        if (type == ORME_F32) {
            float value = 0;
            std::memcpy(&value, address(row, column), sizeof value);
            return value;
        }
        double value = 0;
        std::memcpy(&value, address(row, column), sizeof value);
        return value;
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
