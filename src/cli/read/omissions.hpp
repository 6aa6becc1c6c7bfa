// The account of the input: every row and report that was read is either used, or left out for a reason named here.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace orme::cli {

struct Omission {
    std::uint64_t count = 0;
    std::string first;  // where the first one stands, if the summary has a sentence for this reason

    // Calls `describe` only for the first.
    template <class Describe>
    void add(Describe describe, std::uint64_t more = 1) {
        if (count == 0 && more > 0) first = describe();
        count += more;
    }
};

struct Omissions {
    // A row is any line that is not empty, other than the first header and its units. It is used if it gives a report.
    std::uint64_t rows_read = 0;
    std::uint64_t rows_used = 0;
    Omission titles;     // above the header
    Omission comments;   // and headers after the first
    Omission hidden;     // in a workbook
    Omission unwanted;   // by --where
    Omission summaries;  // such as a closing total
    Omission remarks;    // with only text
    Omission bad_rows;
    Omission new_variables;  // of a quantity that a stream's first round did not have
    Omission no_value;

    // A report is what one source says in one row, so a wide row has several.
    std::uint64_t reports_read = 0;
    Omission late;
    Omission ahead;       // of a source whose clock runs ahead of the others'
    Omission seen;        // that the saved state already holds
    Omission repeats;     // that --duplicates first or last passes over
    Omission weightless;  // with a weight of 0, before --every averages them

    // Single values, which leave the rest of their report in use.
    Omission formula_errors;
    Omission impossible;   // outside --minimum and --maximum, before --every averages them
    Omission new_columns;  // in a column that a stream's first rows did not have

    // Of rows, reports and values together.
    std::uint64_t total() const;
    // "Rows: 40 read, 38 used; left out: 2 with no value"
    std::string line() const;
    // {"rows":{"read":40,"used":38,"left_out":{"no_value":2}},"reports":{...}}
    std::string json() const;
    std::vector<std::string> notes() const;
    std::vector<std::string> warnings() const;
};

}  // namespace orme::cli
