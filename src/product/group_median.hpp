// The step that all four product methods share: estimate the share of ones as the weighted median of the groups'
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
#include "product/reporters.hpp"

namespace orme::product {

// How many reporters were in groups that split, and in groups that were too small to.
struct SplitCounts {
    std::uint64_t split = 0;
    std::uint64_t stuck = 0;

    SplitCounts& operator+=(const SplitCounts& other) noexcept {
        split += other.split;
        stuck += other.stuck;
        return *this;
    }
    unsigned warnings() const noexcept { return stuck > split ? unsigned{ORME_WARN_GROUPS_EXHAUSTED} : 0U; }
};

struct StepRules {
    std::size_t min_group;
    double gamma;         // the cap on a group's mean
    std::uint64_t noise;  // the stream of label noise, which applies if the reporters have keys
    std::size_t questions;
};

// At most what label noise adds to the variance of one reporter's bit.
constexpr double noise_variance(double gamma) { return std::min(1.0, 3 * gamma); }

// A question is what one bit answers, such as "is the value above this threshold?". A step is `count`, a `median` for
// each question, and `split`. Its cost follows the number of reporters, not of known sources or groups. This is scratch
// space for one thread.
class GroupMedian {
public:
    // The bytes of one reporter's bits. Several questions are padded with zeros to whole words.
    static constexpr std::size_t width(std::size_t questions) { return questions == 1 ? 1 : round_up(questions, 8); }

    // Nothing below allocates, for these reporters or some of them, and for one question or this many.
    void reserve(const Round& round, std::size_t slots, std::size_t min_group, std::size_t questions);

    // Where the caller puts each reporter's bits in turn, a byte for each.
    std::uint8_t* bits() noexcept { return bits_.data(); }

    void count(Groups& groups, const ReporterView& reporters, const StepRules& rules) noexcept;
    double median(std::size_t question) noexcept;
    // Another weighted quantile of the means of which `median` last gave the median. `level` is between 0 and 1.
    double quantile(double level) noexcept;
    // Means of few bits lie on a lattice, so their median may miss by this much however many there are.
    double coarseness() const noexcept {
        return static_cast<double>(means_.size()) / static_cast<double>(reporters_.size());
    }
    SplitCounts split() noexcept;

private:
    struct Masses {
        double all = 0;
        double ones = 0;
    };
    struct Mean {
        double value;
        double mass;
    };
    // A group's reporters, or, in cell 0 (the pool), those of all groups that have too few for a mean of their own.
    struct Cell {
        Group group = 0;
        std::uint32_t reporters = 0;
        std::uint32_t ones = 0;  // if there is one question
        Masses masses;
        std::uint32_t largest = 0;    // of its children
        std::uint32_t leftovers = 0;  // reporters in children too small to stand alone
        Group leftover_group = 0;
    };
    // The reporters of one cell who gave the same answers.
    struct Child {
        std::uint64_t answers;  // a hash of them
        std::uint32_t cell;
        std::uint32_t reporters;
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
    double mass_of_ones(std::size_t cell, std::size_t question) const noexcept;

    void children_by_bit() noexcept;
    void children_by_answers() noexcept;
    bool splits(const Cell& cell) const noexcept;
    void assign_groups() noexcept;
    void move_by_bit() noexcept;
    void move_by_answers() noexcept;

    Groups* groups_ = nullptr;
    ReporterView reporters_;
    StepRules rules_{};
    std::uint32_t least_alone_ = 1;
    double mass_ = 0;

    // For each reporter.
    std::vector<std::uint8_t> bits_;
    std::vector<std::uint32_t> child_of_;
    // For each group's number. The first two are zero between steps.
    std::vector<std::uint64_t> counts_;  // reporters in the low half, ones in the high
    std::vector<Masses> masses_;
    std::vector<std::uint32_t> cell_of_;
    std::vector<std::array<Group, 2>> targets_;
    std::vector<std::uint64_t> banks_;  // several parts of each of `counts_`

    // For each cell and question, if there are several.
    std::vector<std::uint32_t> one_counts_;
    std::vector<double> one_masses_;

    std::vector<Group> seen_;
    std::vector<Cell> cells_;
    std::vector<std::pair<Group, std::uint32_t>> pooled_;  // with their numbers of reporters
    std::vector<Mean> means_;
    std::vector<Child> children_;
    std::vector<std::uint32_t> table_;
};

}  // namespace orme::product
