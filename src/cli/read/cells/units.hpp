// Units, as far as telling which differ only by a prefix.
#pragma once

#include <string>

#include "common/text.hpp"

namespace orme::cli {

struct Unit {
    std::string base;  // one spelling for each: "W" of kW, "°C" of degC
    int tens = 0;      // the prefix, as a power of ten
    int twos = 0;      // and of two, as in KiB
    bool known = false;

    bool operator==(const Unit&) const = default;
};

// Any text is a unit. One that is not known has no prefix.
Unit read_unit(Text text);
// Between two units of one base. It moves the decimal point, so 1.1 kW is exactly 1100 W.
double converted(double value, const Unit& from, const Unit& to);

// The "%" of "44%" or the "kg" of "3 kg". Empty if the cell is no number with a known unit.
std::string unit_of(Text cell);
// The "°C" of "Temp (°C)" or "Temp [°C]". Empty if it is not a known unit.
Text unit_in_name(Text name);

}  // namespace orme::cli
