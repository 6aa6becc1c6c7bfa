// The groups' means, and their median. group_split.cpp has the rest of GroupMedian.
#include "product/group_median.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <type_traits>
#include <utility>

#include "product/draws.hpp"

namespace orme::product {
namespace {

// A mean of a few bits is mostly 0 or 1, and a median of such means is no estimate. Absence, churn and rare bits all
// leave small groups behind, so a group needs this many reporters to stand alone.
std::uint32_t least_alone(std::size_t min_group) { return static_cast<std::uint32_t>(divide_up(min_group, 2)); }

constexpr std::size_t kBanks = 4;
constexpr std::size_t kReportersForBanks = 32;  // for each group; so that clearing and adding up the banks costs little

// What one reporter adds to its group's counts.
std::uint64_t packed_count(std::uint8_t bit) noexcept { return (std::uint64_t{bit} << 32U) + 1; }

}  // namespace

void GroupMedian::reserve(const Round& round, std::size_t slots, std::size_t min_group, std::size_t questions) {
    const std::size_t rows = round.rows();
    const std::size_t cells = rows / least_alone(min_group) + 1;
    const bool weighted = !round.weights.empty();
    extend(bits_, rows * width(questions));
    make_room(counts_, slots + 1);
    make_room(banks_, rows / kReportersForBanks * kBanks);
    if (weighted) make_room(masses_, slots + 1);
    make_room(cell_of_, slots + 1);
    make_room(targets_, slots + 1);
    make_room(seen_, rows);
    make_room(cells_, cells);
    make_room(pooled_, rows);
    make_room(means_, cells);
    make_room(children_, std::max(2 * cells, questions > 1 ? rows : 0));
    if (questions == 1) return;
    weighted ? make_room(one_masses_, cells * width(questions)) : make_room(one_counts_, cells * width(questions));
    extend(child_of_, rows);
    extend(table_, std::bit_ceil(2 * rows));
}

void GroupMedian::count(Groups& groups, const ReporterView& reporters, const StepRules& rules) noexcept {
    groups_ = &groups;
    reporters_ = reporters;
    rules_ = rules;
    least_alone_ = least_alone(rules.min_group);
    extend(counts_, groups.bound());
    if (!reporters.masses.empty()) extend(masses_, groups.bound());
    extend(cell_of_, groups.bound());
    extend(targets_, groups.bound());

    add_noise();
    tally();
    form_cells();
    if (joint()) reporters.masses.empty() ? tally_jointly(one_counts_) : tally_jointly(one_masses_);
}

// All of a reporter's bits turn to 1 with chance gamma / 4, and to 0 with chance 1/2 - gamma / 4.
void GroupMedian::add_noise() noexcept {
    for (std::size_t reporter = 0; reporter < reporters_.keys.size(); ++reporter) {
        const double chance = uniform_draw(rules_.noise, reporters_.keys[reporter]);
        const std::uint8_t kept = chance < 0.5 ? 0 : 1;
        const std::uint8_t raised = chance < rules_.gamma / 4 ? 1 : 0;
        for (std::uint8_t& bit : std::span(&bits_[reporter * width(rules_.questions)], rules_.questions)) {
            bit = (bit & kept) | raised;
        }
    }
}

// Counts each group's reporters, and their ones for the first question.
void GroupMedian::tally() noexcept {
    seen_.clear();
    const bool crowded = groups_->bound() <= reporters_.size() / kReportersForBanks;
    if (crowded && reporters_.in_order && !joint()) {
        count_in_banks();
    } else {
        count_directly();
    }
    const std::span<const Group> labels = groups_->labels();
    const std::size_t pitch = width(rules_.questions);
    for (std::size_t reporter = 0; reporter < reporters_.masses.size(); ++reporter) {
        Masses& masses = masses_[labels[reporters_.slots[reporter]]];
        masses.all += reporters_.masses[reporter];
        masses.ones += reporters_.masses[reporter] * bits_[reporter * pitch];
    }
}

void GroupMedian::count_directly() noexcept {
    const Group* const labels = groups_->labels().data();
    const std::span<const Slot> slots = reporters_.slots;
    const std::uint8_t* const bits = bits_.data();
    const std::size_t pitch = width(rules_.questions);
    std::uint64_t* const counts = counts_.data();
    for (std::size_t reporter = 0; reporter < slots.size(); ++reporter) {
        const Group group = labels[slots[reporter]];
        const std::uint64_t before = counts[group];
        counts[group] = before + packed_count(bits[reporter * pitch]);
        if (before == 0) [[unlikely]] {
            seen_.push_back(Group{group});
        }
    }
}

// When ones are rare, most reporters share a few groups, and each addition would wait for the last. So reporters take
// turns at several copies of each count.
void GroupMedian::count_in_banks() noexcept {
    banks_.assign(groups_->bound() * kBanks, 0);
    const Group* const labels = groups_->labels().data();
    const std::uint8_t* const bits = bits_.data();
    std::uint64_t* const banks = banks_.data();
    const std::size_t reporters = reporters_.size();
    std::size_t reporter = 0;
    for (; reporter + kBanks <= reporters; reporter += kBanks) {
        for (std::size_t bank = 0; bank < kBanks; ++bank) {
            banks[labels[reporter + bank] * kBanks + bank] += packed_count(bits[reporter + bank]);
        }
    }
    for (; reporter < reporters; ++reporter) banks[labels[reporter] * kBanks] += packed_count(bits[reporter]);
    for (Group group = 0; group < groups_->bound(); ++group) {
        const std::uint64_t* const own = &banks[group * kBanks];
        counts_[group] = std::accumulate(own, own + kBanks, std::uint64_t{0});
        if (counts_[group] > 0) seen_.push_back(group);
    }
}

void GroupMedian::form_cells() noexcept {
    cells_.assign(1, Cell{});
    pooled_.clear();
    mass_ = 0;
    for (const Group group : seen_) {
        const std::uint64_t counts = std::exchange(counts_[group], 0);
        const auto reporters = static_cast<std::uint32_t>(counts);
        const auto ones = static_cast<std::uint32_t>(counts >> 32U);
        const Masses masses = reporters_.masses.empty()
                                  ? Masses{static_cast<double>(reporters), static_cast<double>(ones)}
                                  : std::exchange(masses_[group], Masses{});
        mass_ += masses.all;
        if (reporters >= least_alone_) {
            cell_of_[group] = static_cast<std::uint32_t>(cells_.size());
            cells_.push_back({group, reporters, ones, masses});
            continue;
        }
        cell_of_[group] = 0;
        pooled_.emplace_back(group, reporters);
        Cell& pool = cells_[0];
        pool = {0,
                pool.reporters + reporters,
                pool.ones + ones,
                {pool.masses.all + masses.all, pool.masses.ones + masses.ones}};
    }
}

template <class Sum>
void GroupMedian::tally_jointly(std::vector<Sum>& sums) noexcept {
    constexpr std::size_t word = width(2);
    const std::size_t pitch = width(rules_.questions);
    sums.assign(cells_.size() * pitch, 0);
    const std::span<const Group> labels = groups_->labels();
    for (std::size_t reporter = 0; reporter < reporters_.size(); ++reporter) {
        Sum mass = 1;
        if constexpr (std::is_floating_point_v<Sum>) mass = reporters_.masses[reporter];
        Sum* const row = &sums[cell_of_[labels[reporters_.slots[reporter]]] * pitch];
        const std::uint8_t* const bits = &bits_[reporter * pitch];
        for (std::size_t first = 0; first < pitch; first += word) {
            // A copy of a fixed size, which the compiler can tell apart from the sums and so add as a vector.
            std::array<std::uint8_t, word> part{};
            std::copy_n(bits + first, word, part.begin());
            for (std::size_t i = 0; i < word; ++i) row[first + i] += mass * part[i];
        }
    }
}

double GroupMedian::mass_of_ones(std::size_t cell, std::size_t question) const noexcept {
    if (!joint()) return cells_[cell].masses.ones;
    const std::size_t at = cell * width(rules_.questions) + question;
    return reporters_.masses.empty() ? one_counts_[at] : one_masses_[at];
}

double GroupMedian::median(std::size_t question) noexcept {
    means_.clear();
    for (std::size_t cell = pooled_.empty() ? 1 : 0; cell < cells_.size(); ++cell) {
        const double mass = cells_[cell].masses.all;
        const double mean = mass_of_ones(cell, question) / mass;
        const double noiseless = reporters_.keys.empty() ? mean : 2 * mean - rules_.gamma / 2;
        means_.push_back({std::clamp(noiseless, 0.0, rules_.gamma), mass});
    }
    return quantile(0.5);
}

// By selection, in linear time. Where the mass divides exactly at the level, it is midway between the two sides.
double GroupMedian::quantile(double level) noexcept {
    const double wanted = level * mass_;
    const auto lower = [](const Mean& a, const Mean& b) { return a.value < b.value; };
    auto first = means_.begin();
    auto last = means_.end();
    double below = 0;
    while (last - first > 1) {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, lower);
        double left = below;
        for (auto mean = first; mean != middle; ++mean) left += mean->mass;
        if (left >= wanted) {
            last = middle;
        } else {
            first = middle;
            below = left;
        }
    }
    if (below + first->mass > wanted) return first->value;
    return (first->value + std::min_element(last, means_.end(), lower)->value) / 2;
}

}  // namespace orme::product
