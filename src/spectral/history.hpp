// The remembered rounds, as a list of blocks. Rounds fall into epochs of an eighth of the window, which expire whole.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/storage.hpp"
#include "spectral/block.hpp"

namespace orme {

class History {
public:
    static constexpr std::uint64_t kForever = UINT64_MAX;

    explicit History(std::uint64_t window);

    std::uint64_t rounds() const noexcept { return rounds_; }
    // The blocks that leave with the coming round, and those that stay.
    std::span<const Block> expiring() const noexcept { return std::span(blocks_).first(expiring_count()); }
    std::span<const Block> staying() const noexcept { return std::span(blocks_).subspan(expiring_count()); }

    // Makes room for one block more, which may move the others.
    void reserve() { make_room(blocks_, blocks_.size() + 1); }
    // Works out where the coming round goes, in the smallest form. `sources` counts those in the window with it.
    void prepare(const Block& round, std::size_t sources);
    void commit(const Block& round) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    struct Plan {
        bool in_place = false;     // the last block takes the round as it is
        std::size_t replaced = 0;  // or else `merged` takes the place of this many last blocks
        Block merged;
        std::vector<Source> members;
        Absorber absorber;
    };

    std::size_t expiring_count() const noexcept;
    std::size_t unite_members(std::span<const Block> blocks, const Block& round);
    void plan_merge(std::span<const Block> blocks, const Block& round, bool as_gram);

    std::uint64_t window_;
    std::uint64_t epoch_length_;
    std::uint64_t rounds_ = 0;
    std::vector<Block> blocks_;  // oldest first
    Scratch<Plan> plan_;
};

}  // namespace orme
