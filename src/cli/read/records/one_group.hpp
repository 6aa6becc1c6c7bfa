// The rows of one group of --by. A table of many panels has repeated rounds and sources, which would mislead the choice
// of the columns' roles, so that is made on one panel.
#pragma once

#include <memory>

#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

// It shows the group that has the most rows near the top, or is null without --by. `table` must outlive it.
std::unique_ptr<Table> one_group_of(Table& table, const ReadOptions& options);

}  // namespace orme::cli
