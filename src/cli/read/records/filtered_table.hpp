// The rows that --where chooses.
#pragma once

#include <memory>

#include "read/options.hpp"
#include "read/records/column_names.hpp"

namespace orme::cli {

// A row must meet the conditions on every column. Of several values for one column, it may have any.
std::unique_ptr<Table> filtered(std::unique_ptr<Table> table, const ReadOptions& options);
// The columns that --where holds to given values.
ColumnList columns_fixed_by_where(const Head& head, const ReadOptions& options);

}  // namespace orme::cli
