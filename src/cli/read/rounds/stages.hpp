// What each way of gathering rounds works with.
#pragma once

#include "read/reports/parser.hpp"
#include "read/roles/labelled_rows.hpp"
#include "read/rounds/builder.hpp"

namespace orme::cli {

struct Stages {
    Table& table;
    const ReadOptions& options;
    const Columns& columns;
    Plan& plan;
    ReportParser& parser;
    RoundBuilder& builder;
    Omissions& omissions;

    LabelledRows last_pass() const { return {table, Pass::last, options, columns, omissions}; }
    // False for a row that has neither a round nor a report.
    bool has_round(Text label, const Record& record) const {
        if (!label.empty()) return true;
        if (parser.parse(record).empty()) return false;
        refuse_row(record.line, "the row has no round; fill it in or remove the row, or give another --round");
    }
};

}  // namespace orme::cli
