// Stops where the roles of the columns are a guess that would change the result, with the flags that may settle it.
#pragma once

#include <string>

#include "read/roles/columns.hpp"

namespace orme::cli {

// Throws Doubtful. It may pass over a file once.
void check_roles(Table& table, const ReadOptions& options, const Columns& columns);

// A source has two rows in this round. Returns a likelier cause than `plain` if there is one: the rows report different
// quantities, or the files are the sources. It passes over a file, and of a stream it sees the sample.
Doubt explain_duplicate(Table& table, const ReadOptions& options, const Columns& columns, Doubt plain,
                        const std::string& round);

}  // namespace orme::cli
