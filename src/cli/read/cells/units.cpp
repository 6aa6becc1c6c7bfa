#include "read/cells/units.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "read/cells/numbers.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kLongestUnit = 24;
constexpr Text kCurrencies = "$ \u20AC \u00A3 \u00A5";

// Case matters: mW is not MW.
constexpr std::array<Text, 27> kPrefixable = {"W", "Wh",  "V", "A", "Ah",  "VA",  "var", "Hz",  "g",
                                              "m", "s",   "l", "L", "Pa",  "bar", "J",   "N",   "\u03A9",
                                              "B", "bit", "b", "S", "mol", "Sv",  "lx",  "bps", "\u2126"};
struct Prefix {
    Text symbol;
    int tens;
    int twos;
};
constexpr std::array<Prefix, 19> kPrefixes = {{{"", 0, 0},
                                               {"k", 3, 0},
                                               {"K", 3, 0},
                                               {"M", 6, 0},
                                               {"G", 9, 0},
                                               {"T", 12, 0},
                                               {"h", 2, 0},
                                               {"d", -1, 0},
                                               {"c", -2, 0},
                                               {"m", -3, 0},
                                               {"u", -6, 0},
                                               {"n", -9, 0},
                                               {"p", -12, 0},
                                               {"Ki", 0, 10},
                                               {"Mi", 0, 20},
                                               {"\u00B5", -6, 0},
                                               {"\u03BC", -6, 0},
                                               {"Gi", 0, 30},
                                               {"Ti", 0, 40}}};

// The first spelling stands for the others. They are compared folded, and without spaces.
constexpr std::array<Text, 17> kOtherUnits = {"\u00B0c c degc celsius degreescelsius degreesc oc",
                                              "\u00B0f f degf fahrenheit degreesfahrenheit degreesf",
                                              "kelvin k",
                                              "\u00B0 deg degrees",
                                              "% percent pct %rh",
                                              "min mins minutes",
                                              "h hour hours",
                                              "ppm",
                                              "ppb",
                                              "db dba",
                                              "dbm",
                                              "psi",
                                              "mph",
                                              "inhg",
                                              "ft feet",
                                              "lb lbs",
                                              "rpm"};

}  // namespace

Unit read_unit(Text text) {
    if (is_among(text, "volt volts")) text = "V";
    if (text.size() > kLongestUnit) return {std::string(text)};
    const Text lead = text.substr(0, text.find('/'));
    for (const Prefix& prefix : kPrefixes) {
        if (!lead.starts_with(prefix.symbol)) continue;
        const Text base = lead.substr(prefix.symbol.size());
        if (std::ranges::find(kPrefixable, base) == kPrefixable.end()) continue;
        const std::string rest = folded(text.substr(lead.size()));  // m3 and m³ are one
        if (base == "bar") return {"Pa" + rest, prefix.tens + 5, prefix.twos, true};
        return {concat(base == "L" ? "l" : base, rest), prefix.tens, prefix.twos, true};
    }
    std::string word = folded(text);
    std::erase(word, ' ');
    for (const Text spellings : kOtherUnits) {
        if (is_among(word, spellings)) return {std::string(spellings.substr(0, spellings.find(' '))), 0, 0, true};
    }
    return {std::string(text), 0, 0, is_among(text, kCurrencies) || is_among(text, "kg km hz kw kwh hpa mb gb")};
}

double converted(double value, const Unit& from, const Unit& to) {
    if (from.tens != to.tens && std::isfinite(value)) {
        std::array<char, 32> digits{};
        char* const end = std::to_chars(digits.data(), &digits.back(), value, std::chars_format::scientific).ptr;
        char* const e = std::find(digits.data(), end, 'e');
        const long exponent = std::strtol(e + 1, nullptr, 10) + from.tens - to.tens;
        value = std::strtod(concat(Text(digits.data(), e), "e", exponent).c_str(), nullptr);
    }
    return std::ldexp(value, from.twos - to.twos);
}

std::string unit_of(Text cell) {
    const std::size_t first = cell.find_first_of("-0123456789");
    if (first == Text::npos) return "";
    // A unit may end in a digit: 12 ug/m3.
    const std::size_t last = cell.find_last_of("0123456789", cell.find('/'));
    if (last == Text::npos || last < first || !read_number(cell.substr(first, last + 1 - first)).is_number()) return "";
    const Text before = trimmed(cell.substr(0, first));
    const Text after = trimmed(cell.substr(last + 1));
    if (after.empty()) return std::string(is_among(before, kCurrencies) ? before : "");
    // "3m" and "3 A" may be rooms, and "2 pm" is a time. "3.5m" and "980W" are readings.
    const bool whole = cell.substr(0, last).find_first_of(".,") == Text::npos;
    const bool apart = cell[last + 1] == ' ' || !is_letter(after[0]) || !whole ||
                       (last > 1 && is_among(read_unit(after).base, "w v wh pa hz"));
    const bool may_be_label = whole && (is_among(after, "a b c f k n j") || after == "pm");
    return std::string(before.empty() && apart && !may_be_label && read_unit(after).known ? after : "");
}

Text unit_in_name(Text name) {
    const std::size_t opening = name.find_last_of("([");
    if (opening == Text::npos || opening == 0 || (!name.ends_with(')') && !name.ends_with(']'))) return "";
    const Text unit = trimmed(name.substr(opening + 1, name.size() - opening - 2));
    // "Probe (A)" and "Probe (B)" are two probes, and "(N)" and "(S)" two sides.
    return read_unit(unit).known && !is_among(unit, "a b n s l") ? unit : "";
}

}  // namespace orme::cli
