#include "common/csv.hpp"

namespace orme::cli {
namespace {

bool is_formula(Text text) {
    if (text.empty() || Text("=+-@\t\r").find(text[0]) == Text::npos) return false;
    const bool signed_number = (text[0] == '-' || text[0] == '+') && text.size() > 1 && is_digit(text.back()) &&
                               std::ranges::all_of(text.substr(1), [](const char& c) {
                                   const bool exponent_sign = (c == '-' || c == '+') && lower(*(&c - 1)) == 'e';
                                   return is_digit(c) || c == '.' || c == ',' || lower(c) == 'e' || exponent_sign;
                               });
    return !(signed_number && lower(text[1]) != 'e');
}

}  // namespace

void append_cell(std::string& line, Text text) {
    // Semicolons and tabs too: in much of the world a spreadsheet splits at them.
    const bool quoted = text.find_first_of(",;\t\"\r\n") != Text::npos;
    if (quoted) line += '"';
    if (is_formula(text)) line += '\'';
    for (const char c : text) line.append(c == '"' ? 2 : 1, c);
    if (quoted) line += '"';
}

void append_values(std::string& line, std::span<const double> values) {
    for (const double value : values) {
        line += ',';
        append_number(line, value);
    }
}

}  // namespace orme::cli
