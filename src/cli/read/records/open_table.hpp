// Tells a file's kind by its first bytes, and unpacks it.
#pragma once

#include <memory>

#include "read/bytes/input.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

// Both must outlive the table, which has at least `narrowest` columns.
std::unique_ptr<Table> open_table(Input& input, const ReadOptions& options, std::size_t narrowest);

}  // namespace orme::cli
