// The CSV files of `orme review`. Each row starts with its group's cells.
#pragma once

#include <deque>

#include "files/output_file.hpp"
#include "library/review.hpp"
#include "read/reports/groups.hpp"

namespace orme::cli {

using Reviews = std::deque<Review>;  // by group

void write_sources(OutputFile& file, const Reviews& reviews, const Groups& groups);
void write_episodes(OutputFile& file, const Reviews& reviews, const Groups& groups);
// The reports, with a column that marks the faulty ones. With several values, each has such a column too.
void write_cleaned(OutputFile& file, const Reviews& reviews, const Groups& groups);

}  // namespace orme::cli
