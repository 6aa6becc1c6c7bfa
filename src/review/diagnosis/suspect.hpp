// Why one source is a suspect on one coordinate.
#pragma once

#include "review/diagnosis/fault.hpp"
#include "review/diagnosis/lag.hpp"

namespace orme::review {

struct Diagnosis {
    Fault fault;
    Stretch stretch;           // of the readings at fault
    std::size_t episodes = 0;  // if the fault is one that came and went, how often
};

// `series` is the source's readings.
Diagnosis diagnose(const SourceFit& source, Series series, const Readings& readings, Lag lag);

}  // namespace orme::review
