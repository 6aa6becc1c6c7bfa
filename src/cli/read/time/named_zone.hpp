// A zone of the system's time zone database.
#pragma once

#include <memory>
#include <string>

#include "common/duration.hpp"

namespace orme::cli {

class NamedZone {
public:
    // Refuses a name that the system does not know.
    static std::shared_ptr<const NamedZone> find(const std::string& name);
    virtual ~NamedZone() = default;

    virtual Nanos offset_at(Nanos instant) const = 0;
    // The offsets at the first and the second time that clocks show this. They differ only in a repeated hour.
    virtual std::pair<Nanos, Nanos> offsets_for(Nanos local) const = 0;
};

}  // namespace orme::cli
