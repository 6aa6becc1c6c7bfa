#include "common/calendar.hpp"

#include <date/date.h>
#include <date/iso_week.h>

namespace orme::cli {
namespace {

int days_of(date::sys_days day) { return day.time_since_epoch().count(); }

std::string padded(Nanos number, std::size_t width) {
    const std::string digits = concat(number);
    return std::string(width - std::min(width, digits.size()), '0') + digits;
}

}  // namespace

std::optional<int> day_of_date(int year, int month, int day) {
    if (month > 12 || day > 31) return std::nullopt;
    const date::year_month_day date = date::year(year) / month / day;
    return date.ok() ? std::optional(days_of(date)) : std::nullopt;
}

std::optional<int> day_of_week_date(int year, int week, int weekday) {
    if (week > 53 || weekday < 1 || weekday > 7) return std::nullopt;
    const iso_week::year_weeknum_weekday date(iso_week::year(year), iso_week::weeknum(static_cast<unsigned>(week)),
                                              iso_week::weekday(static_cast<unsigned>(weekday)));
    return date.ok() ? std::optional(days_of(date)) : std::nullopt;
}

std::optional<int> day_of_ordinal_date(int year, int ordinal) {
    if (ordinal < 1 || ordinal > (date::year(year).is_leap() ? 366 : 365)) return std::nullopt;
    return days_of(date::year(year) / 1 / 1) + ordinal - 1;
}

CalendarDay calendar_day(int days) {
    const date::sys_days day{date::days(days)};
    const date::year_month_day date(day);
    return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
            static_cast<int>(static_cast<unsigned>(date.day())), date::weekday(day) == date::Sunday};
}

std::string date_text(Nanos time) {
    const CalendarDay day = calendar_day(static_cast<int>(floor_to(time, kDay) / kDay));
    return concat(padded(day.year, 4), "-", padded(day.month, 2), "-", padded(day.day, 2));
}

std::string clock_text(Nanos time) {
    const Nanos in_day = time - floor_to(time, kDay);
    return concat(padded(in_day / kHour, 2), ":", padded(in_day / kMinute % 60, 2), ":",
                  padded(in_day / kSecond % 60, 2), fraction_text(time));
}

std::string elapsed_text(Nanos time) {
    return time < kDay ? clock_text(time) : concat(time / kHour, clock_text(time).substr(2));
}

std::string fraction_text(Nanos time) {
    const Nanos fraction = time - floor_to(time, kSecond);
    if (fraction == 0) return "";
    std::string digits = padded(fraction, 9);
    return "." + digits.erase(digits.find_last_not_of('0') + 1);
}

}  // namespace orme::cli
