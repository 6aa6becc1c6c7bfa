#include "common/duration.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace orme::cli {
namespace {

struct TimeUnit {
    Text names;  // the first is for printing
    Nanos length;
};
constexpr std::array<TimeUnit, 8> kUnits = {{{"w wk week weeks", kWeek},
                                             {"d day days", kDay},
                                             {"h hr hrs hour hours", kHour},
                                             {"m min mins minute minutes", kMinute},
                                             {"s sec secs second seconds", kSecond},
                                             {"ms msec millis millisecond milliseconds", 1'000'000},
                                             {"us \u00B5s \u03BCs micros microsecond microseconds", 1000},
                                             {"ns nanos nanosecond nanoseconds", 1}}};

}  // namespace

std::optional<Nanos> time_unit_named(Text name) {
    if (name == "M") return std::nullopt;  // it may mean months
    const auto unit = std::ranges::find_if(kUnits, [&](const TimeUnit& u) { return is_among(name, u.names); });
    return unit == kUnits.end() ? std::nullopt : std::optional(unit->length);
}

std::optional<Nanos> read_duration(Text text) {
    if (text == "0") return 0;
    Nanos total = 0;
    do {
        double count = 0;
        const char* const last = text.data() + text.size();
        const auto [end, error] = std::from_chars(text.data(), last, count, std::chars_format::fixed);
        const char* const next = std::find_if(end, last, is_digit);
        const std::optional<Nanos> unit = time_unit_named(trimmed({end, next}));
        if (error != std::errc() || !unit || !(count >= 0)) return std::nullopt;
        const double length = count * static_cast<double>(*unit);
        if (length > static_cast<double>(kLongestDuration - total)) return std::nullopt;
        total += std::llround(length);
        text = {next, last};
    } while (!text.empty());
    return total;
}

std::string duration_text(Nanos duration) {
    if (duration == 0) return "0s";
    const auto unit = std::ranges::find_if(kUnits, [&](const TimeUnit& u) { return duration % u.length == 0; });
    return concat(duration / unit->length, unit->names.substr(0, unit->names.find(' ')));
}

Nanos usual_duration_from(double seconds) {
    constexpr double jitter = 1.05;
    constexpr std::array usual = {kSecond / 1000, kSecond / 100, kSecond / 10, kSecond,   2 * kSecond, 5 * kSecond,
                                  10 * kSecond,   15 * kSecond,  30 * kSecond, kMinute,   2 * kMinute, 5 * kMinute,
                                  10 * kMinute,   15 * kMinute,  20 * kMinute, kHour / 2, kHour,       2 * kHour,
                                  3 * kHour,      6 * kHour,     12 * kHour,   kDay,      2 * kDay,    kWeek};
    const auto fits = [&](Nanos length) { return static_cast<double>(length) * jitter >= seconds * kSecond; };
    const auto found = std::ranges::find_if(usual, fits);
    return found == usual.end() ? 4 * kWeek : *found;
}

}  // namespace orme::cli
