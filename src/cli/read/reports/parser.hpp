// From a row to its reports: one in a long file, and one for each source in a wide file.
#pragma once

#include <span>
#include <vector>

#include "read/roles/first_pass.hpp"
#include "read/rounds/builder.hpp"

namespace orme::cli {

class ReportParser {
public:
    ReportParser(const ReadOptions& options, const Head& head, const Columns& columns, Plan& plan, bool is_stream);

    // Leaves out a report that is all missing, as if it had no row. They hold until the next call.
    std::span<const Report> parse(const Record& record);
    std::size_t dim() const { return columns_.is_wide() ? 1 : plan_.values.size(); }
    const SourceNames& sources() const { return sources_; }

private:
    void parse_long(const Record& record);
    void parse_wide(const Record& record);
    double value_at(const Record& record, std::size_t column);
    void name_wide_sources();

    const Head& head_;
    const Columns& columns_;
    Plan& plan_;
    bool is_stream_;
    CellReader cells_;
    SourceNames sources_;
    std::size_t cells_needed_ = 0;
    std::vector<SourceId> wide_sources_;  // by column
    std::vector<double> values_;
    std::vector<Report> reports_;
};

}  // namespace orme::cli
