// Unpacks a zip archive: a sheet of an .xlsx workbook as text with tabs, or else the one file in it.
#pragma once

#include <string>
#include <vector>

#include "read/bytes/input.hpp"

namespace orme::cli {

constexpr Text kZipSignature = "PK\3\4";

struct Unzipped {
    Input text;                             // in a sheet, each line is the row of its number
    std::string sheet;                      // empty if it was no workbook
    std::vector<std::string> other_sheets;  // unless the user chose
};

// `sheet` is a name or a number. Without one, it takes the first visible sheet that holds numbers.
Unzipped unzip(Input& input, const std::string& sheet);

}  // namespace orme::cli
