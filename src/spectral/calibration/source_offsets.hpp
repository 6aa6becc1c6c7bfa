// The option calibrate=offset: each source's lasting gap from the others, and the correction for who is absent.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "spectral/calibration/offset_table.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class SourceOffsets {
public:
    // A round's rows, as the last average takes them.
    struct Rows {
        std::span<const Source> sources;
        std::span<const double> weights;
        std::span<const double> equal_weights;  // without the part that noise earned, so that no source confirms itself
        bool gated;                             // whether the limits cut values
    };

    explicit SourceOffsets(std::uint64_t window);

    OffsetTable& table() noexcept { return table_; }
    const OffsetTable& table() const noexcept { return table_; }

    // First pass: takes each source's offset from its values.
    void remove(const StripVisit& visit, std::span<const Source> sources, const SourceValues& trust) const noexcept;
    // Second pass, once the table has grown: gives half of the mean offset of those who have any weight, then learns.
    void correct(const StripVisit& visit, const double* centres, const Limits& limits, const Rows& rows,
                 const SourceValues& trust, PerColumn<double>& half_corrections) noexcept;
    // Ends the commit. `sources` are the round's reporters.
    void end_round(std::span<const Source> sources) noexcept;

    // A row of `dim` for each source.
    void read(const SourceValues& trust, std::span<double> out, std::size_t dim) const noexcept;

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

    template <class T>
    Summary<T> summarise(std::size_t first, std::size_t width, const SourceValues& trust) const noexcept;
    template <class T>
    void best_guess(const Summary<T>& summary, Source source, bool trusted, PerColumn<T>& out) const noexcept;
    double unit(std::size_t column) const noexcept;
    template <class T>
    GapFrame<T> set_units(Strip<T> strip, std::size_t first, const double* centres, const Limits& limits,
                          bool gated) noexcept;
    template <class T>
    void average(Strip<T> strip, const Summary<T>& summary, const Limits& limits, const Rows& rows, GapFrame<T>& frame,
                 PerColumn<double>& half_corrections) const noexcept;
    template <class T>
    void learn(Strip<T> strip, const StripVisit& visit, const Summary<T>& summary, GapFrame<T>& frame, const Rows& rows,
               const SourceValues& trust) noexcept;

    float fade_;
    double most_count_;
    OffsetTable table_;
};

}  // namespace orme
