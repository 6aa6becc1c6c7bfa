#include "spectral/passes/first_pass.hpp"

#include <bit>
#include <cmath>

namespace orme {
namespace {

// The network's cost for a value grows with the square of the logarithm of the rows, and is shared by the lanes.
bool network_pays(std::size_t rows, std::size_t width) noexcept {
    return rows <= 2048 * std::min<std::size_t>(width, 8);
}

void select_column(Strip<double> strip, std::size_t column, const std::uint8_t* trusted, double epsilon,
                   std::vector<double>& scratch, Spreads<double>& out) noexcept {
    // Trusted values go to the front and the others to the back.
    std::size_t front = 0;
    std::size_t back = strip.rows;
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const double value = strip.values[row * strip.pitch + column];
        if (!std::isnan(value)) scratch[trusted[row] != 0 ? front++ : --back] = value;
    }
    const std::size_t present = front + strip.rows - back;
    if (present == 0) return;
    if (2 * front <= present) {
        while (back < strip.rows) scratch[front++] = scratch[back++];
    }
    const std::span<double> used(scratch.data(), front);
    out.present[column] = static_cast<std::uint32_t>(present);
    out.used[column] = static_cast<std::uint32_t>(front);
    out.tied |= (is_tied(used) ? 1U : 0U) << column;
    const Spread spread = select_spread(used, epsilon);
    out.centre[column] = spread.centre;
    out.narrow[column] = spread.narrow;
    out.wide[column] = spread.wide;
}

template <class T>
void read_scales(const Spreads<T>& spreads, std::size_t width, bool complete, double epsilon, ScaleRules& rules,
                 double* out) noexcept {
    if (complete && epsilon > 0) {
        const ScaleRule rule = rules.among(spreads.used[0], epsilon);
        for (std::size_t i = 0; i < width; ++i) out[i] = rule(spreads.narrow[i], spreads.wide[i]);
        return;
    }
    for (std::size_t i = 0; i < width; ++i) {
        out[i] = spreads.present[i] == 0 ? kMissing
                 : epsilon == 0          ? spreads.wide[i]
                                         : rules.among(spreads.used[i], epsilon)(spreads.narrow[i], spreads.wide[i]);
    }
}

}  // namespace

std::span<double> FirstPass::run(const Round& round, Team team, Tiles& tiles, const PassRules& rules,
                                 const Scaling& scaling, std::span<const std::uint8_t> trusted) {
    rows_ = round.rows();
    as_gram_ = rules.limit > 0 &&
               (round.sharded || HistoryChunk::gram_bytes(rows_) <= HistoryChunk::column_bytes(rows_, round.dim()));
    tiles.plan(round, team, rules.may_be_single, as_gram_);
    reset(round, tiles, rules);
    tiles.for_each(round, [&](const auto& tile, std::size_t worker) {
        Workspace& space = workspaces_[worker];
        int peak = 0;
        for (std::size_t at = 0; at < tile.width; at += kStrip) {
            locate(tile, at, rules.epsilon, trusted.data(), space);
            if (rules.limit > 0) peak = std::max(peak, standardise(tile, at, rules.limit, scaling, space));
        }
        if (rules.weighs_ties) weigh_ties(tile.first, tile.width, space);
        if (rules.limit > 0) remember(tile.first, tile.width, peak, space);
    });
    add_up(round.dim(), tiles.workers());
    return sums_;
}

void FirstPass::reset(const Round& round, const Tiles& tiles, const PassRules& rules) {
    // A strip more, lest rows a power of two apart crowd into one set of the cache.
    level_pitch_ = tiles.width() + (tiles.width() > kStrip ? kStrip : 0);
    if (!as_gram_ && tiles.pitch() < kStrip) level_pitch_ = tiles.pitch();
    locations_.centres.resize(round.dim());
    locations_.scales.resize(round.dim());
    locations_.tied.resize(divide_up(round.dim(), kStrip));
    locations_.complete.resize(locations_.tied.size());
    columns_.resize(rules.limit > 0 && !as_gram_ ? rows_ * round.dim() : 0);
    sums_.assign(kRows + 2 * rows_ + (as_gram_ ? rows_ * (rows_ + 1) / 2 : 0), 0);
    make_workspaces(workspaces_, tiles.workers());
    for (Workspace& space : std::span(workspaces_).first(tiles.workers())) {
        const std::size_t narrowest = (round.dim() + kStrip - 1) % kStrip + 1;
        space.sorted.resize(tiles.single(), network_pays(rows_, round.dim()) ? rows_ * tiles.pitch() : 0,
                            tiles.workers());
        space.column.resize(network_pays(rows_, narrowest) ? 0 : rows_);
        // The kernels read whole strips, which a narrow round does not fill. The rest is 0, or else masked.
        if (as_gram_ && tiles.pitch() < kStrip) space.levels.clear();
        resize_apart(space.levels, rules.limit > 0 ? rows_ * level_pitch_ + kStrip : 0, tiles.workers());
        space.tally = {};
        space.missing.assign(rows_, 0);
        space.tied_energies.assign(rows_, 0);
        space.gram.assign(as_gram_ ? rows_ * rows_ : 0, 0);
    }
}

template <class T>
void FirstPass::locate(const Tile<T>& tile, std::size_t at, double epsilon, const std::uint8_t* trusted,
                       Workspace& space) {
    const StripKernels<T>& kernel = kernels().strips<T>();
    const Strip<T> strip = tile.strip(at);
    const Screening screening = kernel.screen(strip, tile.minimum, tile.maximum, space.missing.data());
    Spreads<T> spreads;
    if (std::is_same_v<T, float> || network_pays(strip.rows, strip.width)) {
        kernel.spreads(strip, screening.complete, trusted, epsilon, space.sorted.of<T>().data(), spreads);
    } else if constexpr (std::is_same_v<T, double>) {  // columns this long are never worked on in float
        spreads = {};
        for (std::size_t i = 0; i < strip.width; ++i) select_column(strip, i, trusted, epsilon, space.column, spreads);
    }

    const std::size_t first = tile.first + at;
    std::copy_n(spreads.centre.begin(), strip.width, &locations_.centres[first]);
    read_scales(spreads, strip.width, screening.complete, epsilon, space.scale_rules, &locations_.scales[first]);
    locations_.tied[first / kStrip] = spreads.tied;
    locations_.complete[first / kStrip] = screening.complete ? 1 : 0;
    std::uint32_t fewest = UINT32_MAX;
    std::uint64_t squared_counts = 0;
    for (const std::uint32_t present : std::span(spreads.present).first(strip.width)) {
        fewest = std::min(fewest, present);
        squared_counts += std::uint64_t{present} * present;
    }
    space.tally[kSquaredCounts] += squared_counts;
    space.tally[kFew] |= count_warnings(fewest) & ORME_WARN_FEW_REPORTS;
    space.tally[kEmpty] |= count_warnings(fewest) & ORME_WARN_EMPTY_COORDINATE;
    space.tally[kInvalid] |= screening.invalid ? 1 : 0;
}

template <class T>
int FirstPass::standardise(const Tile<T>& tile, std::size_t at, int limit, const Scaling& scaling,
                           Workspace& space) const {
    const Strip<T> strip = tile.strip(at);
    const std::size_t first = tile.first + at;
    PerColumn<double> units;
    scaling.units(locations_, first, {units.data(), strip.width});
    const Frame<T> frame = frame_of<T>(&locations_.centres[first], units, strip.width, 1 / kQuantum);
    return kernels().strips<T>().standardise(strip, frame, limit, &space.levels[at], level_pitch_);
}

void FirstPass::weigh_ties(std::size_t first, std::size_t width, Workspace& space) const {
    const std::span<const std::uint32_t> strips(&locations_.tied[first / kStrip], divide_up(width, kStrip));
    std::uint64_t columns = 0;
    for (const std::uint32_t bits : strips) columns += static_cast<std::uint64_t>(std::popcount(bits));
    if (columns == 0) return;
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
        add(total.missing, workspaces_[worker].missing);
        add(total.tied_energies, workspaces_[worker].tied_energies);
        add(total.gram, workspaces_[worker].gram);
    }
    total.tally[kColumns] = dim;
    auto next = sums_.begin();
    for (const std::uint64_t sum : total.tally) *next++ = static_cast<double>(sum);
    for (const std::uint32_t missing : total.missing) *next++ = static_cast<double>(dim - missing);
    for (const std::int64_t energy : total.tied_energies) *next++ = static_cast<double>(energy);
    for (std::size_t i = 0; as_gram_ && i < rows_; ++i) {
        for (std::size_t j = 0; j <= i; ++j) *next++ = static_cast<double>(total.gram[i * rows_ + j]);
    }
}

unsigned FirstPass::warnings() const noexcept {
    const auto bit = [&](Slot slot, unsigned warning) { return sums_[slot] > 0 ? warning : 0U; };
    return bit(kFew, ORME_WARN_FEW_REPORTS) | bit(kEmpty, ORME_WARN_EMPTY_COORDINATE) |
           bit(kInvalid, ORME_WARN_INVALID_VALUE);
}

void FirstPass::make_chunk(std::span<const std::uint32_t> rows, std::span<const Source> sources, double factor,
                           HistoryChunk& chunk) const {
    const std::size_t size = rows.size();
    const auto gain = static_cast<float>(factor * kQuantum * kQuantum);
    chunk.reset(sources, as_gram_);
    double values = 0;
    for (std::size_t i = 0; i < size; ++i) values += chunk.counts[i] = count(rows[i]);
    chunk.totals.columns = columns();
    chunk.totals.busiest = std::min(sums_[kSquaredCounts] / values, static_cast<double>(size));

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
        for (std::size_t i = 0; i < size; ++i) chunk.energies[i] += chunk.levels[at + i] * chunk.levels[at + i];
    }
    for (double& energy : chunk.energies) energy *= gain;
}

}  // namespace orme
