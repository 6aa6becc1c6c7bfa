// The short names of time zones, such as CET. Some have several meanings.
#pragma once

#include <span>

#include "common/text.hpp"

namespace orme::cli {

struct ZoneName {
    Text name;
    int minutes = 0;  // ahead of UTC
    bool is_summer_time = false;
    Text place = {};  // a zone that uses it, if the name has several meanings
};

// The most common meaning comes first. Empty if the name is unknown.
std::span<const ZoneName> meanings_of_zone_name(Text name);

}  // namespace orme::cli
