// A round that one run leaves for the next to complete.
#pragma once

#include "state/note.hpp"

namespace orme::cli {

KeptRound kept(const Round& round);
// It points into `kept`.
Round view_of(const KeptRound& kept);
// Where both have a source's value, the later one counts.
KeptRound merged(KeptRound earlier, const Round& later);

struct Difference {
    bool adds = false;       // the later has a value that the earlier lacks
    bool conflicts = false;  // both have a value, but not the same
};
Difference difference(const KeptRound& earlier, const Round& later);
// Gives the round more columns, with no values in them.
void widen(KeptRound& kept, std::size_t dim);

}  // namespace orme::cli
