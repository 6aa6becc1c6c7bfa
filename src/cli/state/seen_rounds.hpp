// Keeps a round from counting twice across runs. With --every, TimeRounds does that by the reports' times.
#pragma once

#include <set>

#include "read/omissions.hpp"
#include "state/note.hpp"

namespace orme::cli {

// A date is known if it is not after the last one. So is a number, and a name if it has come before; but those may also
// start afresh in each file, so the tool asks unless the reports are the same too. Labels that always come again, such
// as times of day, are known only by their reports.
class SeenRounds {
public:
    SeenRounds(StateNote& note, const ReadOptions& options);

    // False if the round is to be skipped. May refuse it.
    bool is_new(const Round& round);
    void remember(const Round& round);
    // Empty if no round was skipped.
    std::string warning() const;

private:
    bool is_not_after_last(const Round& round) const;

    StateNote& note_;
    const ReadOptions& options_;
    // As the run found them.
    std::string last_round_;
    Label last_position_;
    std::set<std::uint64_t> labels_;
    std::set<std::uint64_t> wholes_;
    bool has_repeated_ = false;  // some round has come again with the same reports
    bool has_new_ = false;
    Omission skipped_;
};

}  // namespace orme::cli
