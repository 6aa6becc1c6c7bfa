// Counts the rounds in which each thing happened.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "read/reports/groups.hpp"

namespace orme::cli {

class RoundTally {
public:
    void add(Text label, GroupId group, unsigned warnings);
    void add_empty(Text label, GroupId group) { empty_.add(label, group); }

    std::uint64_t rounds() const { return estimated_ + empty_.count; }
    std::uint64_t estimated() const { return estimated_; }
    bool has_warned(unsigned bit) const;
    // Words that end the sentence of that warning.
    void set_detail(unsigned bit, std::string detail);
    // A sentence for each kind.
    std::vector<std::string> warnings(const Groups& groups) const;

private:
    struct Occurrences {
        std::uint64_t count = 0;
        std::string first;
        GroupId first_group = 0;
        std::string detail;
        void add(Text label, GroupId group);
        std::string describe(const Groups& groups) const;
    };

    std::uint64_t estimated_ = 0;
    Occurrences empty_;
    std::array<Occurrences, std::numeric_limits<unsigned>::digits> warned_;
};

}  // namespace orme::cli
