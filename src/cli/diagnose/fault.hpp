// What is wrong with a source, and how that is said.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "diagnose/series.hpp"
#include "diagnose/statistics.hpp"

namespace orme::cli::diagnose {

enum class FaultKind { offset, drift, gain, noisy, spikes, stuck, together, unclear };

// Why a fault is unclear.
enum class Doubt { few_reports, looks_sound, mixed, too_large };

// Sizes are in the column's unit.
struct Fault {
    FaultKind kind = FaultKind::unclear;
    Doubt doubt = Doubt::few_reports;
    // offset: the mean gap. drift: the last gap. gain: what is added after the factor. spikes: the median spike.
    // noisy, together, unclear: the standard deviation or root mean square of the gaps.
    double size = kUnknown;
    // drift: the change in a round. gain: the factor. noisy: the noise over the typical source's. spikes: their share
    // of the reports. together: the correlation with the rest of the group.
    double rate = kUnknown;
    // stuck, and spikes that all go to one value: that value.
    double value = kUnknown;
    bool uneven = false;  // offset: the gap varies much. spikes: they go both ways.
    // The first and the last round at fault, unless that is the source's first or last.
    std::optional<std::string> since;
    std::optional<std::string> until;
    bool approximate = false;          // those two come from a sample of the rounds
    bool across_columns = false;       // measured in all columns together
    std::string column;                // empty if there is one, or the fault was measured across them
    std::size_t other_columns = 0;     // in which it is far off in the same rounds
    std::size_t examined_columns = 0;  // 0 if all were
    // together: the size of the group, and the first few of its other members.
    std::size_t group_size = 0;
    std::vector<std::string> partners;
};

struct Finding {
    Fault fault;      // with no rounds, column or group yet
    Stretch stretch;  // the readings at fault
};

// One word, as in the trust file.
Text name_of(FaultKind kind);
// For example, "reads 2.1 high since round 40".
std::string in_words(const Fault& fault);
// To `digits` significant digits, but with no exponent in everyday sizes.
std::string rounded(double value, int digits = 2);

}  // namespace orme::cli::diagnose
