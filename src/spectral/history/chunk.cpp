#include "spectral/history/chunk.hpp"

#include <algorithm>
#include <cmath>

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

constexpr std::size_t kBytesForAMember = sizeof(Source) + 2 * sizeof(double);
constexpr double kMostColumns = 0x1p80;  // beyond any real run, and far from overflow in any sum or square
constexpr double kMostEnergy = kHighestLevel * kQuantum * kHighestLevel * kQuantum * (1 + 1e-6);  // of one value
constexpr double kMostTiedNoise = 16;                                                             // of one column

// Removes entry `index` from each run of `length`.
template <class T>
void drop_from_runs(std::vector<T>& values, std::size_t length, std::size_t index) noexcept {
    std::size_t kept = 0;
    for (std::size_t start = 0; start < values.size(); start += length) {
        for (std::size_t i = 0; i < length; ++i) {
            if (i != index) values[kept++] = values[start + i];
        }
    }
    values.resize(kept);
}

void check_gram(const HistoryChunk& chunk) {
    const std::size_t size = chunk.size();
    for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            const double entry = chunk.gram[i * size + j];
            const double most = std::sqrt(chunk.energies[i] * chunk.energies[j]) * (1 + 1e-6);
            Reader::require(entry == chunk.gram[j * size + i] && std::abs(entry) <= most && (i != j || entry >= 0),
                            "a Gram matrix is not one");
        }
    }
}

}  // namespace

std::size_t HistoryChunk::gram_bytes(std::size_t members) noexcept {
    return sizeof(HistoryChunk) + members * (kBytesForAMember + members * sizeof(double));
}

std::size_t HistoryChunk::column_bytes(std::size_t members, std::size_t columns) noexcept {
    return sizeof(HistoryChunk) + members * (kBytesForAMember + columns * sizeof(Level)) + columns * sizeof(float);
}

void HistoryChunk::reset(std::span<const Source> sources, bool as_gram) {
    totals = {};
    members.assign(sources.begin(), sources.end());
    counts.assign(size(), 0);
    energies.assign(size(), 0);
    is_gram = as_gram;
    levels.clear();
    gains.clear();
    gram.assign(is_gram ? size() * size() : 0, 0);
}

void HistoryChunk::drop(std::size_t member) noexcept {
    const std::size_t length = size();
    if (is_gram) {
        const auto row = gram.begin() + static_cast<std::ptrdiff_t>(member * length);
        gram.erase(row, row + static_cast<std::ptrdiff_t>(length));
    }
    drop_from_runs(gram, length, member);
    drop_from_runs(levels, length, member);
    drop_from_runs(counts, length, member);
    drop_from_runs(energies, length, member);
    drop_from_runs(members, length, member);
}

void HistoryChunk::save(Writer& writer) const {
    writer.number(epoch);
    writer.number(totals.columns);
    writer.number(totals.tied_noise);
    writer.number(totals.busiest);
    writer.array(members);
    writer.numbers(counts.data(), size());
    writer.numbers(energies.data(), size());
    writer.flag(is_gram);
    if (is_gram) {
        writer.numbers(gram.data(), gram.size());
    } else {
        writer.array(gains);
        writer.numbers(levels.data(), levels.size());
    }
}

HistoryChunk HistoryChunk::load(Reader& reader, std::size_t known_sources) {
    HistoryChunk chunk;
    chunk.epoch = reader.number<std::uint64_t>();
    auto& [columns, tied_noise, busiest] = chunk.totals;
    columns = reader.number<double>();
    tied_noise = reader.number<double>();
    busiest = reader.number<double>();
    Reader::require(columns >= 1 && columns <= kMostColumns && tied_noise >= 0 &&
                        tied_noise <= kMostTiedNoise * columns && busiest >= 0 && busiest <= 2.0 * ORME_MAX_SOURCES,
                    "a chunk's totals are out of range");
    chunk.members = reader.sources(known_sources);
    const std::size_t size = chunk.size();
    Reader::require(size > 0, "a chunk has no members");
    chunk.counts = reader.numbers<double>(size);
    chunk.energies = reader.numbers<double>(size);
    Reader::require_within(chunk.counts, 1.0, columns, "a source's count of values is out of range");
    for (std::size_t i = 0; i < size; ++i) {
        Reader::require(chunk.energies[i] >= 0 && chunk.energies[i] <= kMostEnergy * chunk.counts[i],
                        "a source's energy is out of range");
    }
    chunk.is_gram = reader.flag();
    if (chunk.is_gram) {
        chunk.gram = reader.numbers<double>(size * size);
        check_gram(chunk);
        return chunk;
    }
    chunk.gains = reader.array<float>(reader.remaining() / size);
    Reader::require(static_cast<double>(chunk.gains.size()) == columns, "a chunk miscounts its columns");
    Reader::require_within(chunk.gains, 0.0F, static_cast<float>(kQuantum * kQuantum),
                           "a column's gain is out of range");
    chunk.levels = reader.numbers<Level>(size * chunk.gains.size());
    Reader::require_within(chunk.levels, -kHighestLevel, kHighestLevel, "a remembered value is out of range");
    return chunk;
}

void ChunkMerger::reserve(HistoryChunk& target, const HistoryChunk& part) {
    make_room(places_, part.size());
    if (!target.is_gram) {
        make_room(target.levels, target.levels.size() + target.size() * part.gains.size());
        make_room(target.gains, target.gains.size() + part.gains.size());
    } else if (!part.is_gram) {
        make_room(tile_, part.size() * round_up(std::min(kTile, part.gains.size()), kStrip));
        make_room(column_, part.size());
        make_room(products_, part.size() * part.size());
    }
}

// The commonest case: the same members, so no places, and a narrow round.
bool ChunkMerger::merge_alike(HistoryChunk& target, const HistoryChunk& part) noexcept {
    constexpr std::size_t few_columns = 4;
    const std::size_t size = part.size();
    if (target.size() != size || part.is_gram || (target.is_gram && part.gains.size() > few_columns)) return false;
    for (std::size_t i = 0; i < size; ++i) target.counts[i] += part.counts[i];
    for (std::size_t i = 0; i < size; ++i) target.energies[i] += part.energies[i];
    target.totals += part.totals;
    if (!target.is_gram) {
        target.gains.insert(target.gains.end(), part.gains.begin(), part.gains.end());
        target.levels.insert(target.levels.end(), part.levels.begin(), part.levels.end());
        return true;
    }
    column_.resize(size);
    for (std::size_t column = 0; column < part.gains.size(); ++column) {
        std::copy_n(&part.levels[column * size], size, column_.begin());
        // A gain times two levels is exact, so the matrix stays symmetric to the bit.
        for (std::size_t i = 0; i < size; ++i) {
            const double factor = part.gains[column] * column_[i];
            kernels().combine_rows(column_.data(), 1, size, size, &factor, &target.gram[i * size]);
        }
    }
    return true;
}

void ChunkMerger::merge(HistoryChunk& target, const HistoryChunk& part) noexcept {
    if (merge_alike(target, part)) return;
    const std::size_t size = part.size();
    places_.resize(size);
    std::uint32_t place = 0;
    for (std::size_t i = 0; i < size; ++i) {
        while (target.members[place] != part.members[i]) ++place;
        places_[i] = place;
        target.counts[place] += part.counts[i];
        target.energies[place] += part.energies[i];
    }
    target.totals += part.totals;
    if (target.is_gram) {
        merge_as_gram(target, part);
        return;
    }
    const std::size_t first = target.gains.size();
    target.gains.insert(target.gains.end(), part.gains.begin(), part.gains.end());
    target.levels.resize(target.size() * target.gains.size());
    for (std::size_t column = 0; column < part.gains.size(); ++column) {
        Level* to = &target.levels[(first + column) * target.size()];
        for (std::size_t i = 0; i < size; ++i) to[places_[i]] = part.levels[column * size + i];
    }
}

void ChunkMerger::merge_as_gram(HistoryChunk& target, const HistoryChunk& part) noexcept {
    const std::size_t size = part.size();
    const auto add = [&](auto entry) {
        for (std::size_t i = 0; i < size; ++i) {
            double* row = &target.gram[places_[i] * target.size()];
            for (std::size_t j = 0; j < size; ++j) row[places_[j]] += entry(i, j);
        }
    };
    if (part.is_gram) add([&](std::size_t i, std::size_t j) { return part.gram[i * size + j]; });

    // Columns of one gain go through the exact kernel together.
    for (std::size_t first = 0, end = 0; first < part.gains.size(); first = end) {
        while (end < part.gains.size() && part.gains[end] == part.gains[first]) ++end;
        products_.assign(size * size, 0);
        for (std::size_t at = first; at < end; at += kTile) {
            const std::size_t width = std::min(kTile, end - at);
            const std::size_t pitch = round_up(width, kStrip);
            tile_.assign(size * pitch, 0);
            int peak = 0;
            for (std::size_t column = 0; column < width; ++column) {
                for (std::size_t i = 0; i < size; ++i) {
                    const Level level = part.levels[(at + column) * size + i];
                    tile_[i * pitch + column] = level;
                    peak = std::max(peak, std::abs(level));
                }
            }
            kernels().add_gram(tile_.data(), size, pitch, pitch, peak, products_.data());
        }
        const double gain = part.gains[first];
        add([&](std::size_t i, std::size_t j) {
            return gain * static_cast<double>(products_[std::max(i, j) * size + std::min(i, j)]);
        });
    }
}

}  // namespace orme
