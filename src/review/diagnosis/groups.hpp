// Finds the suspects whose gaps rise and fall together.
#pragma once

#include <cstdint>
#include <vector>

namespace orme::review {

// A source's standardised gap in one round and coordinate.
struct Deviation {
    std::uint32_t cell;  // coordinate * rounds + round
    float size;
};

struct Member {
    std::size_t candidate;
    double correlation;  // with the sum of the other members
};

// Groups of two or more candidates. Every cell is under `cells`. The time is linear in the number of deviations, since
// only so many candidates are tried as a group's first member.
std::vector<std::vector<Member>> correlated_groups(const std::vector<std::vector<Deviation>>& candidates,
                                                   std::size_t cells);

}  // namespace orme::review
