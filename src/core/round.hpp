// The view of one round that a method sees: the caller's memory, and who sent each row.
#pragma once

#include <orme.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>

namespace orme {

// A source's place in the estimator's list. Forgetting a source moves the later ones down by one.
using Source = std::uint32_t;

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

// The rows that count, in order of their sources. A row of weight 0 is left out, and so is one with no usable value,
// except in a sharded round, where another shard may hold its values.
struct Round {
    Reports reports;
    std::span<const Source> sources;       // rising
    std::span<const std::uint32_t> picks;  // each row's place in `reports`
    std::span<const double> weights;       // above 0 and not yet capped; empty if none were given
    std::size_t known_sources = 0;         // this round's newcomers included
    double minimum = 0;                    // finite, so that no infinity is usable
    double maximum = 0;
    bool sharded = false;

    std::size_t rows() const noexcept { return sources.size(); }
    std::size_t dim() const noexcept { return reports.dim; }
    bool usable(double value) const noexcept { return value >= minimum && value <= maximum; }
    // Neither usable nor plainly missing: ORME_WARN_INVALID_VALUE.
    bool invalid(double value) const noexcept { return value < minimum || value > maximum; }
    // As sent, usable or not.
    double at(std::size_t row, std::size_t column) const noexcept { return reports.at(picks[row], column); }
};

// The warnings that a coordinate with this many usable values earns.
constexpr unsigned count_warnings(std::size_t count) {
    return (count < 3 ? unsigned{ORME_WARN_FEW_REPORTS} : 0U) |
           (count == 0 ? unsigned{ORME_WARN_EMPTY_COORDINATE} : 0U);
}

}  // namespace orme
