// Finds the ids, counters, positions, times and totals that stand beside the readings.
#pragma once

#include <vector>

#include "read/cells/vocabulary.hpp"
#include "read/roles/columns.hpp"

namespace orme::cli {

// One for each of Columns::rest, by its name and the sample. None is an accessory if --values chose them.
std::vector<Accessory> find_accessories(const Head& head, const ReadOptions& options, const Columns& columns);

}  // namespace orme::cli
