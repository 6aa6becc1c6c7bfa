// Unpacks a zip archive: a sheet of an .xlsx workbook as text with tabs, or else the one file in it.
#pragma once

#include <string>
#include <vector>

#include "read/bytes/input.hpp"
#include "read/omissions.hpp"
#include "read/options.hpp"

namespace orme::cli {

constexpr Text kZipSignature = "PK\3\4";

struct Unzipped {
    Input text;                             // in a sheet, each line is the row of its number
    std::string sheet;                      // empty if it was no workbook
    std::vector<std::string> other_sheets;  // unless the user chose
    Omission hidden = {};                   // rows that are not in the text
    std::vector<std::string> notes = {};
};

// Without --sheet, it takes the first visible sheet that holds numbers.
Unzipped unzip(Input& input, const ReadOptions& options);

}  // namespace orme::cli
