#include "read/cells/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Form = Number::Form;

constexpr Text kGapWords = "na n/a #n/a nan -nan null none <na>";
// 1e-308 written out in full is shorter.
constexpr std::size_t kLongestNumber = 1100;

void replace_all(std::string& text, Text from, char to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != Text::npos;) text.replace(at, from.size(), 1, to);
}

// Lower-case ASCII as far as possible, with a minus sign in front wherever it stood.
std::string plain_spelling(Text cell) {
    std::string text = folded(cell);
    if (!is_ascii(text)) {
        for (const Text minus : {"\u2212", "\u2013", "\u2010"}) replace_all(text, minus, '-');
        replace_all(text, "\u2019", '\'');
    }
    if (text.size() > 2 && text.front() == '(' && text.back() == ')')
        return concat("-", text.substr(1, text.size() - 2));
    if (text.size() > 1 && text.back() == '-') return concat("-", text.substr(0, text.size() - 1));
    return text;
}

// Whole digits in groups of three, or in India's twos and a last three, with one kind of separator.
bool append_whole_part(Text whole, char other_mark, std::string& digits) {
    const std::size_t first = whole.find_first_not_of("0123456789");
    digits += whole.substr(0, first);
    if (first == Text::npos) return true;
    const char separator = whole[first];
    if (first == 0 || first > 3 || whole[0] == '0') return false;
    if (separator != other_mark && separator != ' ' && separator != '\'') return false;
    for (whole.remove_prefix(first); !whole.empty();) {
        const Text group = whole.substr(1, whole.find(separator, 1) - 1);
        whole.remove_prefix(1 + group.size());
        const bool indian = group.size() == 2 && separator == ',' && first < 3 && !whole.empty();
        if ((group.size() != 3 && !indian) || !std::ranges::all_of(group, is_digit)) return false;
        digits += group;
    }
    return true;
}

std::optional<double> parse_with_mark(Text text, char mark) {
    std::string digits = text.starts_with('-') ? "-" : "";
    if (text.starts_with('-') || text.starts_with('+')) text = trimmed(text.substr(1));
    if (text == "inf" || text == "infinity" || text == "\u221E") return digits.empty() ? HUGE_VAL : -HUGE_VAL;
    const std::size_t whole_end = std::min({text.find(mark), text.find('e'), text.size()});
    if (!append_whole_part(text.substr(0, whole_end), mark == '.' ? ',' : '.', digits)) return std::nullopt;
    const std::size_t rest = digits.size();
    digits += text.substr(whole_end);
    if (rest < digits.size() && digits[rest] == mark) digits[rest] = '.';
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error == std::errc::invalid_argument || end != digits.data() + digits.size()) return std::nullopt;
    // from_chars does not say whether a number was too large or too small. The tool never leaves the "C" locale.
    return error == std::errc() ? value : std::strtod(digits.c_str(), nullptr);
}

Number read_unusual_number(Text cell) {
    if (is_gap(cell) || is_formula_error(cell) || is_among(cell, "unavailable unknown")) return {Form::missing};
    if (cell.size() > kLongestNumber || (is_letter(cell[0]) && lower(cell[0]) != 'i')) return {Form::text};
    const std::string text = plain_spelling(cell);
    const std::optional<double> point = parse_with_mark(text, '.');
    const std::optional<double> comma = parse_with_mark(text, ',');
    if (point && comma) return {*point == *comma ? Form::plain : Form::doubtful, *point, *comma};
    if (point) return {Form::point, *point, *point};
    if (comma) return {Form::comma, *comma, *comma};
    return {Form::text};
}

// Reads [-]digits[mark digits] of at most 15 digits, which most cells are. Such digits and their power of ten are
// exact as doubles, so one division rounds correctly.
bool read_short_number(Text cell, Number& number) {
    static constexpr std::array<double, 16> powers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const std::size_t first = cell[0] == '-' ? 1 : 0;
    if (cell.size() - first >= powers.size()) return false;
    std::int64_t digits = 0;
    std::size_t at = first;
    for (; at < cell.size() && is_digit(cell[at]); ++at) digits = digits * 10 + (cell[at] - '0');
    const std::size_t mark = at;
    if (mark == first || (mark < cell.size() && cell[mark] != '.' && cell[mark] != ',')) return false;
    for (++at; at < cell.size() && is_digit(cell[at]); ++at) digits = digits * 10 + (cell[at] - '0');
    if (at < cell.size()) return false;

    const double whole = static_cast<double>(digits) * (1 - 2 * static_cast<double>(first));
    const std::size_t decimals = at - mark - 1;
    const double value = whole / powers[decimals];
    number = {mark == cell.size() ? Form::plain : cell[mark] == '.' ? Form::point : Form::comma, value, value};
    if (decimals == 3 && mark - first <= 3 && cell[first] != '0') {
        (number.form == Form::point ? number.with_comma : number.with_point) = whole;
        number.form = Form::doubtful;
    }
    return true;
}

const char* mark_name(Decimal mark) { return mark == Decimal::comma ? "comma" : "point"; }

}  // namespace

Number read_number(Text cell) {
    if (cell.empty()) return {Form::missing};
    Number number;
    if (read_short_number(cell, number)) return number;
    double value = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (error != std::errc() || end != cell.data() + cell.size() || std::isnan(value)) return read_unusual_number(cell);
    return {cell.find('.') == Text::npos ? Form::plain : Form::point, value, value};
}

bool is_formula_error(Text cell) {
    if (cell.starts_with("Err:")) return cell.size() == 7 && std::ranges::all_of(cell.substr(4), is_digit);
    if (cell.size() < 3 || cell[0] != '#') return false;
    // In any language: #DIV/0!, #WERT!, #NAME?. A column that is too narrow is saved as ####.
    const bool named = (cell.back() == '!' || cell.back() == '?') && cell.find(' ') == Text::npos;
    return named || cell.find_first_not_of('#') == Text::npos || is_among(cell, "#nv #n/d #n/b #getting_data");
}

bool is_gap(Text cell) { return cell.empty() || (cell.size() <= 4 && is_among(cell, kGapWords)); }

DecimalMark::DecimalMark(Decimal given, const Head& head) : given_(given) {
    for (const FilePart& part : head.files) files_.push_back({part.line_base, part.delimiter, part.has_exact_numbers});
    if (files_.empty()) files_.push_back({0, head.delimiter, head.has_exact_numbers});
    if (files_.size() == 1 && given != Decimal::automatic) adopt(files_[0], given, "--decimal");
}

void DecimalMark::adopt(File& file, Decimal mark, std::string witness) {
    file.mark = mark;
    file.witness = std::move(witness);
    differ_ = differ_ || (common_ != Decimal::automatic && common_ != mark);
    common_ = mark;
}

// Files with the same delimiter likely come from one program. Automatic unless they all show the same mark.
Decimal DecimalMark::mark_of_files_like(const File& file) const {
    Decimal found = Decimal::automatic;
    for (const File& other : files_) {
        if (other.proven == Form::plain || other.delimiter != file.delimiter || other.has_exact_numbers) continue;
        if (found != Decimal::automatic && found != other.mark) return Decimal::automatic;
        found = other.mark;
    }
    return found;
}

double DecimalMark::weigh(const Number& number, Text cell, std::uint64_t line) {
    for (std::size_t tried = 0; tried < files_.size() && !is_same_file(line, files_[current_].line_base); ++tried) {
        current_ = (current_ + 1) % files_.size();
    }
    File& file = files_[current_];
    const auto here = [&] { return concat(quote(cell), " on ", line_name(line)); };
    if (number.settles_mark()) {
        const Decimal shown = number.form == Form::point ? Decimal::point : Decimal::comma;
        if (file.mark == Decimal::automatic) adopt(file, shown, here());
        if (file.mark != shown) {
            refuse_row(line, quote(cell), " is a number only with a decimal ", mark_name(shown), ", but ", file.witness,
                       " set a decimal ", mark_name(file.mark), "; a file has one mark, which --decimal names");
        }
        file.proven = number.form;
        file.assumed = false;
    } else if (file.mark == Decimal::automatic) {
        const bool has_point = cell.find('.') != Text::npos;
        Decimal mark = file.has_exact_numbers && has_point ? Decimal::point : given_;
        if (mark == Decimal::automatic) mark = mark_of_files_like(file);
        // Semicolons part the fields chiefly where the comma is the decimal mark, so only there is 1.234 in doubt.
        if (mark == Decimal::automatic && (file.delimiter == ';' || !has_point)) {
            refuse_line(line, quote(cell), " may be ", number.with_point, " or ", number.with_comma,
                        "; give --decimal point for the first, or --decimal comma for the second");
        }
        file.assumed = mark == Decimal::automatic;
        adopt(file, file.assumed ? Decimal::point : mark, here());
    }
    return file.mark == Decimal::comma ? number.with_comma : number.with_point;
}

std::string DecimalMark::assumption() const {
    const auto file = std::ranges::find_if(files_, &File::assumed);
    if (file == files_.end()) return "";
    return concat("the point in ", file->witness, " was taken as decimal; if it marks thousands, give --decimal comma");
}

}  // namespace orme::cli
