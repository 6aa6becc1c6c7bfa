// A workbook stores a date as a count of days. Only the cell's format says that it is one.
#pragma once

#include <cstdint>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

enum class CellFormat : std::uint8_t { number, percentage, date, date_and_time, time, duration };

CellFormat built_in_format(std::size_t id);
// Of a code such as "dd/mm/yyyy hh:mm" or "0.0 \"h\"".
CellFormat custom_format(Text code);
// Dates and times come out as ISO 8601 has them, and numbers in their shortest digits. 45% is 45.
std::string cell_text(Text stored, CellFormat format, bool counts_from_1904);

}  // namespace orme::cli
