#include "spectral/history/window.hpp"

#include <algorithm>

#include "base/storage.hpp"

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
    const std::size_t members = part.chunk->size();
    if (part.rows == kSameRows) {
        for (std::size_t i = 0; i < members; ++i) visit(i, i);
    } else {
        for (std::size_t i = 0; i < members; ++i) visit(i, std::size_t{rows_[part.rows + i]});
    }
}

// Parts whose members keep their rows go a span of rows at a time, so that what is summed stays in the cache.
template <class Item, class Visit>
void Window::for_each_member(const std::vector<Item>& items, Team team, const Visit& visit) const {
    constexpr std::size_t span = 2048;
    const std::size_t spans = divide_up(size(), span);
    team.sized_for(spans, size() * items.size()).run(spans, [&](std::size_t index, std::size_t) {
        for (const Item& item : items) {
            const std::size_t end = item.rows == kSameRows ? std::min(item.chunk->size(), (index + 1) * span) : 0;
            for (std::size_t i = index * span; i < end; ++i) visit(item, i, i);
        }
    });
    for (const Item& item : items) {
        if (item.rows == kSameRows) continue;
        for_each_member(item, [&](std::size_t member, std::size_t at) { visit(item, member, at); });
    }
}

void Window::open(const HistoryChunk& round, std::span<const HistoryChunk> past, std::size_t known_sources, Team team) {
    extend(row_of_, known_sources);
    if (sources_ != round.members) {
        sources_ = round.members;
        for (std::uint32_t at = 0; at < size(); ++at) row_of_[sources_[at]] = at;
    }
    rows_.clear();
    parts_.assign(1, {&round, kSameRows});
    for (const HistoryChunk& chunk : past) add_chunk(chunk);

    totals_ = {};
    for (const Part& part : parts_) totals_ += part.chunk->totals;
    counts_ = round.counts;
    energies_ = round.energies;
    if (!past.empty()) {
        summed_counts_.assign(size(), 0);
        summed_energies_.assign(size(), 0);
        for_each_member(parts_, team, [&](const Part& part, std::size_t member, std::size_t at) {
            summed_counts_[at] += part.chunk->counts[member];
            summed_energies_[at] += part.chunk->energies[member];
        });
        counts_ = summed_counts_;
        energies_ = summed_energies_;
    }
    plan_products();
}

void Window::add_chunk(const HistoryChunk& chunk) {
    if (chunk.size() <= size() && std::equal(chunk.members.begin(), chunk.members.end(), sources_.begin())) {
        parts_.push_back({&chunk, kSameRows});
        return;
    }
    parts_.push_back({&chunk, rows_.size()});
    for (const Source source : chunk.members) {
        if (!holds(source)) {
            row_of_[source] = static_cast<std::uint32_t>(size());
            sources_.push_back(source);
        }
        rows_.push_back(row_of_[source]);
    }
}

void Window::plan_products() {
    constexpr std::size_t least_columns = 64;  // of a task, so that its output is small beside its input
    constexpr std::size_t least_values = std::size_t{1} << 16U;  // likewise, and to be worth a thread
    constexpr std::size_t most_tasks = 8;                        // for one chunk
    grams_.clear();
    sparse_.clear();
    tasks_.clear();
    work_ = 0;
    std::size_t outputs = 0;
    std::size_t gram_entries = 0;
    for (const Part& part : parts_) {
        const HistoryChunk& chunk = *part.chunk;
        if (is_sparse(part)) {
            sparse_.append(chunk, &rows_[part.rows]);
            continue;
        }
        if (chunk.is_gram) grams_.push_back(part);
        gram_entries += chunk.gram.size();
        work_ += chunk.levels.size();
        const std::size_t columns = chunk.gains.size();
        const std::size_t span =
            round_up(std::max(divide_up(columns, most_tasks), divide_up(least_values, chunk.size())), least_columns);
        for (std::size_t first = 0; first < columns; first += span) {
            tasks_.push_back({part, first, std::min(span, columns - first), outputs});
            outputs += chunk.size();
        }
    }
    float_in_.resize(tasks_.empty() ? 0 : size() + rows_.size());
    float_out_.resize(outputs);

    summed_gram_.clear();
    if (grams_.size() < 2 || size() * size() > gram_entries) return;
    summed_gram_.resize(size() * size());
    for (const Part& part : grams_) {
        for_each_member(part, [&](std::size_t member, std::size_t at) {
            const double* from = &part.chunk->gram[member * part.chunk->size()];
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
    sparse_.multiply(in, out);
    if (!tasks_.empty()) multiply_columns(in, out, team);
}

void Window::multiply_gram(const Part& part, std::span<const double> in, Team team) {
    const std::size_t members = part.chunk->size();
    part_in_.resize(members);
    part_out_.assign(members, 0);
    for_each_member(part, [&](std::size_t member, std::size_t at) { part_in_[member] = in[at]; });
    add_symmetric_product(part.chunk->gram.data(), members, part_in_.data(), part_out_.data(), team);
}

void Window::multiply_columns(std::span<const double> in, std::span<double> out, Team team) {
    std::transform(in.begin(), in.end(), float_in_.begin(), [](double value) { return static_cast<float>(value); });
    for (const Task& task : tasks_) {
        if (task.rows == kSameRows || task.first > 0) continue;
        for_each_member(
            task, [&](std::size_t member, std::size_t at) { float_in_[size() + task.rows + member] = float_in_[at]; });
    }
    team.sized_for(tasks_.size(), work_ / 4).run(tasks_.size(), [&](std::size_t index, std::size_t) {
        const Task& task = tasks_[index];
        const HistoryChunk& chunk = *task.chunk;
        std::fill_n(&float_out_[task.output], chunk.size(), 0.0F);
        kernels().multiply_columns(&chunk.levels[task.first * chunk.size()], &chunk.gains[task.first], chunk.size(),
                                   task.count, &float_in_[task.rows == kSameRows ? 0 : size() + task.rows],
                                   &float_out_[task.output]);
    });
    for_each_member(tasks_, team, [&](const Task& task, std::size_t member, std::size_t at) {
        out[at] += float_out_[task.output + member];
    });
}

void Window::exposure(std::span<const double> in, std::span<double> out) {
    std::fill(out.begin(), out.end(), 0.0);
    double total = 0;
    std::size_t sparse_column = 0;
    for (const Part& part : parts_) {
        const HistoryChunk& chunk = *part.chunk;
        double mass = 0;
        if (chunk.is_gram) {
            multiply_gram(part, in, Team(1));
            mass = std::max(0.0, kernels().dot(part_in_.data(), part_out_.data(), chunk.size()));
        }
        const std::size_t in_sparse = is_sparse(part) ? chunk.gains.size() : 0;
        mass += sparse_.energy(sparse_column, in_sparse, in);
        sparse_column += in_sparse;
        for (std::size_t column = in_sparse; column < chunk.gains.size(); ++column) {
            const Level* levels = &chunk.levels[column * chunk.size()];
            double along = 0;
            for_each_member(part, [&](std::size_t member, std::size_t at) { along += levels[member] * in[at]; });
            mass += chunk.gains[column] * along * along;
        }
        total += mass;
        const double for_a_value = mass / chunk.totals.columns;
        for_each_member(part,
                        [&](std::size_t member, std::size_t at) { out[at] += for_a_value * chunk.counts[member]; });
    }
    for (double& share : out) share = total > 0 ? share / total : 0;
}

}  // namespace orme
