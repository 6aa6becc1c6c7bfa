// Stops where the roles of the columns are a guess that would change the result, and gives the flags that settle it.
#pragma once

#include <set>
#include <string>

#include "read/roles/columns.hpp"

namespace orme::cli {

// It may pass over a file once.
void check_roles(Table& table, const ReadOptions& options, const Columns& columns);

// Refuses if a source has several rows in these rounds because they report different quantities. It passes over a
// file, and of a stream it sees the sample.
void check_for_variable(Table& table, const ReadOptions& options, const Columns& columns,
                        const std::set<std::string, std::less<>>& rounds);

}  // namespace orme::cli
