// What calibrate=offset keeps: each source's mean gap from the estimate, on each coordinate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"
#include "core/round.hpp"
#include "kernels/aligned.hpp"
#include "kernels/offset_rows.hpp"

namespace orme {

struct OffsetTable {
    static constexpr std::int16_t kNoUnit = std::numeric_limits<std::int16_t>::min();
    static constexpr int kMostExponent = 1000;
    static constexpr float kMostGap = kMostOffsetGap;
    static constexpr float kMostVariance = 1e37F;

    // For each coordinate. Gaps are halved, so that none overflows, and then kept in a unit that gives float the range.
    std::vector<std::int16_t> exponents;  // of that unit
    std::vector<float> variances;         // of a trusted source's gaps about its own mean
    // For each source: what its counts are still worth, which fades while it is away.
    std::vector<float> presences;
    // For each source and coordinate, in rows that lie pitch() apart.
    Aligned<float> means;
    Aligned<std::int16_t> counts;  // of the gaps in the mean; negative if the mean lies past the gate

    std::size_t sources() const noexcept { return presences.size(); }
    std::size_t dim() const noexcept { return exponents.size(); }
    std::size_t pitch() const noexcept { return pitch_for(dim()); }
    // Long rows are an odd number of strips apart, lest they all crowd into one set of the cache.
    static std::size_t pitch_for(std::size_t dim) noexcept {
        return dim < kTile ? dim : (divide_up(dim, kStrip) | 1U) * kStrip;
    }
    // Only the kernel `learn_gaps` writes through it.
    OffsetRow row(Source source, double trust) const noexcept {
        // NOLINTBEGIN(cppcoreguidelines-pro-type-const-cast)
        return {.means = const_cast<float*>(means.data()) + source * pitch(),
                .counts = const_cast<std::int16_t*>(counts.data()) + source * pitch(),
                .presence = presences[source],
                .trust = static_cast<float>(trust)};
        // NOLINTEND(cppcoreguidelines-pro-type-const-cast)
    }

    // Throws if the table would grow past its limit.
    void check_size(const Round& round) const;
    void reserve(const Round& round);
    void grow(const Round& round) noexcept;

    void release(Source source) noexcept;
    void forget(Source source) noexcept;
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);
};

}  // namespace orme
