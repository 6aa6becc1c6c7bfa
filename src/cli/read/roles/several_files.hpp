// Whether several files are each one source, or the parts of one table.
#pragma once

#include <memory>
#include <span>

#include "read/records/joined_table.hpp"

namespace orme::cli {

// The inputs and the options must outlive the table.
std::unique_ptr<Table> join_files(std::span<Input> inputs, const ReadOptions& options);

}  // namespace orme::cli
