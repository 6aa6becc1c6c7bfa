// What is wrong with some readings, and how that is said.
#pragma once

#include <cstdint>
#include <string>

#include "review/diagnosis/series.hpp"
#include "review/statistics.hpp"

namespace orme::review {

// Saved state holds these numbers.
enum class FaultKind : std::uint8_t { offset, drift, gain, noisy, spikes, stuck, together, lag, unclear };

// Why a fault is unclear.
enum class Doubt : std::uint8_t { few_reports, looks_sound, mixed, too_large };

// Sizes are in the data's unit.
struct Fault {
    FaultKind kind = FaultKind::unclear;
    Doubt doubt = Doubt::few_reports;
    bool uneven = false;  // offset: the gap varies much. spikes: they go both ways.
    // offset, gain, stuck: the mean gap. drift: the last gap. spikes: the median spike. The other kinds: the standard
    // deviation or root mean square of the gaps.
    double size = kUnknown;
    // drift: the change in a round. gain: the factor. noisy: the noise over the typical source's. spikes: their share
    // of the reports, if that is to be said. together: the correlation with the rest of the group. lag: the rounds.
    double rate = kUnknown;
    // stuck, and spikes that all go to one value: that value. gain: what is added after the factor.
    double value = kUnknown;
};

struct Finding {
    Fault fault;
    Stretch stretch;  // the readings at fault
};

// One word, such as "offset".
const char* name_of(FaultKind kind) noexcept;
// For example, "reads 2.1 high". `where`, such as " since round 40", is put in its place in the sentence. `noun` is
// what a share of spikes is of.
std::string in_words(const Fault& fault, const std::string& where = "", const char* noun = "reports");

}  // namespace orme::review
