#include "read/time/zone.hpp"

#include <cmath>

#include "read/cells/labels.hpp"

namespace orme::cli {

Zone Zone::named(const std::string& name) {
    if (is_among(name, "utc z gmt")) return Zone();
    const bool is_offset = name.starts_with('+') || name.starts_with('-');
    const Label example = is_offset ? read_date("2000-01-01T00:00" + name) : Label{};
    if (example.kind == Label::Kind::zoned_date && std::abs(example.offset) * kSecond < kDay) {
        return Zone(example.offset * kSecond);
    }
    Zone zone;
    zone.rules_ = NamedZone::find(name);
    return zone;
}

Nanos Zone::offset_at(Nanos instant) const {
    if (rules_) return rules_->offset_at(instant);
    Nanos offset = offset_;
    for (const Nanos hour : repeated_hours_) offset -= instant + offset >= hour + kHour ? kHour : 0;
    return offset;
}

Nanos Zone::instant_of(Nanos local, bool second) const {
    if (rules_) {
        const auto [before, after] = rules_->offsets_for(local);
        return local - (second ? after : before);
    }
    Nanos offset = offset_;
    for (const Nanos hour : repeated_hours_) offset -= local >= hour + (second ? 0 : kHour) ? kHour : 0;
    return local - offset;
}

bool Zone::repeats(Nanos local) const { return rules_ && instant_of(local, false) != instant_of(local, true); }

void Zone::add_repeated_hour(Nanos local_start) {
    if (!rules_ && (repeated_hours_.empty() || repeated_hours_.back() < local_start)) {
        repeated_hours_.push_back(local_start);
    }
}

Nanos unix_unit(double time) {
    const double size = std::abs(time);
    return size < 1e11 ? kSecond : size < 1e14 ? 1'000'000 : size < 1e17 ? 1000 : 1;
}

}  // namespace orme::cli
