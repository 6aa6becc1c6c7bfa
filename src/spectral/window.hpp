// Some blocks seen as one matrix H, with a row (a seat) for each source in any of them. Its cost follows what the
// blocks hold, however many other sources are known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/parallel.hpp"
#include "spectral/block.hpp"

namespace orme {

class Window {
public:
    // The round's members take the first seats, in their order. The blocks must outlive the window's use.
    void open(const Block& round, std::span<const Block> past, std::size_t known_sources, Team team);

    std::size_t size() const noexcept { return roster_.size(); }
    std::span<const Source> roster() const noexcept { return roster_; }
    bool holds(Source source) const noexcept {
        return seat_of_[source] < size() && roster_[seat_of_[source]] == source;
    }
    std::span<const double> counts() const noexcept { return counts_; }
    std::span<const double> energies() const noexcept { return energies_; }
    const Totals& totals() const noexcept { return totals_; }

    // out = H H^T in
    void multiply(std::span<const double> in, std::span<double> out, Team team);
    // For each seat, the share of the direction H^T in that lies where it reported, as far as whole blocks can tell.
    void exposure(std::span<const double> in, std::span<double> out);

private:
    static constexpr std::size_t kSameSeats = SIZE_MAX;
    struct Part {
        const Block* block;
        std::size_t seats;  // where its members' seats start in seats_, or kSameSeats if member i has seat i
    };
    // Some of a part's columns. Each has an output of its own, so that the sum has one order on any number of threads.
    struct Task : Part {
        std::size_t first;
        std::size_t count;
        std::size_t output;
    };

    void seat(const Block& block);
    void plan_products();
    template <class Visit>
    void for_each_member(const Part& part, const Visit& visit) const;
    template <class Item, class Visit>
    void for_each_member(const std::vector<Item>& items, Team team, const Visit& visit) const;
    void multiply_gram(const Part& part, std::span<const double> in, Team team);
    void multiply_columns(std::span<const double> in, std::span<double> out, Team team);

    std::vector<Source> roster_;
    std::vector<std::uint32_t> seat_of_;  // by source; an entry counts only if the roster agrees, so none is ever reset
    std::vector<std::uint32_t> seats_;
    std::vector<double> counts_;
    std::vector<double> energies_;
    Totals totals_;

    std::vector<Part> parts_;
    std::vector<Part> grams_;  // those that are multiplied one by one
    std::vector<double> summed_gram_;
    std::vector<Task> tasks_;
    std::size_t work_ = 0;

    std::vector<double> part_in_;
    std::vector<double> part_out_;
    std::vector<float> narrow_in_;  // by seat, then by entry of seats_
    std::vector<float> narrow_out_;
};

}  // namespace orme
