// A run of rounds in the history: standardised reports, a row for each source that sent any.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/round.hpp"
#include "kernels/kernels.hpp"

namespace orme {

class Reader;
class Writer;

// What a run of rounds adds up to, whoever reported.
struct Totals {
    double columns = 0;     // over all shards
    double tied_noise = 0;  // summed over those columns
    double busiest = 0;     // the most values that a round's typical column had

    Totals& operator+=(const Totals& other) noexcept {
        columns += other.columns;
        tied_noise += other.tied_noise;
        busiest = std::max(busiest, other.busiest);
        return *this;
    }
};

// It holds columns or their Gram matrix, over its own members alone. So a sparse round is a chunk with few members, and
// stores nothing for the absent.
struct HistoryChunk {
    std::uint64_t epoch = 0;
    Totals totals;
    std::vector<Source> members;   // rising
    std::vector<double> counts;    // the values that each member sent
    std::vector<double> energies;  // the sum of their squares

    bool is_gram = false;
    std::vector<Level> levels;  // column after column
    std::vector<float> gains;   // for each column, the square of one level's worth
    std::vector<double> gram;   // square and symmetric

    std::size_t size() const noexcept { return members.size(); }
    std::size_t bytes() const noexcept { return is_gram ? gram_bytes(size()) : column_bytes(size(), gains.size()); }
    static std::size_t gram_bytes(std::size_t members) noexcept;
    static std::size_t column_bytes(std::size_t members, std::size_t columns) noexcept;

    // Starts afresh with no rounds, and keeps the storage.
    void reset(std::span<const Source> sources, bool as_gram);
    // Drops a member's row and leaves the others' numbers as they are.
    void drop(std::size_t member) noexcept;

    void save(Writer& writer) const;
    static HistoryChunk load(Reader& reader, std::size_t known_sources);
};

// Adds one chunk's rounds to another that has all its members. Columns may go into either form, a Gram matrix only
// into another.
class ChunkMerger {
public:
    void reserve(HistoryChunk& target, const HistoryChunk& part);
    void merge(HistoryChunk& target, const HistoryChunk& part) noexcept;

private:
    bool merge_alike(HistoryChunk& target, const HistoryChunk& part) noexcept;
    void merge_as_gram(HistoryChunk& target, const HistoryChunk& part) noexcept;

    std::vector<std::uint32_t> places_;  // of the part's members in the target
    std::vector<double> column_;
    std::vector<Level> tile_;
    std::vector<std::int64_t> products_;
};

}  // namespace orme
