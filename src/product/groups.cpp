#include "product/groups.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/storage.hpp"
#include "state/reader.hpp"
#include "state/writer.hpp"

namespace orme::product {
namespace {

// Sources times groupings: 8 GiB of labels.
constexpr std::uint64_t kMostLabels = std::uint64_t{1} << 31U;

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

Panel::Panel(std::size_t groupings, std::size_t sources) : count_(groupings) { check_size(sources); }

void Panel::check_size(std::size_t sources) const {
    if (std::uint64_t{count_} * sources <= kMostLabels) return;
    fail(ORME_ERROR_LIMIT, sources, " sources at each of ", count_, " thresholds would pass the limit of ", kMostLabels,
         " labels; a shorter horizon or a larger epsilon needs fewer thresholds");
}

void Panel::reserve(std::size_t sources) {
    check_size(sources);
    const std::size_t slots = slots_for(sources);
    make_room(slots_, slots);
    groupings_.resize(count_);
    for (Groups& groups : groupings_) groups.reserve(slots);
}

void Panel::enrol(std::size_t sources) noexcept {
    enrolled_ = sources;
    if (sources <= slots_.size()) return;
    while (slots_.size() < sources) slots_.push_back(static_cast<Slot>(slots_.size()));
    for (Groups& groups : groupings_) groups.grow(sources);
}

std::span<const Slot> Panel::slots_of(std::span<const Source> sources, std::span<Slot> scratch) const noexcept {
    if (!shuffled_) return sources;
    std::transform(sources.begin(), sources.end(), scratch.begin(), [&](Source source) { return slots_[source]; });
    return scratch.first(sources.size());
}

void Panel::forget(Source source) noexcept {
    if (source >= enrolled_) return;
    const Slot slot = slots_[source];
    for (Groups& groups : groupings_) {
        groups.leave(groups.labels()[slot], 1);
        groups.labels()[slot] = 0;
    }
    Slot* const first = slots_.data();
    std::rotate(first + source, first + source + 1, first + enrolled_);
    --enrolled_;
    shuffled_ = true;
}

void Panel::save(Writer& writer) const {
    writer.count(count_);
    writer.count(enrolled_);
    for (const Groups& groups : groupings_) groups.save(writer, {slots_.data(), enrolled_});
}

void Panel::load(Reader& reader, std::size_t known_sources) {
    Reader::require(reader.number<std::uint64_t>() == count_, "the number of thresholds does not fit the options");
    const std::size_t sources = reader.count(known_sources);
    if (sources == 0) return;
    Reader::require(sources == known_sources, "only some sources have a group");
    check_size(sources);
    reader.expect(count_, sources * sizeof(Group));
    groupings_.resize(count_);
    for (Groups& groups : groupings_) groups.load(reader, sources);
    slots_.resize(sources);
    std::iota(slots_.begin(), slots_.end(), Slot{0});
    enrolled_ = sources;
}

}  // namespace orme::product
