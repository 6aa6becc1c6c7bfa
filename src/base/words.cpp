#include "base/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace orme {
namespace {

struct Character {
    std::string_view bytes;
    unsigned code;
    bool is_valid;
};

// A byte that starts no character is one by itself.
Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::string_view whole = text.substr(0, lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4);
    if (lead < 0x80 || !is_utf8(whole)) return {text.substr(0, 1), lead, lead < 0x80};
    unsigned code = lead & (0xFFU >> (whole.size() + 1));
    for (const char next : whole.substr(1)) code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
    return {whole, code, true};
}

// Control characters, and those that turn the direction of writing around.
bool steers_display(unsigned code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

void append_escape(std::string& out, unsigned code) {
    out += code > 0xFF ? "\\u" : "\\x";
    for (unsigned shift = code > 0xFF ? 16 : 8; shift > 0;) out += "0123456789abcdef"[code >> (shift -= 4) & 0xFU];
}

}  // namespace

void append_number(std::string& out, double value) {
    std::array<char, 32> digits{};
    char* const first = digits.data();
    if (std::isnan(value)) {
        out += "NaN";
    } else if (value == std::trunc(value) && std::abs(value) < 1e15) {  // 100000, where the shortest is 1e+05
        out.append(first, std::to_chars(first, first + digits.size(), static_cast<std::int64_t>(value)).ptr);
    } else {
        out.append(first, std::to_chars(first, first + digits.size(), value).ptr);
    }
}

std::string with_decimals(double value, int decimals) {
    std::array<char, 48> digits{};
    const auto [end, error] =
        std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed, decimals);
    return error == std::errc() ? std::string(digits.data(), end) : concat(value);
}

std::string rounded(double value, int digits) {
    if (std::isnan(value)) return "";
    if (value == 0) return "0";
    const double size = std::abs(value);
    if (size >= std::pow(10.0, digits) - 0.5 && size < 1e9) return with_decimals(value, 0);
    std::array<char, 32> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

std::string printable(std::string_view text, std::size_t longest) {
    std::string out;
    for (std::size_t count = 0; !text.empty() && count < longest; ++count) {
        const Character next = first_character(text);
        if (next.is_valid && !steers_display(next.code)) {
            out += next.bytes;
        } else {
            append_escape(out, next.code);
        }
        text.remove_prefix(next.bytes.size());
    }
    return text.empty() ? out : out + "...";
}

std::string counted(std::uint64_t count, std::string_view noun) {
    std::string digits = std::to_string(count);
    for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
    return concat(digits, " ", noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    std::string out;
    for (std::size_t i = 0; i < std::min(most, items.size()); ++i) out += concat(i > 0 ? ", " : "", items[i]);
    return items.size() > most ? concat(out, " and ", items.size() - most, " more") : out;
}

}  // namespace orme
