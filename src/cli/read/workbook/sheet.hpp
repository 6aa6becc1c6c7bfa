// From a sheet's XML to lines of text.
#pragma once

#include <string>
#include <vector>

#include "read/omissions.hpp"
#include "read/workbook/cell_formats.hpp"
#include "read/workbook/zip.hpp"

namespace orme::cli {

// What all sheets of a workbook refer to.
struct SharedParts {
    std::string strings;  // end to end
    std::vector<std::size_t> string_ends;
    std::vector<CellFormat> formats;  // by style
    bool counts_from_1904 = false;
    bool was_calculated = false;  // by the program that saved it

    void read_strings(ZipArchive& archive, Text part);
    void read_formats(ZipArchive& archive, Text part);
};

struct SheetFacts {
    std::uint64_t numbers = 0;  // cells that hold one, or a formula
    Omission hidden;            // rows that were left out
    std::vector<std::string> notes;
};

// Fills `out` with a line for each row, with tabs between the cells, as a spreadsheet would show them.
SheetFacts write_sheet(ZipArchive& archive, Text part, const SharedParts& shared, bool with_hidden_rows, Spool& out);

}  // namespace orme::cli
