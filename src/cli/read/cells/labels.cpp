#include "read/cells/labels.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "common/calendar.hpp"
#include "read/cells/numbers.hpp"

namespace orme::cli {
namespace {

using Kind = Label::Kind;

constexpr std::size_t kLongestDate = 80;
constexpr double kSecondsInDay = 86400;
constexpr int kLeapYear = 2000;  // stands in for a year that is not given

constexpr std::array<Text, 12> kMonths = {"january", "february", "march",     "april",   "may",      "june",
                                          "july",    "august",   "september", "october", "november", "december"};
constexpr Text kFillers =
    "t st nd rd th at of mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
    "saturday sunday \u5E74 \u6708 \u65E5 \uB144 \uC6D4 \uC77C";

struct Digits {
    int value = 0;
    std::size_t count = 0;
};

// What a label says, before its day, month and year are told apart.
struct Parts {
    std::array<Digits, 3> numbers{};
    std::size_t count = 0;
    char separator = 0;  // the first
    int month = 0;       // if it is named
    int week = 0;
    int quarter = 0;
    std::optional<double> seconds;  // into the day, less the zone's offset
    double fraction = 0;
    bool zoned = false;
    int offset = 0;
    std::span<const ZoneName> zone_meanings;
    int range_seconds = 0;
};

class Scanner {
public:
    explicit Scanner(Text text) : rest_(text) {}

    std::optional<Parts> scan() {
        while (!rest_.empty()) {
            if (is_digit(rest_[0])) {
                if (!take_number()) return std::nullopt;
            } else if (Text(" -/.,:'").find(rest_[0]) != Text::npos) {
                if (parts_.separator == 0) parts_.separator = rest_[0];
                rest_.remove_prefix(1);
            } else if (!take_word()) {
                return std::nullopt;
            }
        }
        return parts_;
    }

private:
    bool skip(char c) {
        const bool found = rest_.starts_with(c);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    Digits digits(std::size_t most = 9) {
        Digits out;
        for (; out.count < most && !rest_.empty() && is_digit(rest_[0]); ++out.count, rest_.remove_prefix(1)) {
            out.value = out.value * 10 + (rest_[0] - '0');
        }
        return out;
    }

    Text word() {
        std::size_t size = 0;
        while (size < rest_.size() && (is_letter(rest_[size]) || !is_ascii(rest_[size]))) ++size;
        const Text out = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return out;
    }

    bool has_ordinal_day() const {
        return parts_.count == 2 && parts_.numbers[0].count == 4 && parts_.numbers[1].count == 3;
    }

    bool take_number() {
        if (has_ordinal_day() || (parts_.week > 0 && parts_.count == 2)) return take_clock(digits(2));
        const Digits number = digits();
        if (number.count == 8 && parts_.count == 0 && (skip('T') || skip('_') || skip(' '))) {  // 20240131T120000
            parts_.numbers = {{{number.value / 10000, 4}, {number.value / 100 % 100, 2}, {number.value % 100, 2}}};
            parts_.count = 3;
            return take_clock(digits(2));
        }
        if (number.count == 7 && parts_.count == 0 && skip('T')) {  // 2024036T1200
            parts_.numbers = {{{number.value / 1000, 4}, {number.value % 1000, 3}, {}}};
            parts_.count = 2;
            parts_.separator = '-';
            return take_clock(digits(2));
        }
        // A time that has elapsed may pass a day: 100:30:00.
        if (parts_.count == 0 && parts_.month == 0 && number.value > 24 && number.count <= 4 && rest_.size() >= 6 &&
            rest_[0] == ':' && rest_[3] == ':') {
            if (!take_clock({0, 1})) return false;
            parts_.seconds = parts_.seconds.value_or(0) + number.value * 3600.0;
            return rest_.empty();
        }
        const bool clock = number.count <= 2 && rest_.starts_with(':');
        if (clock || parts_.count + (parts_.month > 0 ? 1 : 0) == parts_.numbers.size()) return take_clock(number);
        parts_.numbers[parts_.count++] = number;
        return true;
    }

    bool take_clock(Digits hour) {
        if (parts_.seconds || hour.count == 0 || hour.count > 2) return false;
        skip(':');
        const int minute = digits(2).value;
        skip(':');
        const Digits second = digits(2);
        if (second.count > 0 && (skip('.') || skip(','))) {
            const Digits fraction = digits();
            parts_.fraction = fraction.value / std::pow(10.0, static_cast<double>(fraction.count));
            digits();
        }
        rest_ = trimmed(rest_);
        for (const Text half : {"am", "pm", "a.m.", "p.m."}) {
            if (!is_among(rest_.substr(0, half.size()), half)) continue;
            if (hour.value > 12) return false;
            hour.value = hour.value % 12 + (half[0] == 'p' ? 12 : 0);
            rest_ = trimmed(rest_.substr(half.size()));
        }
        const bool may_be_range = second.count == 0 && rest_.starts_with('-');
        parts_.offset = take_zone();
        if (may_be_range) {
            // The end may be past noon on a clock of 12 hours, or past midnight.
            constexpr int half_day = 12 * 3600;
            parts_.range_seconds =
                (-parts_.offset - hour.value * 3600 - minute * 60 + 20 * half_day - 1) % half_day + 1;
        }
        parts_.seconds = hour.value * 3600.0 + minute * 60 + second.value - parts_.offset;
        return hour.value <= 24 && minute < 60 && second.value <= 60;
    }

    // The offset in seconds.
    int take_zone() {
        const Text before = rest_;
        const std::span<const ZoneName> meanings = meanings_of_zone_name(word());
        parts_.zoned = !meanings.empty();
        if (!parts_.zoned) rest_ = before;
        const int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
        if (sign == 0 && meanings.size() > 1) parts_.zone_meanings = meanings;
        if (sign == 0) return parts_.zoned ? meanings[0].minutes * 60 : 0;
        parts_.zoned = true;
        const int hours = digits(2).value;
        skip(':');
        const int minutes = digits(2).value;
        // A name after the offset only repeats it: +0100 CET, GMT+0100 (Central European Time).
        if (!std::ranges::any_of(rest_, is_digit)) rest_ = {};
        return sign * (hours * 3600 + minutes * 60);
    }

    bool take_word() {
        const Text name = word();
        if (name.empty()) return false;
        if (is_among(name, "w")) return (parts_.week = digits(2).value) > 0;
        if (is_among(name, "q")) return (parts_.quarter = digits(1).value) > 0;
        for (std::size_t i = 0; i < kMonths.size() && name.size() >= 3 && parts_.month == 0; ++i) {
            if (!is_among(name, kMonths[i].substr(0, name.size()))) continue;
            parts_.month = static_cast<int>(i) + 1;
            return true;
        }
        return is_among(name, kFillers);
    }

    Text rest_;
    Parts parts_;
};

// Two digits mean 1969 to 2068, as in POSIX.
std::optional<int> day_number(Digits year, Digits month, Digits day) {
    if ((year.count != 2 && year.count != 4) || month.count > 2 || day.count > 2) return std::nullopt;
    return day_of_date(year.value + (year.count == 4 ? 0 : year.value < 69 ? 2000 : 1900), month.value, day.value);
}

std::optional<int> day_of_week_or_quarter(const Parts& parts) {
    const auto [year, weekday, rest] = parts.numbers;
    if (year.count != 4 || parts.month > 0 || parts.count > (parts.week > 0 ? 2 : 1)) return std::nullopt;
    if (parts.week == 0) return day_of_date(year.value, 3 * parts.quarter - 2, 1);
    if (parts.count == 2) return day_of_week_date(year.value, parts.week, weekday.value);
    const std::optional<int> monday = day_of_week_date(year.value, parts.week, 1);
    // Weeks that start on Sunday, as in epidemiology, have a 53rd in other years than ISO's.
    return monday || parts.week != 53 ? monday : day_of_week_date(year.value, 52, 7);
}

// The day under one reading. Forms that have a single meaning give it under all three.
std::optional<int> day_of(const Parts& parts, unsigned reading, DateOrder order, Kind& kind) {
    const auto [a, b, c] = parts.numbers;
    const Digits one{1, 1};
    const Digits no_year{kLeapYear, 4};
    if (parts.week > 0 || parts.quarter > 0) return day_of_week_or_quarter(parts);
    if (parts.month > 0) {
        const Digits month{parts.month, 1};
        if (parts.count == 2) {
            return a.count == 4 || (order == DateOrder::ymd && b.count != 4) ? day_number(a, month, b)
                                                                             : day_number(b, month, a);
        }
        if (parts.count != 1) return std::nullopt;
        if (a.count == 4) return day_number(a, month, one);
        kind = Kind::day_of_year;
        return day_number(no_year, month, a);
    }
    if (parts.count < 2) return std::nullopt;
    if (a.count == 4 && b.count == 3 && parts.separator == '-') return day_of_ordinal_date(a.value, b.value);
    if (a.count == 4) return day_number(a, b, parts.count == 3 ? c : one);
    if (parts.count == 2 && b.count == 4) return day_number(b, a, one);

    // By custom points put the day first, and only hyphens may put a two-digit year first.
    const bool customary =
        parts.separator == '.' ? reading == kDayFirst : reading != kYearFirst || parts.separator == '-';
    const unsigned given = order == DateOrder::dmy ? kDayFirst : order == DateOrder::mdy ? kMonthFirst : kYearFirst;
    if (order == DateOrder::automatic ? !customary : reading != given) return std::nullopt;
    if (parts.count == 2) {
        kind = Kind::day_of_year;
        if (parts.separator != '/' && !parts.seconds && order == DateOrder::automatic) return std::nullopt;  // 1-2
        return reading == kDayFirst ? day_number(no_year, b, a) : day_number(no_year, a, b);
    }
    return reading == kDayFirst     ? day_number(c, b, a)
           : reading == kMonthFirst ? day_number(c, a, b)
                                    : day_number(a, b, c);
}

// Spreadsheets write a month as Jan-24, and a day as 24-Jan.
bool is_month_with_short_year(Text text, const Parts& parts) {
    return parts.month > 0 && parts.count == 1 && parts.numbers[0].count == 2 && is_letter(text[0]) && !parts.seconds &&
           (parts.separator == '-' || text.find('\'') != Text::npos);
}

// 10.1.12.7 would pass for a day and an hour.
bool is_network_address(Text text) {
    constexpr std::size_t longest = 15;
    std::size_t digits = 0;
    for (const char c : text.substr(0, longest + 1)) {
        digits = c == '.' ? 0 : digits + 1;
        if (digits > 3 || (c != '.' && !is_digit(c))) return false;
    }
    return std::ranges::count(text, '.') == 3 && digits > 0;
}

// Exact up to 2^53. Past that, the low bits break ties.
std::optional<Key> whole_number_key(Text text) {
    constexpr std::int64_t exact = std::int64_t{1} << 53U;
    std::int64_t whole = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    const std::int64_t low = whole > exact || whole < -exact ? whole % 2048 : 0;
    return Key{static_cast<double>(whole - low), static_cast<double>(low)};
}

// The key of a number with more digits than a double holds.
std::optional<Key> long_number_key(Text text, const Number& number) {
    constexpr std::size_t exact_digits = 15;
    constexpr long farthest_exponent = 1000;
    constexpr double past_low_bits = 4096;  // keeps it after a 64-bit number that rounds to the same double
    const bool is_bare = std::ranges::all_of(text, is_digit);  // and so a number, however long
    if (text.size() <= exact_digits || !(number.is_number() || is_bare)) return std::nullopt;
    const bool negative = number.with_point < 0;
    const std::string spelling = folded(text);
    const std::size_t e = std::min(spelling.find('e'), spelling.size());
    std::string digits;
    std::optional<long> before_mark;
    for (const char c : Text(spelling).substr(0, e)) {
        if (is_digit(c)) digits += c;
        if (c == (number.form == Number::Form::comma ? ',' : '.')) before_mark = static_cast<long>(digits.size());
    }
    const long exponent = e < spelling.size() ? std::strtol(&spelling[e + 1], nullptr, 10) : 0;
    if (exponent > farthest_exponent || exponent < -farthest_exponent) return std::nullopt;
    const long point = before_mark.value_or(static_cast<long>(digits.size())) + exponent;
    if (point < 0) return std::nullopt;
    digits.resize(std::max(digits.size(), static_cast<std::size_t>(point)), '0');
    std::string whole = digits.substr(0, static_cast<std::size_t>(point));
    std::string fraction = digits.substr(whole.size());
    whole.erase(0, whole.find_first_not_of('0'));
    fraction.erase(fraction.find_last_not_of('0') + 1);
    if (whole.size() + fraction.size() <= exact_digits) return std::nullopt;
    if (auto key = whole_number_key(concat(negative ? "-" : "", whole)); key && fraction.empty()) return key;
    Key key{std::strtod(concat("0", whole, ".", fraction).c_str(), nullptr),
            past_low_bits + static_cast<double>(whole.size()), whole + fraction};
    if (!negative) return key;
    for (char& digit : key.digits) digit = static_cast<char>('9' - digit + '0');
    return Key{-key.major, -key.minor, key.digits + '~'};
}

}  // namespace

Label read_date(Text text, DateOrder order) {
    if (text.size() > kLongestDate || !std::ranges::any_of(text, is_digit) || is_network_address(text)) return {};
    std::optional<Parts> parts = Scanner(text).scan();
    if (!parts) return {};
    if (is_month_with_short_year(text, *parts)) {
        parts->numbers = {{{1, 1}, parts->numbers[0], {}}};
        parts->count = 2;
        order = DateOrder::automatic;
    }
    const bool only_time = parts->seconds && parts->count == 0 && parts->month == 0;
    Label label;
    label.offset = parts->offset;
    label.zone_meanings = parts->zone_meanings;
    label.range_seconds = parts->range_seconds;
    label.kind = only_time ? Kind::time_of_day : parts->zoned ? Kind::zoned_date : Kind::date;
    for (unsigned reading = 0; reading < kReadings; ++reading) {
        const std::optional<int> day = only_time ? 0 : day_of(*parts, reading, order, label.kind);
        if (!day) continue;
        label.readings |= 1U << reading;
        label.keys[reading] = {*day * kSecondsInDay + parts->seconds.value_or(0), parts->fraction};
    }
    return label.readings == 0 ? Label{} : label;
}

Label read_label(Text text, DateOrder order) {
    constexpr unsigned both = 1U << kWithPoint | 1U << kWithComma;
    if (const std::optional<Key> key = whole_number_key(text)) return {Kind::number, both, {*key, *key}};
    const Number number = read_number(text);
    if (const std::optional<Key> key = long_number_key(text, number)) return {Kind::number, both, {*key, *key}};
    // 03.04. is a date, and so is 03.04 if the user has spoken of dates.
    Label date = number.is_number() && order == DateOrder::automatic ? Label{} : read_date(text, order);
    if (date.is_time() || !number.is_number() || !std::isfinite(number.with_point)) return date;
    const unsigned readings =
        !number.settles_mark() ? both : 1U << (number.form == Number::Form::point ? kWithPoint : kWithComma);
    return {Kind::number, readings, {Key{number.with_point}, Key{number.with_comma}}};
}

}  // namespace orme::cli
