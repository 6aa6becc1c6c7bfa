#include "read/time/repeated_hour.hpp"

#include <cmath>

#include "common/calendar.hpp"
#include "read/roles/labelled_rows.hpp"

namespace orme::cli {
namespace {

// Rows may be this far out of order without meaning anything.
constexpr Nanos kJitter = 5 * kMinute;

std::optional<Nanos> time_of(const Key& key) {
    if (!(std::abs(key.major) * kSecond < static_cast<double>(kFarthestTime))) return std::nullopt;
    return static_cast<Nanos>(key.major) * kSecond + std::llround(key.minor * kSecond);
}

}  // namespace

ClockChanges::ClockChanges(const ReadOptions& options) {
    if (!options.zone.empty()) zone_ = Zone::named(options.zone);
}

bool ClockChanges::holds_for(const Label& label, int margin_hours) {
    std::array<Nanos, 2> hours{};  // with the day first, and with the month first
    for (unsigned reading = 0; reading < hours.size(); ++reading) {
        const bool possible = (label.readings >> reading & 1U) != 0;
        hours[reading] = floor_to(time_of(possible ? label.keys[reading] : label.key()).value_or(0), kHour);
    }
    if (std::pair(hours[0], hours[1]) == last_far_) return false;
    for (int step = -margin_hours; step <= margin_hours; ++step) {
        if (may_repeat(hours[0] + step * kHour) || (hours[1] != hours[0] && may_repeat(hours[1] + step * kHour)))
            return true;
    }
    if (margin_hours > 0) last_far_ = {hours[0], hours[1]};
    return false;
}

bool ClockChanges::may_repeat(Nanos hour) const {
    if (zone_) return zone_->repeats(hour + kHour - kSecond);
    const Nanos clock = (hour - floor_to(hour, kDay)) / kHour;
    if (clock < 1 || clock > 3) return false;
    const CalendarDay day = calendar_day(static_cast<int>(floor_to(hour, kDay) / kDay));
    return day.is_sunday && ((day.month == 10 && day.day > 24) || (day.month == 11 && day.day <= 7 && clock == 1) ||
                             (day.month == 4 && day.day <= 7 && clock == 2));
}

bool HourTracker::comes_again(const Position& own, Nanos time, Nanos hour) {
    if (own.known && own.hour == hour) {
        if (own.again || (!disordered_ && own.time - time >= 3 * kJitter)) return true;
        // Hourly rows do not step back: the same time just comes twice.
        if (own.time == time && own.gap >= kHour / 2 && !disordered_ && !has_duplicates_)
            return turned_on_duplicate_ = true;
    }
    if (!together_ || !all_.known || all_.hour != hour) return false;
    return all_.again ? time - all_.time <= 3 * kHour / 4 : !disordered_ && all_.time - time >= kHour / 2;
}

bool HourTracker::steps_back(const Position& from, const Position& to) {
    const Nanos fall = from.time - to.time;
    return from.known && fall > kJitter && fall < kDay && (from.hour != to.hour || from.again || !to.again);
}

bool HourTracker::see(Text series, Nanos time, bool may_repeat) {
    const Nanos hour = floor_to(time, kHour);
    if (backward_) time = -time;
    Position& own = series_[std::string(series)];
    const Position now{true, time, hour, own.known ? std::abs(time - own.time) : kHour,
                       may_repeat && comes_again(own, time, hour)};
    has_duplicates_ = has_duplicates_ || (own.known && own.time == time && own.again == now.again);
    disordered_ = disordered_ || steps_back(own, now) || (together_ && steps_back(all_, now));
    if (now.again && repeated_.insert(hour).second) {
        // Clocks go back once in a night.
        const auto first_of_night = repeated_.lower_bound(hour - kDay);
        disordered_ = disordered_ || std::distance(first_of_night, repeated_.lower_bound(hour + kDay)) > 1;
    }
    own = now;
    if (now.again || !all_.again || all_.hour != hour) all_ = now;
    return now.again;
}

RepeatedHours::RepeatedHours(Table& table, const ReadOptions& options, const Columns& columns, bool may_occur)
    : changes_(options), series_columns_(columns.series()) {
    if (table.is_stream()) {
        tracker_.emplace(false, true);
    } else if (may_occur) {
        scan(table, options, columns);
    }
}

// The simplest account of the rows wins, and that is one in which no hour repeats.
void RepeatedHours::scan(Table& table, const ReadOptions& options, const Columns& columns) {
    const std::array<HourTracker, 4> fresh = {{{false, true}, {true, true}, {false, false}, {true, false}}};
    std::array<HourTracker, 4> trackers = fresh;
    tracker_ = fresh[0];
    Omissions unused;
    LabelledRows rows(table, Pass::early, options, columns, unused);
    rows.each([&](const Record& record) {
        if (rows.moved()) move_to(read_label(rows.label(), options.dates));
        for (HourTracker& tracker : trackers) {
            if (time_) tracker.see(series_of(record), *time_, may_repeat_);
        }
        return true;
    });
    tracker_.reset();
    time_.reset();
    if (std::ranges::any_of(trackers, [](const HourTracker& t) { return t.is_sound() && t.repeated().empty(); }))
        return;
    const auto sound = std::ranges::find_if(trackers, &HourTracker::is_sound);
    if (sound == trackers.end()) return;
    tracker_ = fresh.at(static_cast<std::size_t>(sound - trackers.begin()));
    hours_ = sound->repeated();
}

void RepeatedHours::move_to(const Label& label) {
    time_ = tracker_ && changes_.is_near(label) ? time_of(label.key()) : std::nullopt;
    may_repeat_ = time_ && changes_.is_within(label);
}

Text RepeatedHours::series_of(const Record& record) {
    series_.clear();
    for (const Column column : series_columns_) series_.append(record.at(column)).push_back('\0');
    return series_;
}

bool RepeatedHours::track(const Record& record) {
    if (!tracker_ || !time_) return false;
    const bool again = tracker_->see(series_of(record), *time_, may_repeat_);
    const Nanos hour = floor_to(*time_, kHour);
    if (again) hours_.insert(hour);
    if (again && first_line_ == 0) first_line_ = record.line;
    return hours_.contains(hour) && again != tracker_->is_backward();
}

std::string RepeatedHours::note() const {
    if (first_line_ == 0) return "";
    return concat("an hour comes again from ", line_name(first_line_), ", in a night when clocks go back, so it was ",
                  "taken as another hour; if the times are not local, give --zone UTC");
}

void place_in_second_pass(Label& label) {
    constexpr double hour = 3600;
    for (Key& key : label.keys) {
        const double start = std::floor(key.major / hour) * hour;
        key = {start + hour - 1, 1 + (key.major - start) + key.minor};
    }
}

}  // namespace orme::cli
