// What is remembered of each pair of sources: how alike they have been, in the rounds in which both reported.
//
// Only the latest reporters are remembered, each in a slot. So time and memory follow the size of a round, and not that
// of the pool from which it is drawn.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "core/round.hpp"

namespace orme {
class Reader;
class Writer;
}  // namespace orme

namespace orme::diverse {

// Each is from -1 to 1.
struct Likeness {
    float cosine = 0;
    float profile = 0;
};

class PairMemory {
public:
    // Finds slots for a round's reporters, and reserves all that `commit` needs. It changes no state.
    void prepare(std::span<const Source> reporters, std::size_t known_sources);
    // The fading mean for reporters i and j, once this round's likeness has joined it.
    Likeness blend(std::size_t i, std::size_t j, Likeness now) const noexcept;
    // `blended` is a triangle of those means, for the same reporters.
    void commit(std::span<const Source> reporters, std::size_t known_sources,
                std::span<const Likeness> blended) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    using Slot = std::uint32_t;
    static constexpr Slot kNoSlot = UINT32_MAX;

    struct Plan {
        std::vector<Slot> slots;      // for each reporter
        std::vector<char> newcomers;  // likewise: 1 if its slot is not yet its own
        std::vector<Slot> spare;      // the slots of those who do not report, the longest silent first
        std::size_t slot_count = 0;
    };

    Slot slot_of(Source source) const noexcept { return source < slots_.size() ? slots_[source] : kNoSlot; }
    void find_spare_slots(std::size_t wanted);
    void resize(std::size_t slot_count) noexcept;

    std::vector<Slot> slots_;  // for each source
    // For each slot.
    std::vector<Source> owners_;
    std::vector<std::uint32_t> silences_;  // rounds since its owner reported
    // Triangles, for each pair of slots.
    std::vector<Likeness> means_;
    std::vector<std::uint8_t> meetings_;  // held at 255, by when the first has long faded

    Scratch<Plan> plan_;
};

}  // namespace orme::diverse
