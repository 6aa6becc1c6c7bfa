// The first pass over a round: centre and scale each coordinate, and sum up what the history needs. All that crosses
// coordinates is a sum of whole numbers, so threads and shards add theirs in any order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/history/chunk.hpp"
#include "spectral/passes/centres.hpp"
#include "spectral/passes/row_measures.hpp"
#include "spectral/passes/scaling.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme {

// The rows of a round that sent a value to any shard.
struct Reporters {
    std::vector<std::uint32_t> rows;
    std::vector<Source> sources;
};

class FirstPass {
public:
    // `trusted` is 0 or 1 for each row. Returns the sums, which the readers below take as they then stand.
    std::span<double> run(const Round& round, Team team, Tiles& tiles, const PassRules& rules, Scaling& scaling,
                          std::span<const std::uint8_t> trusted);

    const Locations& locations() const noexcept { return locations_; }
    unsigned warnings() const noexcept;
    // The first of this shard's columns that has two camps; past the last if none has.
    std::size_t first_with_camps() const noexcept { return workspaces_[0].first_with_camps; }
    double columns() const noexcept { return sums_[kColumns]; }
    double tied_columns() const noexcept { return sums_[kTiedColumns]; }
    double tied_events() const noexcept { return sums_[kTiedEvents]; }  // values in them that are off the centre
    double count(std::size_t row) const noexcept { return sums_[kRows + row]; }
    double tied_energy(std::size_t row) const noexcept { return sums_[kRows + rows_ + row] * kQuantum * kQuantum; }
    // The number of values in the typical value's column.
    double column_count() const noexcept;
    double measure(std::size_t row, RowMeasures::Kind kind) const noexcept {
        return RowMeasures::read(std::span(sums_).last(measure_sums_), row, kind);
    }

    // Makes the round's chunk, of the rows that sent a value, with every square multiplied by `factor`.
    void make_chunk(std::span<const std::uint32_t> rows, std::span<const Source> sources, double factor,
                    HistoryChunk& chunk) const;

private:
    // The sums start with these; then come each row's count, each row's tied energy, the Gram matrix's lower half, and
    // any row measures.
    enum Slot : std::uint8_t { kColumns, kTiedColumns, kTiedEvents, kSquaredCounts, kFew, kEmpty, kInvalid, kRows };

    struct alignas(64) Workspace {
        CentreFinder centres;
        RowMeasures measures;
        Aligned<Level> levels;

        std::array<std::uint64_t, kRows> tally{};
        std::size_t first_with_camps = SIZE_MAX;
        std::vector<std::uint32_t> missing;
        std::vector<std::int64_t> tied_energies;
        std::vector<std::int64_t> gram;
    };

    void reset(const Round& round, const Tiles& tiles, const PassRules& rules, std::span<const std::uint8_t> trusted);
    template <class T>
    int measure_strip(const Tile<T>& tile, std::size_t at, std::size_t worker, const PassRules& rules,
                      Scaling& scaling);
    static void tally(const Spreads& spreads, std::size_t width, Workspace& space) noexcept;
    void weigh_ties(std::size_t first, std::size_t width, Workspace& space) const;
    void remember(std::size_t first, std::size_t width, int peak, Workspace& space);
    void add_up(std::size_t dim, std::size_t workers);

    std::size_t rows_ = 0;
    std::size_t level_pitch_ = 0;
    std::size_t measure_sums_ = 0;
    bool as_gram_ = false;
    std::vector<Workspace> workspaces_;
    Locations locations_;
    std::vector<Level> columns_;
    std::vector<double> sums_;
};

}  // namespace orme
