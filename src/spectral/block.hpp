// A run of rounds in the history: standardised reports, a row for each source that sent any.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernels.hpp"

namespace orme {

class Reader;
class Writer;

// What a run of rounds adds up to, whoever reported.
struct Totals {
    double columns = 0;     // over all shards
    double tied_noise = 0;  // summed over those columns
    double busiest = 0;     // the most values that a round's typical column had

    Totals& operator+=(const Totals& other) noexcept {
        columns += other.columns;
        tied_noise += other.tied_noise;
        busiest = std::max(busiest, other.busiest);
        return *this;
    }
};

// It holds columns or their Gram matrix, over its own members alone. So a sparse round is a block with few members, and
// stores nothing for the absent.
struct Block {
    std::uint64_t epoch = 0;
    Totals totals;
    std::vector<Source> members;   // rising
    std::vector<double> counts;    // the values that each member sent
    std::vector<double> energies;  // the sum of their squares

    bool is_gram = false;
    std::vector<Level> levels;  // column after column
    std::vector<float> gains;   // for each column, the square of one level's worth
    std::vector<double> gram;   // square and symmetric

    std::size_t size() const noexcept { return members.size(); }
    std::size_t bytes() const noexcept { return is_gram ? gram_bytes(size()) : column_bytes(size(), gains.size()); }
    static std::size_t gram_bytes(std::size_t members) noexcept;
    static std::size_t column_bytes(std::size_t members, std::size_t columns) noexcept;

    // Starts afresh with no rounds, and keeps the storage.
    void reset(std::span<const Source> sources, bool as_gram);
    // Drops a member's row and leaves the others' numbers as they are.
    void drop(std::size_t member) noexcept;

    void save(Writer& writer) const;
    static Block load(Reader& reader, std::size_t known_sources);
};

// Adds one block's rounds to another that has all its members. Columns may go into either form, a Gram matrix only
// into another.
class Absorber {
public:
    void reserve(Block& target, const Block& part);
    void absorb(Block& target, const Block& part) noexcept;

private:
    void absorb_as_gram(Block& target, const Block& part) noexcept;

    std::vector<std::uint32_t> places_;  // of the part's members in the target
    std::vector<Level> panel_;
    std::vector<std::int64_t> products_;
};

}  // namespace orme
