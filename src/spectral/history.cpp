#include "spectral/history.hpp"

#include <algorithm>
#include <iterator>

#include "state/reader.hpp"
#include "state/writer.hpp"

namespace orme {
namespace {

constexpr std::uint64_t kEpochsInAWindow = 8;
// Up to this many sources a Gram matrix is small in any case, and far quicker to multiply than many short columns.
constexpr std::size_t kAlwaysGram = 64;

// Storage passes from an expired block to a new one, unless it is far too large for it.
template <class T>
void shed_excess(std::vector<T>& values, double needed) noexcept {
    constexpr double spare = 4096;
    if (static_cast<double>(values.capacity()) > 2 * needed + spare) values = std::vector<T>();
}

}  // namespace

History::History(std::uint64_t window)
    : window_(window),
      epoch_length_(window == kForever ? kForever : std::max<std::uint64_t>(1, window / kEpochsInAWindow)) {}

std::size_t History::expiring_count() const noexcept {
    std::size_t count = 0;
    while (count < blocks_.size() && rounds_ - blocks_[count].epoch * epoch_length_ >= window_) ++count;
    return count;
}

void History::prepare(const Block& round, std::size_t sources) {
    std::size_t first = blocks_.size();
    std::size_t epoch_bytes = round.bytes();
    while (first > 0 && blocks_[first - 1].epoch == rounds_ / epoch_length_) epoch_bytes += blocks_[--first].bytes();
    const std::span<const Block> epoch = std::span(blocks_).subspan(first);

    if (sources <= kAlwaysGram || Block::gram_bytes(sources) <= epoch_bytes) {
        unite_members(epoch, round);
        plan_merge(epoch, round, true);
        return;
    }
    if (!epoch.empty()) {
        const Block& last = epoch.back();
        const std::size_t members = unite_members(epoch.last(1), round);
        const std::size_t as_gram = Block::gram_bytes(members);
        const std::size_t as_columns = last.is_gram || round.is_gram
                                           ? SIZE_MAX
                                           : Block::column_bytes(members, last.gains.size() + round.gains.size());
        if (std::min(as_gram, as_columns) <= last.bytes() + round.bytes()) {
            plan_merge(epoch.last(1), round, as_gram < as_columns);
            return;
        }
    }
    unite_members({}, round);
    plan_merge({}, round, round.is_gram);
}

std::size_t History::unite_members(std::span<const Block> blocks, const Block& round) {
    std::vector<Source>& members = plan_.members;
    members.clear();
    if (blocks.size() == 1) {
        std::set_union(blocks[0].members.begin(), blocks[0].members.end(), round.members.begin(), round.members.end(),
                       std::back_inserter(members));
        return members.size();
    }
    members = round.members;
    for (const Block& block : blocks) members.insert(members.end(), block.members.begin(), block.members.end());
    if (!blocks.empty()) std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members.size();
}

void History::plan_merge(std::span<const Block> blocks, const Block& round, bool as_gram) {
    plan_.in_place = blocks.size() == 1 && blocks[0].size() == plan_.members.size() && blocks[0].is_gram == as_gram;
    if (plan_.in_place) {
        plan_.absorber.reserve(blocks_.back(), round);
        return;
    }
    Block& merged = plan_.merged;
    const auto size = static_cast<double>(plan_.members.size());
    const double epoch_columns = static_cast<double>(round.gains.size()) * static_cast<double>(epoch_length_);
    shed_excess(merged.members, size);
    shed_excess(merged.counts, size);
    shed_excess(merged.energies, size);
    shed_excess(merged.gram, as_gram ? size * size : 0);
    shed_excess(merged.levels, as_gram ? 0 : size * epoch_columns);
    merged.reset(plan_.members, as_gram);
    merged.epoch = rounds_ / epoch_length_;
    const auto take = [&](const Block& part) {
        plan_.absorber.reserve(merged, part);
        plan_.absorber.absorb(merged, part);
    };
    std::for_each(blocks.begin(), blocks.end(), take);
    take(round);
    plan_.replaced = blocks.size();
}

void History::commit(const Block& round) noexcept {
    const auto expired = static_cast<std::ptrdiff_t>(expiring_count());
    if (plan_.in_place) {
        plan_.absorber.absorb(blocks_.back(), round);
    } else {
        blocks_.resize(blocks_.size() + 1 - plan_.replaced);
        std::swap(blocks_.back(), plan_.merged);
    }
    if (expired > 0) std::swap(blocks_.front(), plan_.merged);
    blocks_.erase(blocks_.begin(), blocks_.begin() + expired);
    ++rounds_;
}

void History::forget(Source source) noexcept {
    for (Block& block : blocks_) {
        const auto member = static_cast<std::size_t>(
            std::lower_bound(block.members.begin(), block.members.end(), source) - block.members.begin());
        if (member < block.size() && block.members[member] == source) block.drop(member);
        for (std::size_t later = member; later < block.size(); ++later) --block.members[later];
    }
    std::erase_if(blocks_, [](const Block& block) { return block.size() == 0; });
}

void History::save(Writer& writer) const {
    writer.number(rounds_);
    writer.count(blocks_.size());
    for (const Block& block : blocks_) block.save(writer);
}

void History::load(Reader& reader, std::size_t known_sources) {
    rounds_ = reader.number<std::uint64_t>();
    Reader::require(rounds_ <= kForever / 2, "the history has too many rounds");
    for (std::size_t left = reader.count(std::min(rounds_, window_)); left > 0; --left) {
        Block block = Block::load(reader, known_sources);
        const bool in_order = blocks_.empty() || blocks_.back().epoch <= block.epoch;
        const bool in_window =
            block.epoch <= (rounds_ - 1) / epoch_length_ && rounds_ - block.epoch * epoch_length_ <= window_;
        Reader::require(in_order && in_window, "a block is out of order or outside the window");
        blocks_.push_back(std::move(block));
    }
}

}  // namespace orme
