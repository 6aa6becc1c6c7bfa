// Applies column_rules.hpp to a strip at a time, and keeps what those rules remember of each coordinate.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/storage.hpp"
#include "core/options.hpp"
#include "spectral/passes/tied_column_bounds.hpp"

namespace orme {

class ColumnLimits {
public:
    // What the limits depend on, beyond the column itself.
    struct RoundFacts {
        double columns;        // over all shards
        double tied_columns;   // likewise
        std::size_t sources;   // in the window
        std::uint64_t rounds;  // with this one
        bool within_noise;     // whether no direction of the window varies more than noise would
    };

    // The limits for a column of `count` values, in scales.
    struct Multiples {
        std::uint64_t round = 0;
        std::uint32_t count = 0;
        double gate = 0;
        double shift_limit = 0;
        double shift_lift = 0;
        double wild_value = 0;
        double wild_shift = 0;
        double least_deviation = 0;
    };
    static Multiples multiples_for(std::uint32_t count, const RoundFacts& facts) noexcept;

    explicit ColumnLimits(const Settings& settings)
        : epsilon_(settings.epsilon), least_scale_(settings.scale), safeguard_(settings.safeguard) {}

    // As Scaling's.
    std::span<const double> usual_scales() const noexcept { return usual_scales_; }
    void scale(const StripVisit& visit, const Spreads& spreads, double* scales,
               PerColumn<double>& units) const noexcept;
    void bound(const StripVisit& visit, const Spreads& spreads, const PerColumn<double>& units,
               PerColumn<double>& half_bounds) const noexcept;
    void limit(const StripVisit& visit, const Locations& locations, std::span<const std::uint8_t> trusted,
               Limits& out) noexcept;

    void reserve(const Round& round, const Reporters& reporters, const Locations& locations, std::size_t workers);
    // Starts a commit. The trust is that of the round before.
    void begin(const Round& round, const Reporters& reporters, const SourceValues& trust,
               const RoundFacts& facts) noexcept;

    void release(Source source) noexcept { tied_.release(source); }
    void forget(Source source) noexcept { tied_.forget(source); }
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources, std::uint64_t rounds);

private:
    using KnownMultiples = std::array<Multiples, 32>;
    struct Work {
        RoundFacts facts{};
        std::vector<KnownMultiples> known;  // for each worker
    };

    const Multiples& multiples(std::uint32_t count, std::size_t worker) noexcept;
    void confirm_written_steps(const StripVisit& visit, const Locations& locations,
                               std::span<const std::uint8_t> trusted, PerColumn<double>& confirmed) const noexcept;

    double epsilon_;
    double least_scale_;
    bool safeguard_;
    std::vector<double> usual_scales_;  // a coordinate keeps its own while rounds are narrower; NaN until reported
    TiedColumnBounds tied_;
    Scratch<Work> work_;
};

}  // namespace orme
