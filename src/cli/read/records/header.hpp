// Finds the header among the first rows, under titles and comments and over rows of units.
#pragma once

#include <optional>

#include "read/records/top_rows.hpp"

namespace orme::cli {

constexpr std::size_t kMostTitleLines = 200;

// An input that is empty, or has only its header. Among several, that is no fault.
class NoRows : public Failure {
public:
    explicit NoRows(const std::string& message) : Failure(kBadInput, message) {}
};

// A table has at least `narrowest` columns. Empty if more lines are needed.
std::optional<Head> find_head(TopRows& table, const ReadOptions& options, std::size_t narrowest, bool last_chance);

}  // namespace orme::cli
