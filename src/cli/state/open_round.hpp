// The round that a stream was in when it was stopped. The next run completes it.
#pragma once

#include "state/note.hpp"

namespace orme::cli {

KeptRound kept(const Round& round);
// It points into `kept`.
Round view_of(const KeptRound& kept);
// Where both have a source's value, the later one counts.
KeptRound merged(KeptRound earlier, const Round& later);

}  // namespace orme::cli
