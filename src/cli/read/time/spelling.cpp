#include "read/time/spelling.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/calendar.hpp"

namespace orme::cli {
namespace {

constexpr int kHourInSeconds = 3600;

// A real offset stays put while the time goes on, and changes only with the season. The end of a range moves with its
// start.
bool are_ranges(std::span<const Label> sample) {
    std::set<int> ends;
    std::set<int> lengths;
    for (const Label& label : sample) {
        if (label.range_seconds == 0) continue;
        ends.insert(-label.offset);
        lengths.insert(label.range_seconds);
    }
    const auto is_no_offset = [](int end) { return end > 12 * kHourInSeconds || end % (kHourInSeconds / 2) != 0; };
    if (ends.size() > 2 || std::ranges::any_of(ends, is_no_offset)) return true;
    return lengths.size() == 1 && (ends.size() > 1 || *lengths.begin() <= kHourInSeconds);
}

void change_offset(Label& label, int offset) {
    for (Key& key : label.keys) key.major += label.offset - offset;
    label.offset = offset;
}

}  // namespace

TimeSpelling::TimeSpelling(std::span<const Label> sample, const std::string& zone) : has_ranges_(are_ranges(sample)) {
    if (!zone.empty()) zone_ = Zone::named(zone);
}

// A logger may keep winter time all year, so the name is compared with both of the zone's offsets.
const ZoneName* TimeSpelling::meaning_in_zone(const Label& label) const {
    if (!zone_ || !(std::abs(label.key().major) * kSecond < static_cast<double>(kFarthestTime))) return nullptr;
    constexpr Nanos season = 91 * kDay;
    const Nanos time = static_cast<Nanos>(label.key().major) * kSecond;
    const auto [winter, summer] = std::minmax({zone_->offset_at(time - season), zone_->offset_at(time),
                                               zone_->offset_at(time + season), zone_->offset_at(time + 2 * season)});
    for (const ZoneName& meaning : label.zone_meanings) {
        if (meaning.minutes * kMinute == (meaning.is_summer_time ? summer : winter)) return &meaning;
    }
    return nullptr;
}

void TimeSpelling::settle_offset(Label& label) {
    if (label.range_seconds > 0) {
        if (!has_ranges_) return;
        change_offset(label, 0);
        if (label.kind == Label::Kind::zoned_date) label.kind = Label::Kind::date;
    } else if (const ZoneName* const meaning = meaning_in_zone(label)) {
        change_offset(label, meaning->minutes * 60);
    } else if (guessed_.empty()) {
        guessed_ = label.zone_meanings;
    }
}

std::string TimeSpelling::warning() const {
    if (guessed_.empty()) return "";
    std::string name(guessed_[0].name);
    for (char& letter : name) letter = static_cast<char>(letter - 'a' + 'A');
    std::string flags;
    for (const ZoneName& meaning : guessed_) flags += concat(flags.empty() ? "" : " or ", "--zone ", meaning.place);
    return concat(name, " names several zones, and was taken as UTC", guessed_[0].minutes < 0 ? "-" : "+",
                  clock_text(std::abs(guessed_[0].minutes) * kMinute).substr(0, 5), "; say which with ", flags);
}

}  // namespace orme::cli
