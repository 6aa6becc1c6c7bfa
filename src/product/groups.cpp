#include "product/groups.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme::product {
namespace {

// Sources times groupings: 8 GiB of labels.
constexpr std::uint64_t kMostLabels = std::uint64_t{1} << 31U;
constexpr std::size_t kLabelsInACacheLine = 16;

}  // namespace

void Groups::reserve(std::size_t slots) {
    make_room(labels_, slots);
    make_room(sizes_, slots + 1);
}

void Groups::leave(Group group, std::uint32_t members) noexcept {
    if (group == 0 || (sizes_[group] -= members) > 0) return;
    sizes_[group] = closed_;
    closed_ = group;
}

Group Groups::open(std::uint32_t members) noexcept {
    if (closed_ == 0) {
        sizes_.push_back(members);
        return static_cast<Group>(sizes_.size() - 1);
    }
    const Group group = closed_;
    closed_ = sizes_[group];
    sizes_[group] = members;
    return group;
}

// Groups are numbered afresh, in order of their first members, so that equal partitions give equal bytes.
void Groups::save(Writer& writer, std::span<const Slot> slots) const {
    std::vector<Group> numbers(bound());
    std::vector<Group> labels(slots.size());
    Group last = 0;
    for (std::size_t source = 0; source < slots.size(); ++source) {
        const Group group = labels_[slots[source]];
        if (group != 0 && numbers[group] == 0) numbers[group] = ++last;
        labels[source] = numbers[group];
    }
    writer.numbers(labels.data(), labels.size());
}

void Groups::load(Reader& reader, std::size_t sources) {
    labels_ = reader.numbers<Group>(sources);
    for (const Group group : labels_) {
        Reader::require(group <= bound(), "groups are not numbered in order of their first members");
        if (group == bound()) sizes_.push_back(0);
        ++sizes_[group];
    }
}

Groupings::Groupings(std::size_t groupings, std::size_t sources) : count_(groupings) { check_size(sources); }

void Groupings::check_size(std::size_t sources) const {
    if (std::uint64_t{count_} * sources <= kMostLabels) return;
    fail(ORME_ERROR_LIMIT, sources, " sources at each of ", count_, " thresholds would pass the limit of ", kMostLabels,
         " labels; a shorter horizon or a larger epsilon needs fewer thresholds");
}

void Groupings::reserve(std::size_t sources) {
    check_size(sources);
    const std::size_t slots = slots_for(sources);
    make_room(slots_, slots);
    make_room(owners_, slots);
    groupings_.resize(count_);
    for (Groups& groups : groupings_) groups.reserve(slots);
}

void Groupings::add_slots(std::size_t slots) noexcept {
    for (auto slot = static_cast<Slot>(slots_.size()); slot < slots; ++slot) {
        slots_.push_back(slot);
        owners_.push_back(slot);
    }
}

void Groupings::add_sources(std::size_t sources) noexcept {
    source_count_ = sources;
    if (sources <= slots_.size()) return;
    add_slots(sources);
    for (Groups& groups : groupings_) groups.grow(sources);
}

// A few reporters strewn among many silent sources would miss the cache at every threshold of every round. So they
// trade slots with sources near the front who are not reporting.
void Groupings::bring_forward(std::span<const Source> sources) noexcept {
    const auto front = static_cast<Slot>(2 * sources.size());
    for (const Source source : sources) {
        const Slot far = slots_[source];
        if (far < front) continue;
        do {
            next_to_trade_ = (next_to_trade_ + 1) % front;
        } while (std::binary_search(sources.begin(), sources.end(), owners_[next_to_trade_]));
        for (Groups& groups : groupings_) std::swap(groups.labels()[far], groups.labels()[next_to_trade_]);
        std::swap(slots_[source], slots_[owners_[next_to_trade_]]);
        std::swap(owners_[far], owners_[next_to_trade_]);
        shuffled_ = true;
    }
}

std::span<const Slot> Groupings::slots_of(std::span<const Source> sources, std::span<Slot> scratch) noexcept {
    if (sources.size() * kLabelsInACacheLine <= slots_.size()) bring_forward(sources);
    if (!shuffled_) return sources;
    std::transform(sources.begin(), sources.end(), scratch.begin(), [&](Source source) { return slots_[source]; });
    return scratch.first(sources.size());
}

void Groupings::forget(Source source) noexcept {
    if (source >= source_count_) return;
    const Slot slot = slots_[source];
    for (Groups& groups : groupings_) {
        groups.leave(groups.labels()[slot], 1);
        groups.labels()[slot] = 0;
    }
    Slot* const first = slots_.data();
    std::rotate(first + source, first + source + 1, first + source_count_);
    for (Source later = source; later < source_count_; ++later) owners_[slots_[later]] = later;
    --source_count_;
    shuffled_ = true;
}

void Groupings::save(Writer& writer) const {
    writer.count(count_);
    writer.count(source_count_);
    for (const Groups& groups : groupings_) groups.save(writer, {slots_.data(), source_count_});
}

void Groupings::load(Reader& reader, std::size_t known_sources) {
    Reader::require(reader.number<std::uint64_t>() == count_, "the number of thresholds does not fit the options");
    const std::size_t sources = reader.count(known_sources);
    if (sources == 0) return;
    Reader::require(sources == known_sources, "only some sources have a group");
    check_size(sources);
    reader.expect(count_, sources * sizeof(Group));
    groupings_.resize(count_);
    for (Groups& groups : groupings_) groups.load(reader, sources);
    slots_.reserve(sources);
    owners_.reserve(sources);
    add_slots(sources);
    source_count_ = sources;
}

}  // namespace orme::product
