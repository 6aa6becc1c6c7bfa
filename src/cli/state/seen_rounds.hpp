// Keeps a round from counting twice across runs. With --every, TimeRounds does that report by report.
#pragma once

#include <set>

#include "read/omissions.hpp"
#include "state/note.hpp"

namespace orme::cli {

// A date is known if the state remembers it, or is older than what it remembers. A number is known if it is not after
// the last one, and a name if it has come before; but those may also start afresh in each file, which shows in other
// reports. Labels that always come again, such as times of day, are known only by their reports.
class SeenRounds {
public:
    SeenRounds(StateNote& note, const ReadOptions& options);

    // False if the round is to be skipped. May refuse it.
    bool is_new(const Round& round);
    // Whether a round with the label of the state's last one is that round. With `conflicts`, some value differs.
    bool continues_last(const Round& round, bool conflicts) const;
    void skip(const Round& round);
    void remember(const Round& round);

    bool has_skipped() const { return skipped_.count > 0; }
    std::vector<std::string> warnings() const;

private:
    bool is_not_after_last(const Round& round) const;
    bool is_known_date(const Round& round);
    bool is_known_label(const Round& round, const Fingerprint& fingerprint);
    bool recurs(const Round& round) const;

    StateNote& note_;
    const ReadOptions& options_;
    // As the run found them.
    std::string last_round_;
    Label last_position_;
    std::set<std::uint64_t> labels_;
    std::set<std::uint64_t> wholes_;
    std::uint64_t first_label_;
    std::set<double> dates_;
    double forgotten_until_;

    bool has_repeated_ = false;  // some round has come again with the same reports
    bool has_new_ = false;
    bool starts_afresh_ = false;  // from the label that the state began with
    Omission skipped_;
    Omission changed_;  // of those, the ones that had other reports
    Omission unsure_;   // and the ones that are older than what the state remembers
    Omission reused_;   // rounds that were taken under a label that the state has had
    Omission earlier_;  // rounds that were taken with a date before the state's last
};

}  // namespace orme::cli
