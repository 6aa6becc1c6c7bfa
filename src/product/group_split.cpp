// The last part of GroupMedian: each group splits by its members' bits.
#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>

#include "product/draws.hpp"
#include "product/group_median.hpp"

namespace orme::product {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

// Of whole words of bits. Up to 64 bits are packed without loss; more are hashed, and a collision only joins two
// children.
std::uint64_t digest(std::span<const std::uint8_t> bits) noexcept {
    constexpr std::size_t word = sizeof(std::uint64_t);
    std::uint64_t packed = 0;
    for (std::size_t index = 0; index < bits.size() / word; ++index) {
        std::uint64_t bytes = 0;
        std::memcpy(&bytes, &bits[index * word], word);
        if (index > 0 && index % word == 0) packed = draw(packed, 0);
        packed ^= bytes << (index % word);
    }
    return packed;
}

}  // namespace

SplitCounts GroupMedian::split() noexcept {
    children_.clear();
    joint() ? children_by_answers() : children_by_bit();
    for (const Child& child : children_) {
        Cell& cell = cells_[child.cell];
        cell.largest = std::max(cell.largest, child.reporters);
        if (child.reporters < least_alone_) cell.leftovers += child.reporters;
    }
    SplitCounts split_counts;
    for (const Cell& cell : cells_) {
        if (splits(cell)) split_counts.split += cell.reporters;
        if (cell.largest < rules_.min_group || cell.reporters == rules_.min_group) split_counts.stuck += cell.reporters;
    }
    if (split_counts.split > 0) {
        assign_groups();
        joint() ? move_by_answers() : move_by_bit();
    }
    return split_counts;
}

void GroupMedian::children_by_bit() noexcept {
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
        children_.push_back({0, cell, cells_[cell].reporters - cells_[cell].ones, kNone});
        children_.push_back({1, cell, cells_[cell].ones, kNone});
    }
}

void GroupMedian::children_by_answers() noexcept {
    const std::size_t mask = std::bit_ceil(2 * reporters_.size()) - 1;
    std::fill_n(table_.begin(), mask + 1, kNone);
    const std::span<const Group> labels = groups_->labels();
    const std::size_t pitch = width(rules_.questions);
    for (std::size_t reporter = 0; reporter < reporters_.size(); ++reporter) {
        const std::uint32_t cell = cell_of_[labels[reporters_.slots[reporter]]];
        const std::uint64_t answers = digest({&bits_[reporter * pitch], pitch});
        std::size_t at = draw(answers, cell) & mask;
        while (table_[at] != kNone &&
               (children_[table_[at]].answers != answers || children_[table_[at]].cell != cell)) {
            at = (at + 1) & mask;
        }
        if (table_[at] == kNone) {
            table_[at] = static_cast<std::uint32_t>(children_.size());
            children_.push_back({answers, cell, 0, kNone});
        }
        child_of_[reporter] = table_[at];
        ++children_[table_[at]].reporters;
    }
}

// The pool waits for a real division. Were a few rare ones enough, it would be cut into groups that mostly see none.
bool GroupMedian::splits(const Cell& cell) const noexcept {
    const std::uint32_t least_leavers = &cell == cells_.data() ? least_alone_ : 1;
    return cell.largest >= rules_.min_group && cell.reporters - cell.largest >= least_leavers;
}

// Gives each child that moves its new group. A child with most of its group's reporters stays, and so keeps the members
// who were silent: absence tells nothing, and should not use groups up. Old groups shrink before new ones open, so that
// there are never more groups than sources.
void GroupMedian::assign_groups() noexcept {
    const auto stayers = [](const Cell& cell) { return 2 * cell.largest > cell.reporters ? cell.largest : 0; };
    if (splits(cells_[0])) {
        for (const auto& [group, reporters] : pooled_) groups_->leave(group, reporters);
    }
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        Cell& cell = cells_[index];
        if (!splits(cell)) continue;
        if (index > 0) groups_->leave(cell.group, cell.reporters - stayers(cell));
        if (cell.leftovers > 0) cell.leftover_group = groups_->open(cell.leftovers);
    }
    for (Child& child : children_) {
        const Cell& cell = cells_[child.cell];
        if (!splits(cell) || (child.cell > 0 && child.reporters == stayers(cell))) continue;
        child.target = child.reporters < least_alone_ ? cell.leftover_group : groups_->open(child.reporters);
    }
}

void GroupMedian::move_by_bit() noexcept {
    for (const Group group : seen_) {
        for (std::size_t bit = 0; bit < 2; ++bit) {
            const Group target = children_[2 * std::size_t{cell_of_[group]} + bit].target;
            targets_[group][bit] = target == kNone ? group : target;
        }
    }
    Group* const labels = groups_->labels().data();
    const std::span<const Slot> slots = reporters_.slots;
    const std::uint8_t* const bits = bits_.data();
    const std::array<Group, 2>* const targets = targets_.data();
    const bool in_order = reporters_.in_order;
    for (std::size_t reporter = 0; reporter < slots.size(); ++reporter) {
        Group& label = labels[in_order ? reporter : slots[reporter]];
        label = targets[label][bits[reporter]];
    }
}

void GroupMedian::move_by_answers() noexcept {
    const std::span<Group> labels = groups_->labels();
    for (std::size_t reporter = 0; reporter < reporters_.size(); ++reporter) {
        const Group target = children_[child_of_[reporter]].target;
        if (target != kNone) labels[reporters_.slots[reporter]] = target;
    }
}

}  // namespace orme::product
