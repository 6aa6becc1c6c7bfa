// Settles what a time cannot show by itself: which zone CST is, and whether 10:00-11:00 ends with an offset.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "read/cells/labels.hpp"
#include "read/time/zone.hpp"

namespace orme::cli {

class TimeSpelling {
public:
    TimeSpelling() = default;
    // From the first labels of the table, and from --zone, which may be empty.
    TimeSpelling(std::span<const Label> sample, const std::string& zone);

    // A range of hours becomes its start, and a zone's name gets the meaning that it has in --zone.
    void settle(Label& label) {
        if (label.range_seconds > 0 || !label.zone_meanings.empty()) settle_offset(label);
    }
    // Empty unless a zone's name was given its most common meaning for want of a better one.
    std::string warning() const;

private:
    void settle_offset(Label& label);
    const ZoneName* meaning_in_zone(const Label& label) const;

    bool has_ranges_ = false;
    std::optional<Zone> zone_;
    std::span<const ZoneName> guessed_;
};

}  // namespace orme::cli
