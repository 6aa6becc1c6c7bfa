#include "read/time/timestamps.hpp"

#include <cmath>

#include "common/calendar.hpp"
#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Kind = Label::Kind;

// Smaller numbers count from some start of their own. As a Unix time, this is in 1973.
constexpr double kEarliestUnixTime = 1e8;

// A spreadsheet counts days from 1900. These are in 1970, 1990 and 2064.
constexpr double kSerialDayOfUnixStart = 25'569;
constexpr double kEarliestSerialDay = 33'000;
constexpr double kLatestSerialDay = 60'000;

// 20250302, 2025030208 and so on.
Label date_in_digits(Text text) {
    const bool fits = text.size() >= 8 && text.size() <= 14 && text.size() % 2 == 0 &&
                      (text.starts_with("19") || text.starts_with("20")) && std::ranges::all_of(text, is_digit);
    return fits ? read_date(concat(text.substr(0, 8), "T", text.size() == 8 ? "00" : text.substr(8))) : Label{};
}

// Of "Time (ms)", "elapsed_s" or "millis".
std::optional<Nanos> time_unit_in(Text name) {
    while (!name.empty() && (name.back() == ')' || name.back() == ']')) name.remove_suffix(1);
    const Text last = name.substr(name.find_last_of(" _([/.") + 1);
    return last.size() == name.size() && name.size() < 3 ? std::nullopt : time_unit_named(last);
}

std::string offset_text(Nanos offset) {
    return offset == 0 ? "Z" : concat(offset < 0 ? "-" : "+", clock_text(std::abs(offset)).substr(0, 5));
}

}  // namespace

Timestamps::Timestamps(const Head& head, const ReadOptions& options, const Columns& columns, Plan& plan)
    : options_(options), plan_(plan), zone_(options.zone.empty() ? Zone() : Zone::named(options.zone)) {
    const Label& model = plan.order.model().label;
    if (columns.round.empty() || model.kind == Kind::text) {
        refuse_line(top_line(head), "--every needs a time for each row",
                    columns.round.empty() ? ""
                                          : concat(", but ", titles(head, columns.round), " has ",
                                                   quote(head.sample[0][columns.round[0]])),
                    options.order == Order::appearance ? "; drop --order appearance"
                                                       : "; name the column of times with --round");
    }
    if (model.kind == Kind::number) choose_for_numbers(head.names[columns.round[0]]);
    if (model.kind == Kind::zoned_date || (style_ == Style::local && !options.zone.empty())) style_ = Style::zoned;
    if (model.kind == Kind::time_of_day) style_ = Style::time_of_day;
    if (model.kind == Kind::day_of_year) style_ = Style::day_of_year;
    if (!is_absolute()) zone_ = Zone();
    if (model.kind == Kind::zoned_date && plan.has_one_offset) keep_offset(model.offset * kSecond);
    const bool two_digit_year = is_ambiguous() && (plan.order.readings() >> kYearFirst & 1U) != 0;
    if (two_digit_year || options.every > kDay || style_ != Style::local) require_certain_dates();
}

void Timestamps::choose_for_numbers(Text column_name) {
    const PlacedLabel& model = plan_.order.model();
    digits_are_date_ = !options_.time_unit && date_in_digits(model.text).is_time();
    if (digits_are_date_) return;
    const double size = std::abs(model.label.key().major);
    unit_ = options_.time_unit         ? options_.time_unit
            : size < kEarliestUnixTime ? time_unit_in(column_name)
                                       : std::nullopt;
    if (size >= kEarliestSerialDay && size <= kLatestSerialDay && unit_.value_or(kDay) == kDay) {
        if (unit_) return;  // days, in the local style
        refuse_line(model.line, quote(model.text),
                    " may be a spreadsheet's date; give --time-unit d if so, or else the unit, such as --time-unit s");
    }
    const double seconds = size * static_cast<double>(unit_.value_or(kSecond)) / kSecond;
    const bool day_count = options_.time_unit.value_or(0) > kSecond;
    style_ = seconds < kEarliestUnixTime || day_count || (unit_ && !options_.time_unit) ? Style::elapsed : Style::zoned;
    unit_is_guess_ = style_ == Style::elapsed && !unit_;
    if (unit_is_guess_) unit_ = kSecond;
}

void Timestamps::keep_offset(Nanos offset) {
    if (options_.zone.empty() && style_ == Style::zoned) zone_ = Zone(offset);
}

bool Timestamps::is_ambiguous() const {
    const Label& model = plan_.order.model().label;
    const unsigned readings = plan_.order.readings();
    const bool has_one_meaning =
        model.readings == kAllReadings && model.keys[0] == model.keys[1] && model.keys[0] == model.keys[2];
    return model.is_time() && !has_one_meaning && !std::has_single_bit(readings);
}

void Timestamps::require_certain_dates() const {
    if (!is_ambiguous()) return;
    const PlacedLabel& model = plan_.order.model();
    refuse_line(model.line, "no date shows which field of ", quote(model.text), " is the day and which the month; ",
                "give --dates dmy, --dates mdy or --dates ymd");
}

// Rows of one day are as far apart under either reading.
void Timestamps::check_readings_agree(const Label& label) const {
    const Label& model = plan_.order.model().label;
    const auto distance = [&](unsigned reading) { return label.keys[reading].major - model.keys[reading].major; };
    if (label.readings == 3U && distance(kDayFirst) != distance(kMonthFirst)) require_certain_dates();
}

Label Timestamps::admit(Text text, std::uint64_t line) {
    if (digits_are_date_) {
        Label date = date_in_digits(text);
        if (!date.is_time())
            refuse_row(line, quote(text),
                       " is no date, as the times above are; if they are Unix times, give --time-unit s");
        return date;
    }
    const bool was_ambiguous = is_ambiguous();
    plan_.order.restrict_to(plan_.decimal.mark());
    Label label = plan_.order.admit(text, line).label;
    if (was_ambiguous && !is_ambiguous() && last_) {
        refuse_line(line, "only ", quote(text),
                    " shows which field is the day; a stream needs --dates dmy or --dates mdy");
    }
    if (label.is_time()) check_readings_agree(label);
    return label;
}

Nanos Timestamps::number_as_time(const Key& key, std::uint64_t line) const {
    const Nanos unit = unit_.value_or(unix_unit(key.major));
    if (!(std::abs(key.major) * static_cast<double>(unit) < static_cast<double>(kFarthestTime))) {
        refuse_row(line, "the time ", key.major, " is more than 200 years from 1970; --time-unit names its unit");
    }
    if (unit_ == kDay && style_ != Style::elapsed) {
        // Its digits seldom give the second exactly.
        return zone_.instant_of(std::llround((key.major - kSerialDayOfUnixStart) * 86'400) * kSecond, false);
    }
    const double whole = std::floor(key.major);
    // A double holds a Unix time in seconds to a quarter of a microsecond.
    const double grain = style_ == Style::zoned && unit >= 1000 ? 1000 : 1;
    const double fraction = std::round((key.major - whole) * static_cast<double>(unit) / grain) * grain;
    const Nanos low_bits = key.digits.empty() ? static_cast<Nanos>(key.minor) : 0;
    return (static_cast<Nanos>(whole) + low_bits) * unit + static_cast<Nanos>(fraction);
}

Nanos Timestamps::instant_of(const Label& label, bool second, std::uint64_t line) {
    const Key& key = label.key();
    if (label.kind == Kind::number) return number_as_time(key, line);
    if (!(std::abs(key.major) * kSecond < static_cast<double>(kFarthestTime))) {
        refuse_row(line, "the time is more than 200 years from 1970, which is the limit for --every");
    }
    const Nanos time = static_cast<Nanos>(key.major) * kSecond + std::llround(key.minor * kSecond);
    const Nanos cycle = style_ == Style::time_of_day ? kDay : style_ == Style::day_of_year ? 366 * kDay : 0;
    if (cycle > 0 && last_ && *last_ - time > cycle / 2 && time % cycle + cycle - *last_ % cycle < cycle / 4 &&
        options_.order != Order::value) {
        refuse_line(line, "this time may be past ", cycle == kDay ? "midnight" : "the new year", "; --every needs the ",
                    "whole date for that, or give --order value to sort the times as they are");
    }
    last_ = time;
    if (label.kind != Kind::date) return time;
    if (second) zone_.add_repeated_hour(floor_to(time, kHour));
    return zone_.instant_of(time, second);
}

std::string Timestamps::label_of(Nanos instant) const {
    const Nanos offset = zone_.offset_at(instant);
    const Nanos local = instant + offset;
    std::string day = date_text(local);
    switch (style_) {
        case Style::elapsed:
            return concat(static_cast<double>(instant) / static_cast<double>(unit_.value_or(kSecond)));
        case Style::time_of_day:
            return elapsed_text(local);
        case Style::day_of_year:
            return concat(day.substr(5), " ", clock_text(local));
        case Style::zoned:
            return concat(day, "T", clock_text(local), offset_text(offset));
        default:
            // The fields keep their places, so the label is right under either reading.
            if (is_ambiguous()) day = concat(day.substr(8), "/", day.substr(5, 2), "/", day.substr(0, 4));
            return options_.every % kDay == 0 ? day : concat(day, " ", clock_text(local));
    }
}

std::string Timestamps::describe() const {
    if (digits_are_date_) return "dates in digits";
    if (plan_.order.model().label.is_time()) return plan_.order.describe();
    if (unit_ == kDay && style_ != Style::elapsed) return "a spreadsheet's dates";
    return style_ == Style::zoned ? "Unix times" : "elapsed time in units of " + duration_text(unit_.value_or(kSecond));
}

std::vector<std::string> Timestamps::notes() const {
    if (unit_is_guess_)
        return {"the times were taken as seconds; if they are not, give --time-unit, such as ms or min"};
    if (style_ == Style::zoned && options_.zone.empty() && options_.every > kHour && zone_.offset_at(0) == 0) {
        return {"the rounds are counted from midnight UTC; for local days give --zone, such as Europe/Berlin"};
    }
    return {};
}

}  // namespace orme::cli
