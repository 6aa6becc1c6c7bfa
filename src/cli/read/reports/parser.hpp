// From a row to its reports: one in a long file, and one for each source in a wide file.
#pragma once

#include <span>
#include <vector>

#include "read/cells/cell_reader.hpp"
#include "read/checks/missing_codes.hpp"
#include "read/omissions.hpp"
#include "read/reports/groups.hpp"
#include "read/reports/report.hpp"
#include "read/reports/unit_rules.hpp"

namespace orme::cli {

class ReportParser {
public:
    ReportParser(const Table& table, const ReadOptions& options, const Columns& columns, Plan& plan,
                 Omissions& omissions);

    // Leaves out a report that is all missing, as if it had no row, unless it ends a hold. They last until the next
    // call. If the rows are sources, the one report has a value for each round.
    std::span<const Report> parse(const Record& record);

    // Of the columns of estimates.
    const std::vector<std::string>& names() const { return names_; }
    const std::vector<bool>& angles() const { return angles_; }
    std::size_t report_size() const { return columns_.is_long() ? plan_.values.size() : 1; }
    SourceNames& sources() { return sources_; }
    const SourceNames& sources() const { return sources_; }
    Groups& groups() { return groups_; }
    const Groups& groups() const { return groups_; }
    const UnitRules& units() const { return units_; }
    const MissingCodes& codes() const { return codes_; }

private:
    void parse_long(const Record& record);
    void parse_wide(const Record& record);
    double value_at(const Record& record, Column column, std::size_t place);
    double missing_at(const Record& record, Column column);
    SourceId wide_source(const Record& record, Column column);
    void name_wide_sources();
    void name_values();
    void find_angles();

    const Head& head_;
    const ReadOptions& options_;
    const Columns& columns_;
    Plan& plan_;
    Omissions& omissions_;
    bool is_stream_;
    CellReader cells_;
    UnitRules units_;
    MissingCodes codes_;
    SourceNames sources_;
    Groups groups_;
    std::vector<std::string> names_;
    std::vector<bool> angles_;
    std::size_t cells_needed_ = 0;
    std::vector<SourceId> wide_sources_;  // by column
    std::size_t variable_ = 0;            // of the row at hand
    std::vector<double> values_;
    std::vector<Report> reports_;
};

}  // namespace orme::cli
