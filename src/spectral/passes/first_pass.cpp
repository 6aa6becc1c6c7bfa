#include "spectral/passes/first_pass.hpp"

#include <bit>
#include <cmath>

namespace orme {

std::span<double> FirstPass::run(const Round& round, Team team, Tiles& tiles, const PassRules& rules, Scaling& scaling,
                                 std::span<const std::uint8_t> trusted) {
    rows_ = round.rows();
    as_gram_ = rules.limit > 0 &&
               (round.sharded || HistoryChunk::gram_bytes(rows_) <= HistoryChunk::column_bytes(rows_, round.dim()));
    tiles.plan(round, team, rules.may_be_single, as_gram_);
    reset(round, tiles, rules, trusted);
    tiles.for_each(round, [&](const auto& tile, std::size_t worker) {
        Workspace& space = workspaces_[worker];
        int peak = 0;
        for (std::size_t at = 0; at < tile.width; at += kStrip)
            peak = std::max(peak, measure_strip(tile, at, worker, rules, scaling));
        if (rules.weighs_ties) weigh_ties(tile.first, tile.width, space);
        if (rules.limit > 0) remember(tile.first, tile.width, peak, space);
        if (rules.measures_residuals) space.measures.end_tile();
    });
    if (!rules.measures_residuals) tiles.keep(round);
    add_up(round.dim(), tiles.workers());
    return sums_;
}

void FirstPass::reset(const Round& round, const Tiles& tiles, const PassRules& rules,
                      std::span<const std::uint8_t> trusted) {
    // A strip more, lest rows a power of two apart crowd into one set of the cache.
    level_pitch_ = tiles.width() + (tiles.width() > kStrip ? kStrip : 0);
    if (!as_gram_ && tiles.pitch() < kStrip) level_pitch_ = tiles.pitch();
    locations_.centres.resize(round.dim());
    locations_.scales.resize(round.dim());
    locations_.tied.resize(divide_up(round.dim(), kStrip));
    locations_.split.resize(locations_.tied.size());
    locations_.edges.resize(round.dim());
    locations_.complete.resize(locations_.tied.size());
    columns_.resize(rules.limit > 0 && !as_gram_ ? rows_ * round.dim() : 0);
    measure_sums_ = rules.measures_residuals || rules.measures_extremes ? rows_ * RowMeasures::kKinds : 0;
    sums_.resize(kRows + 2 * rows_ + (as_gram_ ? rows_ * (rows_ + 1) / 2 : 0) + measure_sums_);
    make_workspaces(workspaces_, tiles.workers());
    for (Workspace& space : std::span(workspaces_).first(tiles.workers())) {
        space.centres.prepare(tiles, round.dim(), rules, trusted);
        if (measure_sums_ > 0) space.measures.reset(tiles, rules, trusted);
        // The kernels read whole strips, which a short round does not fill. The rest is 0, or else masked.
        if (as_gram_ && tiles.pitch() < kStrip) space.levels.clear();
        resize_apart(space.levels, rules.limit > 0 ? rows_ * level_pitch_ + kStrip : 0, tiles.workers());
        space.tally = {};
        space.first_with_camps = SIZE_MAX;
        space.missing.assign(rows_, 0);
        space.tied_energies.clear();  // until there is a tie
        make_room(space.tied_energies, rows_);
        space.gram.assign(as_gram_ ? rows_ * rows_ : 0, 0);
    }
}

// Returns the largest magnitude among the strip's levels.
template <class T>
int FirstPass::measure_strip(const Tile<T>& tile, std::size_t at, std::size_t worker, const PassRules& rules,
                             Scaling& scaling) {
    const StripKernels<T>& kernel = kernels().strips<T>();
    Workspace& space = workspaces_[worker];
    const Strip<T> strip = tile.strip(at);
    const std::size_t first = tile.first + at;
    const Screening screening =
        tile.usable ? Screening() : kernel.screen(strip, tile.minimum, tile.maximum, space.missing.data());
    Spreads spreads;
    const std::span<const double> usual = scaling.usual_scales();
    prefetch_next_strip(first, usual, locations_.centres, locations_.scales);
    space.centres.find(strip, screening.complete, usual.subspan(std::min(first, usual.size())), spreads);
    tally(spreads, strip.width, space);
    space.tally[kInvalid] |= screening.invalid ? 1 : 0;
    if (spreads.two_camps != 0) {
        const std::size_t column = first + static_cast<std::size_t>(std::countr_zero(spreads.two_camps));
        space.first_with_camps = std::min(space.first_with_camps, column);
    }

    std::copy_n(spreads.centres.begin(), strip.width, &locations_.centres[first]);
    std::copy_n(spreads.outer.begin(), strip.width, &locations_.scales[first]);
    locations_.tied[first / kStrip] = spreads.tied;
    locations_.split[first / kStrip] = spreads.split;
    for (std::uint32_t rest = spreads.split; rest != 0; rest &= rest - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(rest));
        locations_.edges[first + i] = spreads.edges[i];
    }
    locations_.complete[first / kStrip] = screening.complete ? 1 : 0;
    if (rules.limit == 0 && measure_sums_ == 0) return 0;

    PerColumn<double> units;
    const StripVisit visit = {strip, first, strip.width, worker, spreads.counts, screening.complete};
    scaling.scale(visit, spreads, &locations_.scales[first], units);
    const Frame<T> frame = frame_of<T>(spreads.centres.data(), units, strip.width, 1 / kQuantum);
    const int peak = rules.limit > 0 ? kernel.standardise(strip, screening.complete, frame, rules.limit,
                                                          &space.levels[at], level_pitch_)
                                     : 0;
    if (rules.measures_extremes) {
        PerColumn<double> half_bounds{};
        scaling.bound(visit, spreads, units, half_bounds);
        space.measures.raise_extremes(strip, spreads.centres.data(), half_bounds);
    }
    if (rules.measures_residuals) {
        scaling.remove_offsets(visit);
        space.measures.add_residuals(strip, frame);
    }
    return peak;
}

void FirstPass::tally(const Spreads& spreads, std::size_t width, Workspace& space) noexcept {
    std::uint32_t fewest = UINT32_MAX;
    std::uint64_t squared_counts = 0;
    for (const std::uint32_t count : std::span(spreads.counts).first(spreads.complete ? 1 : width)) {
        fewest = std::min(fewest, count);
        squared_counts += std::uint64_t{count} * count;
    }
    space.tally[kSquaredCounts] += squared_counts * (spreads.complete ? width : 1);
    space.tally[kFew] |= count_warnings(fewest) & ORME_WARN_FEW_REPORTS;
    space.tally[kEmpty] |= count_warnings(fewest) & ORME_WARN_EMPTY_COORDINATE;
}

void FirstPass::weigh_ties(std::size_t first, std::size_t width, Workspace& space) const {
    const std::span<const std::uint32_t> strips(&locations_.tied[first / kStrip], divide_up(width, kStrip));
    std::uint64_t columns = 0;
    for (const std::uint32_t bits : strips) columns += static_cast<std::uint64_t>(std::popcount(bits));
    if (columns == 0) return;
    space.tied_energies.resize(rows_);
    std::array<Level, kTile> mask;
    for (std::size_t i = 0; i < strips.size() * kStrip; ++i)
        mask[i] = (strips[i / kStrip] >> i % kStrip & 1U) != 0 ? -1 : 0;
    space.tally[kTiedColumns] += columns;
    space.tally[kTiedEvents] += static_cast<std::uint64_t>(kernels().add_masked_energy(
        space.levels.data(), rows_, level_pitch_, strips.size() * kStrip, mask.data(), space.tied_energies.data()));
}

void FirstPass::remember(std::size_t first, std::size_t width, int peak, Workspace& space) {
    if (as_gram_) {
        kernels().add_gram(space.levels.data(), rows_, level_pitch_, round_up(width, kStrip), peak, space.gram.data());
        return;
    }
    for (std::size_t top = 0; top < rows_; top += kStrip) {
        for (std::size_t column = 0; column < width; ++column) {
            Level* to = &columns_[(first + column) * rows_];
            for (std::size_t row = top; row < std::min(top + kStrip, rows_); ++row) {
                to[row] = space.levels[row * level_pitch_ + column];
            }
        }
    }
}

void FirstPass::add_up(std::size_t dim, std::size_t workers) {
    Workspace& total = workspaces_[0];
    const auto add = [](auto& into, const auto& from) {
        for (std::size_t i = 0; i < from.size(); ++i) into[i] += from[i];
    };
    for (std::size_t worker = 1; worker < workers; ++worker) {
        add(total.tally, workspaces_[worker].tally);
        total.first_with_camps = std::min(total.first_with_camps, workspaces_[worker].first_with_camps);
        add(total.missing, workspaces_[worker].missing);
        extend(total.tied_energies, workspaces_[worker].tied_energies.size());
        add(total.tied_energies, workspaces_[worker].tied_energies);
        add(total.gram, workspaces_[worker].gram);
    }
    total.tally[kColumns] = dim;
    auto next = sums_.begin();
    for (const std::uint64_t sum : total.tally) *next++ = static_cast<double>(sum);
    for (const std::uint32_t missing : total.missing) *next++ = static_cast<double>(dim) - missing;
    for (const std::int64_t energy : total.tied_energies) *next++ = static_cast<double>(energy);
    next = std::fill_n(next, rows_ - total.tied_energies.size(), 0.0);
    for (std::size_t i = 0; as_gram_ && i < rows_; ++i) {
        for (std::size_t j = 0; j <= i; ++j) *next++ = static_cast<double>(total.gram[i * rows_ + j]);
    }
    if (measure_sums_ == 0) return;
    const std::span<double> measures = std::span(sums_).last(measure_sums_);
    std::ranges::fill(measures, 0.0);
    for (Workspace& space : std::span(workspaces_).first(workers)) space.measures.join_to(measures);
    RowMeasures::make_summable(measures);
}

double FirstPass::column_count() const noexcept {
    return sums_[kSquaredCounts] / sum_of(std::span(sums_).subspan(kRows, rows_));
}

unsigned FirstPass::warnings() const noexcept {
    const auto bit = [&](Slot slot, unsigned warning) { return sums_[slot] > 0 ? warning : 0U; };
    return bit(kFew, ORME_WARN_FEW_REPORTS) | bit(kEmpty, ORME_WARN_EMPTY_COORDINATE) |
           bit(kInvalid, ORME_WARN_INVALID_VALUE) |
           (first_with_camps() != SIZE_MAX ? unsigned{ORME_WARN_TWO_CAMPS} : 0U);
}

void FirstPass::make_chunk(std::span<const std::uint32_t> rows, std::span<const Source> sources, double factor,
                           HistoryChunk& chunk) const {
    const std::size_t size = rows.size();
    const auto gain = static_cast<float>(factor * kQuantum * kQuantum);
    chunk.reset(sources, as_gram_);
    for (std::size_t i = 0; i < size; ++i) chunk.counts[i] = count(rows[i]);
    chunk.totals.columns = columns();
    chunk.totals.busiest = std::min(column_count(), static_cast<double>(size));

    if (as_gram_) {
        for (std::size_t i = 0; i < size; ++i) {
            const double* products = &sums_[kRows + 2 * rows_ + std::size_t{rows[i]} * (rows[i] + 1) / 2];
            for (std::size_t j = 0; j <= i; ++j)
                chunk.gram[i * size + j] = chunk.gram[j * size + i] = gain * products[rows[j]];
            chunk.energies[i] = chunk.gram[i * size + i];
        }
        return;
    }
    // Only a sharded round has rows without a value, and it is never held as columns.
    chunk.gains.assign(locations_.centres.size(), gain);
    chunk.levels.assign(columns_.begin(), columns_.end());
    for (std::size_t at = 0; at < chunk.levels.size(); at += size) {
        const double scale = at + size == chunk.levels.size() ? gain : 1;  // the sums are exact until the last column
        for (std::size_t i = 0; i < size; ++i)
            chunk.energies[i] = (chunk.energies[i] + chunk.levels[at + i] * chunk.levels[at + i]) * scale;
    }
}

}  // namespace orme
