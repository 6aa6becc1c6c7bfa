// The columns of many chunks as one compressed sparse matrix. A pool of raters leaves chunks that are small or mostly
// zeros, and the vector kernel would spend far longer on them than their few products need.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/history/chunk.hpp"

namespace orme {

class SparseColumns {
public:
    static bool suits(const HistoryChunk& chunk) noexcept {
        constexpr double few_members = 16;
        const auto members = static_cast<double>(chunk.size());
        return !chunk.is_gram && (4 * chunk.totals.busiest <= members || members <= few_members);
    }

    std::size_t columns() const noexcept { return columns_.size(); }
    void clear() noexcept {
        columns_.clear();
        entries_.clear();
    }

    // `rows` has each member's row.
    void append(const HistoryChunk& chunk, const std::uint32_t* rows) {
        std::size_t end = entries_.size();
        entries_.resize(end + chunk.levels.size());
        const Level* level = chunk.levels.data();
        for (const float gain : chunk.gains) {
            for (std::size_t member = 0; member < chunk.size(); ++member, ++level) {
                entries_[end] = {rows[member], static_cast<float>(*level)};
                end += *level != 0 ? 1 : 0;
            }
            columns_.push_back({end, gain});
        }
        entries_.resize(end);
    }

    // out += H diag(gains) H^T in
    void multiply(std::span<const double> in, std::span<double> out) const noexcept {
        for (std::size_t column = 0; column < columns(); ++column) {
            const double along = columns_[column].gain * project(column, in);
            for (const Entry entry : entries_of(column)) out[entry.row] += entry.level * along;
        }
    }

    // in^T H diag(gains) H^T in, over some of the columns.
    double energy(std::size_t first, std::size_t count, std::span<const double> in) const noexcept {
        double sum = 0;
        for (std::size_t column = first; column < first + count; ++column) {
            const double along = project(column, in);
            sum += columns_[column].gain * along * along;
        }
        return sum;
    }

private:
    struct Column {
        std::size_t end;  // of its entries
        double gain;
    };
    struct Entry {
        std::uint32_t row;
        float level;
    };

    std::span<const Entry> entries_of(std::size_t column) const noexcept {
        return std::span(entries_).first(columns_[column].end).subspan(column == 0 ? 0 : columns_[column - 1].end);
    }
    double project(std::size_t column, std::span<const double> in) const noexcept {
        double along = 0;
        for (const Entry entry : entries_of(column)) along += entry.level * in[entry.row];
        return along;
    }

    std::vector<Column> columns_;
    std::vector<Entry> entries_;
};

}  // namespace orme
