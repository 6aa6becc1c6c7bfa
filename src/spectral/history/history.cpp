#include "spectral/history/history.hpp"

#include <algorithm>
#include <iterator>

#include "base/reader.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

constexpr std::uint64_t kEpochsInAWindow = 8;
// Up to this many sources a Gram matrix is small in any case, and far quicker to multiply than many short columns.
constexpr std::size_t kAlwaysGram = 64;

// Storage passes from an expired chunk to a new one, unless it is far too large for it.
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
    while (count < chunks_.size() && rounds_ - chunks_[count].epoch * epoch_length_ >= window_) ++count;
    return count;
}

void History::prepare(const HistoryChunk& round, std::size_t sources) {
    std::size_t first = chunks_.size();
    std::size_t epoch_bytes = round.bytes();
    while (first > 0 && chunks_[first - 1].epoch == rounds_ / epoch_length_) epoch_bytes += chunks_[--first].bytes();
    const std::span<const HistoryChunk> epoch = std::span(chunks_).subspan(first);

    if (sources <= kAlwaysGram || HistoryChunk::gram_bytes(sources) <= epoch_bytes) {
        unite_members(epoch, round);
        plan_merge(epoch, round, true);
        return;
    }
    if (!epoch.empty()) {
        const HistoryChunk& last = epoch.back();
        const std::size_t members = unite_members(epoch.last(1), round);
        const std::size_t as_gram = HistoryChunk::gram_bytes(members);
        const std::size_t as_columns =
            last.is_gram || round.is_gram ? SIZE_MAX
                                          : HistoryChunk::column_bytes(members, last.gains.size() + round.gains.size());
        if (std::min(as_gram, as_columns) <= last.bytes() + round.bytes()) {
            plan_merge(epoch.last(1), round, as_gram < as_columns);
            return;
        }
    }
    unite_members({}, round);
    plan_merge({}, round, round.is_gram);
}

std::size_t History::unite_members(std::span<const HistoryChunk> chunks, const HistoryChunk& round) {
    std::vector<Source>& members = plan_.members;
    members.clear();
    if (chunks.size() == 1 && chunks[0].members == round.members) {
        members = round.members;
        return members.size();
    }
    if (chunks.size() == 1) {
        std::set_union(chunks[0].members.begin(), chunks[0].members.end(), round.members.begin(), round.members.end(),
                       std::back_inserter(members));
        return members.size();
    }
    members = round.members;
    for (const HistoryChunk& chunk : chunks) members.insert(members.end(), chunk.members.begin(), chunk.members.end());
    if (!chunks.empty()) std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members.size();
}

void History::plan_merge(std::span<const HistoryChunk> chunks, const HistoryChunk& round, bool as_gram) {
    plan_.in_place = chunks.size() == 1 && chunks[0].size() == plan_.members.size() && chunks[0].is_gram == as_gram;
    if (plan_.in_place) {
        plan_.merger.reserve(chunks_.back(), round);
        return;
    }
    HistoryChunk& merged = plan_.merged;
    const auto size = static_cast<double>(plan_.members.size());
    const double epoch_columns = static_cast<double>(round.gains.size()) * static_cast<double>(epoch_length_);
    shed_excess(merged.members, size);
    shed_excess(merged.counts, size);
    shed_excess(merged.energies, size);
    shed_excess(merged.gram, as_gram ? size * size : 0);
    shed_excess(merged.levels, as_gram ? 0 : size * epoch_columns);
    merged.reset(plan_.members, as_gram);
    merged.epoch = rounds_ / epoch_length_;
    const auto take = [&](const HistoryChunk& part) {
        plan_.merger.reserve(merged, part);
        plan_.merger.merge(merged, part);
    };
    std::for_each(chunks.begin(), chunks.end(), take);
    take(round);
    plan_.replaced = chunks.size();
}

void History::commit(const HistoryChunk& round) noexcept {
    const auto expired = static_cast<std::ptrdiff_t>(expiring_count());
    if (plan_.in_place) {
        plan_.merger.merge(chunks_.back(), round);
    } else {
        chunks_.resize(chunks_.size() + 1 - plan_.replaced);
        std::swap(chunks_.back(), plan_.merged);
    }
    if (expired > 0) std::swap(chunks_.front(), plan_.merged);
    chunks_.erase(chunks_.begin(), chunks_.begin() + expired);
    ++rounds_;
}

void History::forget(Source source) noexcept {
    for (HistoryChunk& chunk : chunks_) {
        const auto member = static_cast<std::size_t>(
            std::lower_bound(chunk.members.begin(), chunk.members.end(), source) - chunk.members.begin());
        if (member < chunk.size() && chunk.members[member] == source) chunk.drop(member);
        for (std::size_t later = member; later < chunk.size(); ++later) --chunk.members[later];
    }
    std::erase_if(chunks_, [](const HistoryChunk& chunk) { return chunk.size() == 0; });
}

void History::save(Writer& writer) const {
    writer.number(rounds_);
    writer.count(chunks_.size());
    for (const HistoryChunk& chunk : chunks_) chunk.save(writer);
}

void History::load(Reader& reader, std::size_t known_sources) {
    rounds_ = reader.number<std::uint64_t>();
    Reader::require(rounds_ <= kForever / 2, "the history has too many rounds");
    for (std::size_t left = reader.count(std::min(rounds_, window_)); left > 0; --left) {
        HistoryChunk chunk = HistoryChunk::load(reader, known_sources);
        const bool in_order = chunks_.empty() || chunks_.back().epoch <= chunk.epoch;
        const bool in_window =
            chunk.epoch <= (rounds_ - 1) / epoch_length_ && rounds_ - chunk.epoch * epoch_length_ <= window_;
        Reader::require(in_order && in_window, "a chunk is out of order or outside the window");
        chunks_.push_back(std::move(chunk));
    }
}

}  // namespace orme
