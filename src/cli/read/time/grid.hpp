// Where the rounds of --every begin.
#pragma once

#include "base/binning/time.hpp"
#include "read/time/zone.hpp"

namespace orme::cli {

// Rounds of up to an hour are all as long. Longer ones follow the clock, so a day may have 25 hours. They are counted
// from 1970, and weeks from a Monday.
class Grid final : public binning::Grid {
public:
    Grid(const Zone& zone, Nanos every) : zone_(zone), every_(every) {}

    Nanos start_of(Nanos instant) const override {
        if (every_ <= kHour) {
            const Nanos odd_minutes = zone_.offset_at(instant) % kHour;  // as in India
            return floor_to(instant + odd_minutes, every_) - odd_minutes;
        }
        return std::min(instant, zone_.instant_of(local_start_of(instant), false));
    }

    Nanos after(Nanos start) const override {
        const Nanos next = every_ <= kHour ? start + every_ : zone_.instant_of(local_start_of(start) + every_, false);
        return next > start ? next : start + every_;
    }

private:
    Nanos local_start_of(Nanos instant) const {
        const Nanos origin = every_ % kWeek == 0 ? 4 * kDay : 0;
        return floor_to(instant + zone_.offset_at(instant) - origin, every_) + origin;
    }

    const Zone& zone_;
    Nanos every_;
};

}  // namespace orme::cli
