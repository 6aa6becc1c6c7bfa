// What a run has to say besides its estimates, for standard error and for the report.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "diagnose/diagnosis.hpp"
#include "estimate/estimator.hpp"
#include "read/reports/groups.hpp"

namespace orme::cli {

// Counts the rounds in which each thing happened.
class RoundTally {
public:
    void add(const Round& round, unsigned warnings);
    void add_empty(const Round& round);

    std::uint64_t rounds() const { return estimated_ + empty_.count; }
    std::uint64_t estimated() const { return estimated_; }
    // A sentence for each kind.
    std::vector<std::string> warnings(const Groups& groups) const;

private:
    struct Occurrences {
        std::uint64_t count = 0;
        std::string first;
        GroupId first_group = 0;
        void add(const Round& round);
        std::string describe(const Groups& groups) const;
    };

    std::uint64_t estimated_ = 0;
    Occurrences empty_;
    std::array<Occurrences, std::numeric_limits<unsigned>::digits> warned_;
};

// Of one group.
struct PanelSummary {
    std::vector<Standing> standings;  // empty if the method gives no trust
    std::optional<diagnose::Diagnosis> diagnosis;
    std::vector<diagnose::Fault> faults;  // of the distrusted sources, which come first in the standings

    // Needs the standings. The recording must outlive the summary.
    void find_faults(const diagnose::Recording& recording);
    std::size_t distrusted() const;
};

struct Summary {
    std::string input;     // a file's name
    std::string headline;  // "79 rounds, 30 sources; method adaptive, epsilon 0.15"
    std::vector<std::string> reading;
    std::vector<std::string> notes;
    std::vector<std::string> cautions;  // warnings about the input as a whole
    std::vector<std::string> warnings;  // and about some rounds
    std::deque<PanelSummary> panels;    // by group

    std::string text(const Groups& groups) const;
};

std::string headline(Estimators& estimators, const Groups& groups, const RoundTally& tally);
// source,trust,reports. With `why`, which needs the diagnosis, also fault,offset,noise,column,explanation.
std::string trust_table(const Summary& summary, const Groups& groups, bool why);

}  // namespace orme::cli
