// Some chunks seen as one matrix H, with a row for each source in any of them. Its cost follows what the
// chunks hold, however many other sources are known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/parallel.hpp"
#include "spectral/history/chunk.hpp"
#include "spectral/history/sparse_columns.hpp"

namespace orme {

class Window {
public:
    // The round's members take the first rows, in their order. The chunks must outlive the window's use.
    void open(const HistoryChunk& round, std::span<const HistoryChunk> past, std::size_t known_sources, Team team);

    std::size_t size() const noexcept { return sources_.size(); }
    std::span<const Source> sources() const noexcept { return sources_; }
    bool holds(Source source) const noexcept { return row_of_[source] < size() && sources_[row_of_[source]] == source; }
    std::span<const double> counts() const noexcept { return counts_; }
    std::span<const double> energies() const noexcept { return energies_; }
    const Totals& totals() const noexcept { return totals_; }

    // out = H H^T in
    void multiply(std::span<const double> in, std::span<double> out, Team team);
    // For each row, the share of the direction H^T in that lies where it reported, as far as whole chunks can tell.
    void exposure(std::span<const double> in, std::span<double> out);

private:
    static constexpr std::size_t kSameRows = SIZE_MAX;
    struct Part {
        const HistoryChunk* chunk;
        std::size_t rows;  // where its members' rows start in rows_, or kSameRows if member i has row i
    };
    // Some of a part's columns. Each has an output of its own, so that the sum has one order on any number of threads.
    struct Task : Part {
        std::size_t first;
        std::size_t count;
        std::size_t output;
    };

    static bool is_sparse(const Part& part) noexcept {
        return part.rows != kSameRows && SparseColumns::suits(*part.chunk);
    }
    void add_chunk(const HistoryChunk& chunk);
    void plan_products();
    template <class Visit>
    void for_each_member(const Part& part, const Visit& visit) const;
    template <class Item, class Visit>
    void for_each_member(const std::vector<Item>& items, Team team, const Visit& visit) const;
    void multiply_gram(const Part& part, std::span<const double> in, Team team);
    void multiply_columns(std::span<const double> in, std::span<double> out, Team team);

    std::vector<Source> sources_;
    std::vector<std::uint32_t> row_of_;  // by source; an entry counts only if sources_ agrees, so none is ever reset
    std::vector<std::uint32_t> rows_;
    std::span<const double> counts_;  // the round's own, or the sums
    std::span<const double> energies_;
    std::vector<double> summed_counts_;
    std::vector<double> summed_energies_;
    Totals totals_;

    std::vector<Part> parts_;
    std::vector<Part> grams_;  // those that are multiplied one by one
    std::vector<double> summed_gram_;
    SparseColumns sparse_;
    std::vector<Task> tasks_;
    std::size_t work_ = 0;

    std::vector<double> part_in_;
    std::vector<double> part_out_;
    std::vector<float> float_in_;  // by row, then by entry of rows_
    std::vector<float> float_out_;
};

}  // namespace orme
