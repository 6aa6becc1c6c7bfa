#include "product/poll.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "core/storage.hpp"
#include "product/draws.hpp"

namespace orme::product {
namespace {

// A mean of a few bits is mostly 0 or 1, and a median of such means is no estimate. Absence, churn and rare bits all
// leave small groups behind, so a group needs min_group over this many voters to stand alone.
constexpr std::size_t kQuorumDivisor = 2;

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

// A voter's bit becomes (bit & fate) | fate >> 1.
constexpr std::uint8_t kToZero = 0;
constexpr std::uint8_t kKept = 1;
constexpr std::uint8_t kToOne = 2;

std::size_t table_size(std::size_t voters) { return std::bit_ceil(2 * voters); }

}  // namespace

void Poll::reserve(const Round& round, std::size_t slots, bool noisy, std::size_t questions) {
    const std::size_t rows = round.rows();
    extend(bits_, rows);
    if (noisy) extend(fates_, rows);
    if (questions > 1) {
        extend(answers_, rows);
        extend(child_of_, rows);
        extend(table_, table_size(rows));
    }
    make_room(counts_, slots + 1);
    if (!round.weights.empty()) make_room(masses_, slots + 1);
    make_room(cell_of_, slots + 1);
    make_room(targets_, slots + 1);
    make_room(seen_, rows);
    make_room(cells_, rows + 1);
    make_room(pooled_, rows);
    make_room(means_, rows);
    make_room(children_, 2 * rows + 2);
}

void Poll::begin(Groups& groups, const Voters& voters, const PollRules& rules) noexcept {
    groups_ = &groups;
    voters_ = voters;
    rules_ = rules;
    quorum_ = static_cast<std::uint32_t>(divide_up(rules.min_group, kQuorumDivisor));
    asked_ = 0;
    extend(counts_, groups.bound());
    if (!voters.masses.empty()) extend(masses_, groups.bound());
    extend(cell_of_, groups.bound());
    extend(targets_, groups.bound());
    if (rules.questions > 1) std::fill_n(answers_.begin(), voters.size(), 0);

    // One fate for all questions: to 1 with chance gamma / 4, and to 0 with chance 1/2 - gamma / 4.
    for (std::size_t voter = 0; voter < voters.keys.size(); ++voter) {
        const double chance = uniform_draw(rules.noise, voters.keys[voter]);
        fates_[voter] = chance < rules.gamma / 4 ? kToOne : chance < 0.5 ? kToZero : kKept;
    }
}

void Poll::add_noise() noexcept {
    std::uint8_t* const bits = bits_.data();
    const std::uint8_t* const fates = fates_.data();
    for (std::size_t voter = 0, end = voters_.keys.size(); voter < end; ++voter) {
        bits[voter] = (bits[voter] & fates[voter]) | (fates[voter] >> 1U);
    }
}

void Poll::tally() noexcept {
    const Group* const labels = groups_->labels().data();
    const std::span<const Slot> slots = voters_.slots;
    const std::uint8_t* const bits = bits_.data();
    std::uint64_t* const counts = counts_.data();
    seen_.clear();
    for (std::size_t voter = 0; voter < slots.size(); ++voter) {
        const Group group = labels[slots[voter]];
        const std::uint64_t before = counts[group];
        counts[group] = before + (std::uint64_t{bits[voter]} << 32U) + 1;
        if (before == 0) [[unlikely]] {
            seen_.push_back(Group{group});
        }
    }
    for (std::size_t voter = 0; voter < voters_.masses.size(); ++voter) {
        Masses& masses = masses_[labels[slots[voter]]];
        masses.all += voters_.masses[voter];
        masses.yes += voters_.masses[voter] * bits[voter];
    }
}

void Poll::add_mean(Masses masses) noexcept {
    const double mean = masses.yes / masses.all;
    const double undone = voters_.keys.empty() ? mean : 2 * mean - rules_.gamma / 2;
    means_.push_back({std::clamp(undone, 0.0, rules_.gamma), masses.all});
}

double Poll::ask() noexcept {
    add_noise();
    if (rules_.questions > 1) {
        const std::uint64_t mark = draw(0, asked_++);
        std::uint64_t* const answers = answers_.data();
        const std::uint8_t* const bits = bits_.data();
        for (std::size_t voter = 0, end = voters_.size(); voter < end; ++voter) {
            answers[voter] ^= mark & (0 - std::uint64_t{bits[voter]});
        }
    }
    tally();

    cells_.assign(1, Cell{});
    pooled_.clear();
    means_.clear();
    Masses pool;
    double total = 0;
    for (const Group group : seen_) {
        const std::uint64_t counts = std::exchange(counts_[group], 0);
        const Cell cell{group, static_cast<std::uint32_t>(counts), static_cast<std::uint32_t>(counts >> 32U)};
        const Masses masses = voters_.masses.empty()
                                  ? Masses{static_cast<double>(cell.voters), static_cast<double>(cell.yes)}
                                  : std::exchange(masses_[group], Masses{});
        total += masses.all;
        if (cell.voters >= quorum_) {
            cell_of_[group] = static_cast<std::uint32_t>(cells_.size());
            cells_.push_back(cell);
            add_mean(masses);
        } else {
            cell_of_[group] = 0;
            pooled_.push_back(cell);
            cells_[0].voters += cell.voters;
            cells_[0].yes += cell.yes;
            pool = {pool.all + masses.all, pool.yes + masses.yes};
        }
    }
    if (!pooled_.empty()) add_mean(pool);
    return weighted_median(means_, total);
}

// By selection, in linear time. Where the mass divides exactly in half, it is midway between the two sides.
double Poll::weighted_median(std::span<Mean> means, double total) noexcept {
    const auto lower = [](const Mean& a, const Mean& b) { return a.value < b.value; };
    auto first = means.begin();
    auto last = means.end();
    double below = 0;
    while (last - first > 1) {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, lower);
        double left = below;
        for (auto mean = first; mean != middle; ++mean) left += mean->mass;
        if (2 * left >= total) {
            last = middle;
        } else {
            first = middle;
            below = left;
        }
    }
    if (2 * (below + first->mass) > total) return first->value;
    return (first->value + std::min_element(last, means.end(), lower)->value) / 2;
}

Progress Poll::split() noexcept {
    const bool joint = rules_.questions > 1;
    children_.clear();
    joint ? children_by_answers() : children_by_bit();
    for (const Child& child : children_) {
        Cell& cell = cells_[child.cell];
        cell.largest = std::max(cell.largest, child.voters);
        if (child.voters < quorum_) cell.crumbs += child.voters;
    }
    Progress progress;
    for (const Cell& cell : cells_) {
        if (splits(cell)) progress.split += cell.voters;
        if (cell.largest < rules_.min_group || cell.voters == rules_.min_group) progress.stuck += cell.voters;
    }
    if (progress.split > 0) {
        house_children();
        joint ? move_by_answers() : move_by_bit();
    }
    return progress;
}

void Poll::children_by_bit() noexcept {
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
        children_.push_back({0, cell, cells_[cell].voters - cells_[cell].yes, kNone});
        children_.push_back({1, cell, cells_[cell].yes, kNone});
    }
}

void Poll::children_by_answers() noexcept {
    const std::size_t mask = table_size(voters_.size()) - 1;
    std::fill_n(table_.begin(), mask + 1, kNone);
    const std::span<const Group> labels = groups_->labels();
    for (std::size_t voter = 0; voter < voters_.size(); ++voter) {
        const std::uint32_t cell = cell_of_[labels[voters_.slots[voter]]];
        const std::uint64_t answers = answers_[voter];
        std::size_t at = draw(answers, cell) & mask;
        while (table_[at] != kNone &&
               (children_[table_[at]].answers != answers || children_[table_[at]].cell != cell)) {
            at = (at + 1) & mask;
        }
        if (table_[at] == kNone) {
            table_[at] = static_cast<std::uint32_t>(children_.size());
            children_.push_back({answers, cell, 0, kNone});
        }
        child_of_[voter] = table_[at];
        ++children_[table_[at]].voters;
    }
}

bool Poll::splits(const Cell& cell) const noexcept {
    return cell.largest >= rules_.min_group && cell.largest < cell.voters;
}

// Gives each child that moves its new group. A child with most of its group's voters stays, and so keeps the members
// who were silent: absence tells nothing, and should not use groups up. Old groups shrink before new ones open, so that
// there are never more groups than sources.
void Poll::house_children() noexcept {
    const auto stayers = [](const Cell& cell) { return 2 * cell.largest > cell.voters ? cell.largest : 0; };
    if (splits(cells_[0])) {
        for (const Cell& part : pooled_) groups_->leave(part.group, part.voters);
    }
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        Cell& cell = cells_[index];
        if (!splits(cell)) continue;
        if (index > 0) groups_->leave(cell.group, cell.voters - stayers(cell));
        if (cell.crumbs > 0) cell.crumb_group = groups_->open(cell.crumbs);
    }
    for (Child& child : children_) {
        const Cell& cell = cells_[child.cell];
        if (!splits(cell) || (child.cell > 0 && child.voters == stayers(cell))) continue;
        child.target = child.voters < quorum_ ? cell.crumb_group : groups_->open(child.voters);
    }
}

void Poll::move_by_bit() noexcept {
    for (const Group group : seen_) {
        for (std::size_t bit = 0; bit < 2; ++bit) {
            const Group target = children_[2 * std::size_t{cell_of_[group]} + bit].target;
            targets_[group][bit] = target == kNone ? group : target;
        }
    }
    Group* const labels = groups_->labels().data();
    const std::span<const Slot> slots = voters_.slots;
    const std::uint8_t* const bits = bits_.data();
    const std::array<Group, 2>* const targets = targets_.data();
    for (std::size_t voter = 0; voter < slots.size(); ++voter) {
        Group& label = labels[slots[voter]];
        label = targets[label][bits[voter]];
    }
}

void Poll::move_by_answers() noexcept {
    const std::span<Group> labels = groups_->labels();
    for (std::size_t voter = 0; voter < voters_.size(); ++voter) {
        const Group target = children_[child_of_[voter]].target;
        if (target != kNone) labels[voters_.slots[voter]] = target;
    }
}

}  // namespace orme::product
