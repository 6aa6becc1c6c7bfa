// Calendar arithmetic. Days are counted from 1 January 1970.
#pragma once

#include <optional>
#include <string>

#include "common/duration.hpp"

namespace orme::cli {

struct CalendarDay {
    int year = 0;
    int month = 0;
    int day = 0;
    bool is_sunday = false;
};

// Each gives nothing for a day that does not exist.
std::optional<int> day_of_date(int year, int month, int day);
// As in ISO 8601: Monday is 1, and week 1 holds 4 January.
std::optional<int> day_of_week_date(int year, int week, int weekday);
std::optional<int> day_of_ordinal_date(int year, int ordinal);
CalendarDay calendar_day(int days);

// 2025-03-02
std::string date_text(Nanos time);
// 08:10:00, with a fraction only if there is one.
std::string clock_text(Nanos time);
// Likewise, but the hours go on past 24.
std::string elapsed_text(Nanos time);
// ".25" for a quarter of a second, and nothing for none.
std::string fraction_text(Nanos time);

}  // namespace orme::cli
