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
    while (!text.empty()) {
        // Output often goes to a terminal, which tabs and line ends cannot harm.
        const bool is_harmless = text[0] == '\t' || text[0] == '\n' || text.starts_with("\r\n");
        const std::size_t control = is_harmless ? 0 : control_size(text);
        control > 0 ? line += printable(text.substr(0, control)) : line.append(text[0] == '"' ? 2 : 1, text[0]);
        text.remove_prefix(std::max<std::size_t>(control, 1));
    }
    if (quoted) line += '"';
}

void append_values(std::string& line, std::span<const double> values) {
    for (const double value : values) {
        line += ',';
        append_number(line, value);
    }
}

}  // namespace orme::cli
