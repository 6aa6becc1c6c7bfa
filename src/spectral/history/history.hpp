// The remembered rounds, as a list of chunks. Rounds fall into epochs of an eighth of the window, which expire whole.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "spectral/history/chunk.hpp"

namespace orme {

class History {
public:
    static constexpr std::uint64_t kForever = UINT64_MAX;

    explicit History(std::uint64_t window);

    std::uint64_t rounds() const noexcept { return rounds_; }
    // In a remembered round, on average and over all shards; 0 if there is none.
    double mean_columns() const noexcept {
        double columns = 0;
        for (const HistoryChunk& chunk : chunks_) columns += chunk.totals.columns;
        return chunks_.empty() ? 0 : columns / static_cast<double>(rounds_ - chunks_.front().epoch * epoch_length_);
    }
    // The chunks that leave with the coming round, and those that stay.
    std::span<const HistoryChunk> expiring() const noexcept { return std::span(chunks_).first(expiring_count()); }
    std::span<const HistoryChunk> staying() const noexcept { return std::span(chunks_).subspan(expiring_count()); }

    // Makes room for one chunk more, which may move the others.
    void reserve() { make_room(chunks_, chunks_.size() + 1); }
    // Works out where the coming round goes, in the smallest form. `sources` counts those in the window with it.
    void prepare(const HistoryChunk& round, std::size_t sources);
    void commit(const HistoryChunk& round) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    struct Plan {
        bool in_place = false;     // the last chunk takes the round as it is
        std::size_t replaced = 0;  // or else `merged` takes the place of this many last chunks
        HistoryChunk merged;
        std::vector<Source> members;
        ChunkMerger merger;
    };

    std::size_t expiring_count() const noexcept;
    std::size_t unite_members(std::span<const HistoryChunk> chunks, const HistoryChunk& round);
    void plan_merge(std::span<const HistoryChunk> chunks, const HistoryChunk& round, bool as_gram);

    std::uint64_t window_;
    std::uint64_t epoch_length_;
    std::uint64_t rounds_ = 0;
    std::vector<HistoryChunk> chunks_;  // oldest first
    Scratch<Plan> plan_;
};

}  // namespace orme
