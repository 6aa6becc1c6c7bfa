// What a round's label stands for: a number, a date, a time, or only itself.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "common/text.hpp"
#include "read/cells/zone_names.hpp"
#include "read/options.hpp"

namespace orme::cli {

// Two doubles, as one cannot tell nanoseconds since 1970 apart. Longer numbers are told apart by their digits.
struct Key {
    double major = 0;
    double minor = 0;
    std::string digits = {};

    bool operator==(const Key&) const = default;
    bool operator<(const Key& other) const {
        return major != other.major   ? major < other.major
               : minor != other.minor ? minor < other.minor
                                      : digits < other.digits;
    }
};

// A label may have several readings. Those of a number are its decimal marks, and those of a date its field orders.
enum Reading : unsigned { kWithPoint = 0, kWithComma = 1, kDayFirst = 0, kMonthFirst = 1, kYearFirst = 2 };
constexpr unsigned kReadings = 3;
constexpr unsigned kAllReadings = (1U << kReadings) - 1;

struct Label {
    enum class Kind : std::uint8_t { text, number, date, zoned_date, day_of_year, time_of_day };
    Kind kind = Kind::text;
    unsigned readings = 0;              // a bit for each that is possible
    std::array<Key, kReadings> keys{};  // of a time: whole seconds from 1970, and their fraction
    int offset = 0;                     // of a date with a zone, in seconds
    // Where the offset is in doubt, for TimeSpelling to settle.
    std::span<const ZoneName> zone_meanings = {};  // if it came from a name that has several
    int range_seconds = 0;                         // the length of 10:00-11:00, if that is a range of hours

    // Under the first reading that is possible.
    const Key& key() const { return keys[readings == 0 ? 0 : std::countr_zero(readings)]; }
    bool is_time() const { return kind > Kind::number; }
};

Label read_date(Text text, DateOrder order = DateOrder::automatic);
Label read_label(Text text, DateOrder order = DateOrder::automatic);

}  // namespace orme::cli
