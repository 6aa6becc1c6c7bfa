// Between instants and what the clocks show. Both are counted from 1970.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "read/time/named_zone.hpp"

namespace orme::cli {

class Zone {
public:
    explicit Zone(Nanos offset = 0) : offset_(offset) {}
    // UTC, +02:00 or Europe/Berlin.
    static Zone named(const std::string& name);

    Nanos offset_at(Nanos instant) const;
    // `second` chooses between the two passes through a repeated hour.
    Nanos instant_of(Nanos local, bool second) const;
    // Whether the system's rules repeat this time.
    bool repeats(Nanos local) const;

    // Where no zone is given, the rows themselves show an hour that came twice. It must be the latest so far.
    void add_repeated_hour(Nanos local_start);
    const std::vector<Nanos>& repeated_hours() const { return repeated_hours_; }

private:
    Nanos offset_;
    std::shared_ptr<const NamedZone> rules_;
    std::vector<Nanos> repeated_hours_;
};

// The unit of a Unix time of this size: from seconds to nanoseconds, each good for the years 1973 to 5138.
Nanos unix_unit(double time);

}  // namespace orme::cli
