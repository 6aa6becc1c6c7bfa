// The option calibrate=offset: each source's lasting gap from the others, and the correction for who is absent.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/calibration/offset_table.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class SourceOffsets {
public:
    // A round's rows, as the last average takes them.
    struct Rows {
        std::span<const double> weights;        // 0 for a row that sent nothing to any shard
        std::span<const double> equal_weights;  // without the part that noise earned, so that no source confirms itself
    };

    explicit SourceOffsets(std::uint64_t window);

    OffsetTable& table() noexcept { return table_; }
    const OffsetTable& table() const noexcept { return table_; }

    // First pass: `remove` takes each source's offset from its values.
    void begin_removal(const SourceValues& trust);
    void remove(const StripVisit& visit, std::span<const Source> sources, const SourceValues& trust) const noexcept;

    void reserve(const Round& round);
    // Starts the commit, once the trust is this round's.
    void begin(const Round& round, const Rows& rows, const SourceValues& trust) noexcept;
    // Second pass: gives half of the mean offset of those who have any weight, then learns. `gated` says whether the
    // limits cut values.
    void correct(const StripVisit& visit, const double* centres, const Limits& limits, bool gated,
                 PerColumn<double>& half_corrections) noexcept;
    // Ends the commit. `sources` are the round's reporters.
    void end_round(std::span<const Source> sources) noexcept;

    // A row of `dim` for each source.
    void read(const SourceValues& trust, std::span<double> out, std::size_t dim) const;

private:
    // What the trusted sources' means tell of a strip's columns, in the table's units.
    template <class T>
    struct Summary {
        std::size_t first;
        std::size_t width;          // as far as the table reaches
        PerColumn<double> lasting;  // the variance of the true offsets
        PerColumn<double> chance;   // the variance of one gap about its source's offset
        PerColumn<double> freedom;  // behind `chance`
        OffsetModel<T> model;
    };

    struct Work {
        std::vector<OffsetRow> members;  // the sources that have any trust and presence
        std::vector<OffsetRow> reporters;
    };

    void list_members(const SourceValues& trust, std::vector<OffsetRow>& out) const;
    template <class T>
    Summary<T> summarise(std::span<const OffsetRow> members, std::size_t first, std::size_t width) const noexcept;
    template <class T>
    void best_guess(const Summary<T>& summary, Source source, bool trusted, PerColumn<T>& out) const noexcept;
    template <class T>
    GapFrame<T> set_units(Strip<T> strip, std::size_t first, const double* centres, const Limits& limits,
                          bool gated) noexcept;
    template <class T>
    void average(Strip<T> strip, const Summary<T>& summary, const Limits& limits, GapFrame<T>& frame,
                 PerColumn<double>& half_corrections) const noexcept;
    template <class T>
    void learn(Strip<T> strip, const StripVisit& visit, const Summary<T>& summary, GapFrame<T>& frame) noexcept;

    float fade_;
    double most_count_;
    OffsetTable table_;
    Scratch<Work> work_;
};

}  // namespace orme
