// Makes a round of each column, in a table that has a row for each source.
#pragma once

#include "read/rounds/stages.hpp"

namespace orme::cli {

// It holds the whole table. The rounds follow the columns, or their names if those are all dates.
void read_by_source(const Stages& stages, const RoundSink& sink);

}  // namespace orme::cli
