#include "read/workbook/cell_formats.hpp"

#include <charconv>
#include <cmath>

#include "common/calendar.hpp"
#include "read/cells/units.hpp"

namespace orme::cli {

CellFormat built_in_format(std::size_t id) {
    const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
    if (within(9, 10)) return CellFormat::percentage;
    if (id == 46) return CellFormat::duration;
    if (id == 22) return CellFormat::date_and_time;
    if (within(18, 21) || within(32, 33) || within(45, 47)) return CellFormat::time;
    return within(14, 17) || within(27, 36) || within(50, 58) ? CellFormat::date : CellFormat::number;
}

CellFormat custom_format(Text code) {
    std::string letters;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const char c = code[at];
        if (c == '"' || c == '[') {
            const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
            if (c == '[' && is_among(code.substr(at + 1, end - at - 1), "h hh m mm s ss")) return CellFormat::duration;
            at = end;
        } else if (c == '\\' || c == '_' || c == '*') {
            ++at;
        } else {
            letters += lower(c);
        }
    }
    const auto has = [&](Text any) { return letters.find_first_of(any) != Text::npos; };
    if (has("%")) return CellFormat::percentage;
    if (has("#?") || letters.find("general") != Text::npos || letters == "standard") return CellFormat::number;
    if (has("hs")) return has("yd") ? CellFormat::date_and_time : CellFormat::time;
    return has("ymd") && !has("0") ? CellFormat::date : CellFormat::number;
}

std::string cell_text(Text stored, CellFormat format, bool counts_from_1904) {
    double value = 0;
    const auto [end, error] = std::from_chars(stored.data(), stored.data() + stored.size(), value);
    if (error != std::errc() || end != stored.data() + stored.size()) return std::string(stored);
    if (format == CellFormat::percentage) return concat(converted(value, {"", 2}, {}));
    constexpr double last_day = 100'000;  // in 2173
    if (format == CellFormat::number || !(value >= 0 && value < last_day)) {
        // Excel writes 2.2 as 2.2000000000000002.
        return std::ranges::all_of(stored, is_digit) ? std::string(stored) : concat(value);
    }
    constexpr Nanos millisecond = kSecond / 1000;
    constexpr double milliseconds_in_day = 86'400'000;
    const Nanos since_start = std::llround(value * milliseconds_in_day) * millisecond;
    if (format == CellFormat::duration) return elapsed_text(since_start);
    if (format != CellFormat::date && since_start < kDay) return clock_text(since_start);
    // The count from 1900 includes a 29 February that never was.
    const Nanos days_before_1970 = counts_from_1904 ? 24'107 : value < 60 ? 25'568 : 25'569;
    const Nanos time = since_start - days_before_1970 * kDay;
    if (format == CellFormat::date && since_start % kDay == 0) return date_text(time);
    return concat(date_text(time), " ", clock_text(time));
}

}  // namespace orme::cli
