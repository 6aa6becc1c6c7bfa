// From each report's deviation to stretches of fault: a chain of two states, sound and faulty, for each source.
#pragma once

#include "review/constants.hpp"
#include "review/statistics.hpp"

namespace orme::review {

// The log odds of a fault after one more report: a cumulative sum, held within the cost of a switch.
inline double odds_after(double odds, double evidence) noexcept {
    return std::min(std::max(odds + evidence, -kSwitch), kSwitch);
}

// What a source's reports so far say of it.
struct Chain {
    double odds = -kSwitch;
    double last = kUnknown;  // its last value
    bool was_wrong = false;  // whether that value has been far off since it was first sent

    // Returns the report's evidence. Once a value has been wrong, repeating it proves nothing good: a dead inverter is
    // right all night.
    double take(double value, double deviations) noexcept {
        const bool stuck = was_wrong && value == last;
        const double evidence = (square(deviations) - square(stuck ? kEvenIfStuck : kEven)) / 4;
        was_wrong = stuck || std::abs(deviations) > kEven;
        last = value;
        const double bounded = std::min(std::max(evidence, stuck ? 0 : kLeastEvidence), kMostEvidence);
        odds = odds_after(odds, bounded);
        return bounded;
    }
};

}  // namespace orme::review
