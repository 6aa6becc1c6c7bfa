// The panels on which the constants of `adaptive` are judged.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/client.hpp"

namespace bench {

struct Stream {
    std::vector<support::Table> rounds;
    std::vector<support::Values> truths;  // empty for a round that does not count
    support::Values units;                // in which each round's error is measured; empty if all are 1
    std::vector<std::size_t> bad;         // sources
};

// Its error is the geometric mean of its streams' root mean square errors.
struct Case {
    std::string name;
    support::OptionList options;
    std::vector<Stream> streams;
};

std::vector<Case> make_cases(std::uint64_t seed);

}  // namespace bench
