// Puts one round's reports together, a row for each source.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/failure.hpp"
#include "read/options.hpp"
#include "read/reports/report.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

// The reader may know a better cause than the message gives.
class DuplicateReport : public BadRow {
public:
    DuplicateReport(const std::string& message, std::string label) : BadRow(message), round(std::move(label)) {}
    std::string round;
};

class RoundBuilder {
public:
    // `angles` has an entry for each of the round's columns, and a report fills `report_size` of them.
    RoundBuilder(const SourceNames& names, const std::vector<bool>& angles, std::size_t report_size, bool weighted,
                 Duplicates duplicates);

    void begin(Text label, std::uint64_t line, const Label& position = {});
    void add(const Report& report);
    Round& finish();
    std::uint64_t duplicates_met() const { return duplicates_met_; }

private:
    void add_part(const Report& report, std::size_t row);
    void merge(const Report& report, std::size_t row, std::uint64_t earlier_line);
    void sort_by_name();

    struct LastReport {
        std::uint64_t round = 0;  // counted from 1
        std::uint64_t line = 0;
        std::size_t row = 0;
    };

    const SourceNames& names_;
    const std::vector<bool>& angles_;
    std::size_t report_size_;
    bool weighted_;
    Duplicates duplicates_;
    Round round_;
    std::uint64_t serial_ = 0;
    std::vector<LastReport> last_reports_;   // by source
    std::vector<std::uint64_t> part_lines_;  // by row and variable, if there are several variables; 0 if not yet given
    bool has_newcomer_ = false;
    std::vector<double> merged_;  // how many reports each value, and each weight, is the mean of; filled on demand
    std::uint64_t duplicates_met_ = 0;
};

}  // namespace orme::cli
