// The paper's step, which all four methods share: estimate the share of ones as the weighted median of the groups'
// means, then split each group by what its members sent. To move that median, liars must crowd into some groups, where
// they matter less afterwards.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/storage.hpp"
#include "product/groups.hpp"
#include "product/voters.hpp"

namespace orme::product {

// How many voters were in groups that split, and in groups that were too small to.
struct Progress {
    std::uint64_t split = 0;
    std::uint64_t stuck = 0;

    Progress& operator+=(const Progress& other) noexcept {
        split += other.split;
        stuck += other.stuck;
        return *this;
    }
    unsigned warnings() const noexcept { return stuck > split ? unsigned{ORME_WARN_GROUPS_EXHAUSTED} : 0U; }
};

struct PollRules {
    std::size_t min_group;
    double gamma;         // the cap on a group's mean
    std::uint64_t noise;  // the stream of label noise, which applies if the voters have keys
    std::size_t questions;
};

// At most what label noise adds to the variance of one voter's bit.
constexpr double noise_variance(double gamma) { return std::min(1.0, 3 * gamma); }

// Scratch space for one thread. A poll is `take`, an `answer` for each question, and `split`. Its cost follows the
// number of voters, not of known sources or groups.
class Poll {
public:
    // The bytes of one voter's bits. Several questions are padded with zeros to whole words.
    static constexpr std::size_t width(std::size_t questions) { return questions == 1 ? 1 : round_up(questions, 8); }

    // Nothing below allocates, for these voters or some of them, and for one question or this many.
    void reserve(const Round& round, std::size_t slots, std::size_t min_group, std::size_t questions);

    // Where the caller puts each voter's bits in turn, a byte for each.
    std::uint8_t* bits() noexcept { return bits_.data(); }

    void take(Groups& groups, const Voters& voters, const PollRules& rules) noexcept;
    double answer(std::size_t question) noexcept;
    // Another weighted quantile of the means of which the last answer was the median. `level` is between 0 and 1.
    double quantile(double level) noexcept;
    // Means of few bits lie on a lattice, so their median may miss by this much however many there are.
    double coarseness() const noexcept {
        return static_cast<double>(means_.size()) / static_cast<double>(voters_.size());
    }
    Progress split() noexcept;

private:
    struct Masses {
        double all = 0;
        double yes = 0;
    };
    struct Mean {
        double value;
        double mass;
    };
    // A group's voters, or, in cell 0, those of all groups that have too few for a mean of their own.
    struct Cell {
        Group group = 0;
        std::uint32_t voters = 0;
        std::uint32_t yes = 0;  // if there is one question
        Masses masses;
        std::uint32_t largest = 0;  // of its children
        std::uint32_t crumbs = 0;   // voters in children too small to stand alone
        Group crumb_group = 0;
    };
    // The voters of one cell who gave the same answers.
    struct Child {
        std::uint64_t answers;  // a hash of them
        std::uint32_t cell;
        std::uint32_t voters;
        Group target;
    };

    bool joint() const noexcept { return rules_.questions > 1; }
    void add_noise() noexcept;
    void tally() noexcept;
    void count_directly() noexcept;
    void count_in_banks() noexcept;
    void form_cells() noexcept;
    template <class Sum>
    void tally_jointly(std::vector<Sum>& sums) noexcept;
    double yes_mass(std::size_t cell, std::size_t question) const noexcept;

    void children_by_bit() noexcept;
    void children_by_answers() noexcept;
    bool splits(const Cell& cell) const noexcept;
    void house_children() noexcept;
    void move_by_bit() noexcept;
    void move_by_answers() noexcept;

    Groups* groups_ = nullptr;
    Voters voters_;
    PollRules rules_{};
    std::uint32_t quorum_ = 1;
    double mass_ = 0;

    // For each voter.
    std::vector<std::uint8_t> bits_;
    std::vector<std::uint32_t> child_of_;
    // For each group's number. The first two are zero between polls.
    std::vector<std::uint64_t> counts_;  // voters in the low half, ones in the high
    std::vector<Masses> masses_;
    std::vector<std::uint32_t> cell_of_;
    std::vector<std::array<Group, 2>> targets_;
    std::vector<std::uint64_t> banks_;  // several parts of each of `counts_`

    // For each cell and question, if there are several.
    std::vector<std::uint32_t> yes_counts_;
    std::vector<double> yes_masses_;

    std::vector<Group> seen_;
    std::vector<Cell> cells_;
    std::vector<std::pair<Group, std::uint32_t>> pooled_;  // with their numbers of voters
    std::vector<Mean> means_;
    std::vector<Child> children_;
    std::vector<std::uint32_t> table_;
};

}  // namespace orme::product
