// Advice may be wrong, so flags are tried on the table's sample before they are printed.
#pragma once

#include <string>

#include "read/advice/doubt.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

// The doubt in a sentence, with each remedy that gives a sound panel: several sources a round, which measure one thing.
// A remedy that only leads to another doubt gets that one's flags too. Empty if there is nothing to say.
std::string advise(const Doubt& doubt, const Table& table, const ReadOptions& options);

}  // namespace orme::cli
