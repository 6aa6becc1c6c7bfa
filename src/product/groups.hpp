// The memory of the product methods: partitions of the sources by the bits that they have sent.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/method.hpp"

namespace orme::product {

// Where a source's labels are kept. No result depends on it.
using Slot = std::uint32_t;
// A group's number. Numbers are reused, and no result depends on them.
using Group = std::uint32_t;

// One grouping: a partition of the sources. Group 0 always exists, and is where newcomers start.
class Groups {
public:
    // After this, nothing below allocates while there are at most `slots` slots.
    void reserve(std::size_t slots);
    void grow(std::size_t slots) noexcept { labels_.resize(slots); }

    // Each slot's group. Whoever changes one accounts for it with `leave` and `open`.
    std::span<Group> labels() noexcept { return labels_; }
    // Every group's number is below this.
    std::size_t bound() const noexcept { return sizes_.size(); }

    // Takes members off a group's count, and closes the group if none is left.
    void leave(Group group, std::uint32_t members) noexcept;
    Group open(std::uint32_t members) noexcept;

    void save(Writer& writer, std::span<const Slot> slots) const;
    void load(Reader& reader, std::size_t sources);

private:
    std::vector<Group> labels_;
    // The members of each group but 0. The entries of closed groups form a list, which starts at `closed_`.
    std::vector<std::uint32_t> sizes_ = {0};
    Group closed_ = 0;
};

// A fixed number of groupings of the same sources. It holds no memory before the first round.
class Groupings {
public:
    // Throws if the labels of this many sources would pass the limit.
    Groupings(std::size_t groupings, std::size_t sources);

    std::size_t size() const noexcept { return count_; }
    Groups& operator[](std::size_t grouping) noexcept { return groupings_[grouping]; }
    // The slots that there will be once this many sources are known.
    std::size_t slots_for(std::size_t sources) const noexcept { return std::max(sources, slots_.size()); }

    void reserve(std::size_t sources);
    void add_sources(std::size_t sources) noexcept;
    // A round's slots: the list itself, or else `scratch`, which has room for as many.
    std::span<const Slot> slots_of(std::span<const Source> sources, std::span<Slot> scratch) noexcept;
    void forget(Source source) noexcept;

    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    void check_size(std::size_t sources) const;
    void add_slots(std::size_t slots) noexcept;
    void bring_forward(std::span<const Source> sources) noexcept;

    std::size_t count_;
    std::vector<Groups> groupings_;
    std::vector<Slot> slots_;     // one for each added source, then those that are free
    std::vector<Source> owners_;  // its inverse
    Slot next_to_trade_ = 0;      // the next slot to give up to a reporter
    std::size_t source_count_ = 0;
    bool shuffled_ = false;  // whether any slot differs from its source
};

}  // namespace orme::product
