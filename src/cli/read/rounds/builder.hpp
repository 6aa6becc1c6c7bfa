// Puts a round's reports together, a row for each source. Each group of --by has a round of its own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/failure.hpp"
#include "read/advice/doubt.hpp"
#include "read/omissions.hpp"
#include "read/options.hpp"
#include "read/reports/groups.hpp"
#include "read/reports/report.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

// The reader may know a better cause than the message gives.
class DuplicateReport : public BadRow {
public:
    DuplicateReport(Doubt given, std::string label)
        : BadRow(concat(given.fact, "; ", given.question)), doubt(std::move(given)), round(std::move(label)) {}
    Doubt doubt;
    std::string round;
};

class RoundBuilder {
public:
    // `angles` has an entry for each of the round's columns, and a report fills `report_size` of them.
    RoundBuilder(const SourceNames& names, const Groups& groups, const std::vector<bool>& angles, double turn,
                 std::size_t report_size, bool weighted, Duplicates duplicates, Omission& repeats);

    // Starts a round for all groups, and drops any that is open. A group of --by takes part once it is opened or has a
    // report.
    void begin(Text label, std::uint64_t line, const Label& position = {});
    void open(GroupId group);
    // Starts a round for one group, while the others stay in theirs.
    void begin_in(GroupId group, Text label, std::uint64_t line, const Label& position);
    void add(const Report& report);
    // The round holds until its group begins another.
    Round& finish(GroupId group);
    // Finishes the rounds that followed begin(), in the order of their groups.
    template <class Take>
    void finish_all(Take take) {
        std::ranges::sort(opened_);
        for (const GroupId group : opened_) take(finish(group));
        opened_.clear();
    }
    std::uint64_t duplicates_met() const { return duplicates_met_; }

private:
    struct Draft {
        Round round;
        std::uint64_t serial = 0;               // counts the rounds of all groups from 1; 0 if this one is not open
        std::vector<std::uint64_t> part_lines;  // by row and variable, if there are several; 0 if not yet given
        std::vector<double> merged;  // how many reports each value, and each weight, is the mean of; filled on demand
        bool has_newcomer = false;
    };
    struct LastReport {
        std::uint64_t round = 0;  // counted from 1
        std::uint64_t line = 0;
        std::size_t row = 0;
    };

    void add_part(Draft& draft, const Report& report, std::size_t row);
    void merge(Draft& draft, const Report& report, std::size_t row, std::uint64_t earlier_line);
    void sort_by_name(Round& round) const;

    const SourceNames& names_;
    const Groups& groups_;
    const std::vector<bool>& angles_;
    double turn_;
    std::size_t report_size_;
    bool weighted_;
    Duplicates duplicates_;
    Omission& repeats_;
    Round begun_;                // its label, line and position
    std::vector<Draft> drafts_;  // by group
    std::vector<GroupId> opened_;
    std::uint64_t serial_ = 0;
    std::vector<LastReport> last_reports_;  // by source
    std::uint64_t duplicates_met_ = 0;
};

}  // namespace orme::cli
