// From a sheet's XML to lines of text.
#pragma once

#include <string>
#include <vector>

#include "read/workbook/cell_formats.hpp"
#include "read/workbook/zip.hpp"

namespace orme::cli {

// What all sheets of a workbook refer to.
struct SharedParts {
    std::string strings;  // end to end
    std::vector<std::size_t> string_ends;
    std::vector<CellFormat> formats;  // by style
    bool counts_from_1904 = false;

    void read_strings(ZipArchive& archive, Text part);
    void read_formats(ZipArchive& archive, Text part);
};

// Appends a line for each row, with tabs between the cells. Returns how many of them are numbers.
std::uint64_t write_sheet(ZipArchive& archive, Text part, const SharedParts& shared, Spool& out);

}  // namespace orme::cli
