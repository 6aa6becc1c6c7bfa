#include "spectral/window.hpp"

#include <algorithm>

#include "core/storage.hpp"

namespace orme {
namespace {

// out += matrix * in, for a symmetric matrix.
void add_symmetric_product(const double* matrix, std::size_t size, const double* in, double* out, Team team) {
    constexpr std::size_t span = 256;
    const std::size_t tasks = divide_up(size, span);
    team.sized_for(tasks, size * size / 2).run(tasks, [&](std::size_t task, std::size_t) {
        const std::size_t first = task * span;
        kernels().combine_rows(matrix + first, size, size, std::min(span, size - first), in, out + first);
    });
}

}  // namespace

template <class Visit>
void Window::for_each_member(const Part& part, const Visit& visit) const {
    const std::size_t members = part.block->size();
    if (part.seats == kSameSeats) {
        for (std::size_t i = 0; i < members; ++i) visit(i, i);
    } else {
        for (std::size_t i = 0; i < members; ++i) visit(i, std::size_t{seats_[part.seats + i]});
    }
}

// Parts whose members keep their seats go a span of seats at a time, so that what is summed stays in the cache.
template <class Item, class Visit>
void Window::for_each_member(const std::vector<Item>& items, Team team, const Visit& visit) const {
    constexpr std::size_t span = 2048;
    const std::size_t spans = divide_up(size(), span);
    team.sized_for(spans, size() * items.size()).run(spans, [&](std::size_t index, std::size_t) {
        for (const Item& item : items) {
            const std::size_t end = item.seats == kSameSeats ? std::min(item.block->size(), (index + 1) * span) : 0;
            for (std::size_t i = index * span; i < end; ++i) visit(item, i, i);
        }
    });
    for (const Item& item : items) {
        if (item.seats == kSameSeats) continue;
        for_each_member(item, [&](std::size_t member, std::size_t at) { visit(item, member, at); });
    }
}

void Window::open(const Block& round, std::span<const Block> past, std::size_t known_sources, Team team) {
    make_room(seat_of_, known_sources);
    seat_of_.resize(known_sources);
    roster_.clear();
    seats_.clear();
    parts_.clear();
    seat(round);
    for (const Block& block : past) seat(block);

    counts_.assign(size(), 0);
    energies_.assign(size(), 0);
    totals_ = {};
    for (const Part& part : parts_) totals_ += part.block->totals;
    for_each_member(parts_, team, [&](const Part& part, std::size_t member, std::size_t at) {
        counts_[at] += part.block->counts[member];
        energies_[at] += part.block->energies[member];
    });
    plan_products();
}

void Window::seat(const Block& block) {
    if (roster_.empty()) {
        roster_ = block.members;
        for (std::uint32_t at = 0; at < size(); ++at) seat_of_[roster_[at]] = at;
    }
    if (block.size() <= size() && std::equal(block.members.begin(), block.members.end(), roster_.begin())) {
        parts_.push_back({&block, kSameSeats});
        return;
    }
    parts_.push_back({&block, seats_.size()});
    for (const Source source : block.members) {
        if (!holds(source)) {
            seat_of_[source] = static_cast<std::uint32_t>(size());
            roster_.push_back(source);
        }
        seats_.push_back(seat_of_[source]);
    }
}

void Window::plan_products() {
    constexpr std::size_t least_columns = 64;  // of a task, so that its output is small beside its input
    constexpr std::size_t most_tasks = 8;      // for one block
    grams_.clear();
    tasks_.clear();
    work_ = 0;
    std::size_t outputs = 0;
    std::size_t gram_entries = 0;
    for (const Part& part : parts_) {
        const Block& block = *part.block;
        if (block.is_gram) grams_.push_back(part);
        gram_entries += block.gram.size();
        work_ += block.levels.size();
        const std::size_t columns = block.gains.size();
        const std::size_t span = round_up(divide_up(columns, most_tasks), least_columns);
        for (std::size_t first = 0; first < columns; first += span) {
            tasks_.push_back({part, first, std::min(span, columns - first), outputs});
            outputs += block.size();
        }
    }
    narrow_in_.resize(tasks_.empty() ? 0 : size() + seats_.size());
    narrow_out_.resize(outputs);

    summed_gram_.clear();
    if (grams_.size() < 2 || size() * size() > gram_entries) return;
    summed_gram_.resize(size() * size());
    for (const Part& part : grams_) {
        for_each_member(part, [&](std::size_t member, std::size_t at) {
            const double* from = &part.block->gram[member * part.block->size()];
            double* to = &summed_gram_[at * size()];
            for_each_member(part, [&](std::size_t other, std::size_t other_at) { to[other_at] += from[other]; });
        });
    }
    grams_.clear();
}

void Window::multiply(std::span<const double> in, std::span<double> out, Team team) {
    std::fill(out.begin(), out.end(), 0.0);
    if (!summed_gram_.empty()) add_symmetric_product(summed_gram_.data(), size(), in.data(), out.data(), team);
    for (const Part& part : grams_) {
        multiply_gram(part, in, team);
        for_each_member(part, [&](std::size_t member, std::size_t at) { out[at] += part_out_[member]; });
    }
    if (!tasks_.empty()) multiply_columns(in, out, team);
}

void Window::multiply_gram(const Part& part, std::span<const double> in, Team team) {
    const std::size_t members = part.block->size();
    part_in_.resize(members);
    part_out_.assign(members, 0);
    for_each_member(part, [&](std::size_t member, std::size_t at) { part_in_[member] = in[at]; });
    add_symmetric_product(part.block->gram.data(), members, part_in_.data(), part_out_.data(), team);
}

void Window::multiply_columns(std::span<const double> in, std::span<double> out, Team team) {
    std::transform(in.begin(), in.end(), narrow_in_.begin(), [](double value) { return static_cast<float>(value); });
    for (std::size_t i = 0; i < seats_.size(); ++i) narrow_in_[size() + i] = narrow_in_[seats_[i]];
    team.sized_for(tasks_.size(), work_ / 4).run(tasks_.size(), [&](std::size_t index, std::size_t) {
        const Task& task = tasks_[index];
        const Block& block = *task.block;
        std::fill_n(&narrow_out_[task.output], block.size(), 0.0F);
        kernels().multiply_columns(&block.levels[task.first * block.size()], &block.gains[task.first], block.size(),
                                   task.count, &narrow_in_[task.seats == kSameSeats ? 0 : size() + task.seats],
                                   &narrow_out_[task.output]);
    });
    for_each_member(tasks_, team, [&](const Task& task, std::size_t member, std::size_t at) {
        out[at] += narrow_out_[task.output + member];
    });
}

void Window::exposure(std::span<const double> in, std::span<double> out) {
    std::fill(out.begin(), out.end(), 0.0);
    double total = 0;
    for (const Part& part : parts_) {
        const Block& block = *part.block;
        double mass = 0;
        if (block.is_gram) {
            multiply_gram(part, in, Team(1));
            mass = std::max(0.0, kernels().dot(part_in_.data(), part_out_.data(), block.size()));
        }
        for (std::size_t column = 0; column < block.gains.size(); ++column) {
            const Level* levels = &block.levels[column * block.size()];
            double along = 0;
            for_each_member(part, [&](std::size_t member, std::size_t at) { along += levels[member] * in[at]; });
            mass += block.gains[column] * along * along;
        }
        total += mass;
        const double for_a_value = mass / block.totals.columns;
        for_each_member(part,
                        [&](std::size_t member, std::size_t at) { out[at] += for_a_value * block.counts[member]; });
    }
    for (double& share : out) share = total > 0 ? share / total : 0;
}

}  // namespace orme
