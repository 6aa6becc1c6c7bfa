// What `orme review` says on standard error.
#pragma once

#include <string>
#include <vector>

#include "review_command/tables.hpp"

namespace orme::cli {

// "72 rounds, 7 sources"
std::string review_headline(const Reviews& reviews, const Groups& groups);
// What was assumed about the order of the rounds, and the flag that overrides it. Empty if there was no doubt.
std::string order_note(const Reviews& reviews);
// A sentence for each kind.
std::vector<std::string> review_warnings(const Reviews& reviews, const Groups& groups);
// The library's verdict on each group, and the ranking of its sources.
std::string verdicts(const Reviews& reviews, const Groups& groups);

}  // namespace orme::cli
