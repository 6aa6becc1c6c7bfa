// What health knows of one coordinate, and of one source on it. Sizes are in the model's unit.
#pragma once

#include <cstdint>
#include <vector>

#include "review/chain.hpp"
#include "review/diagnosis/fault.hpp"

namespace orme::review {

// A watch's noise is held within this factor of the typical source's.
constexpr double kMostNoise = 1e6;

// What the last fit found of a coordinate.
struct Model {
    std::vector<double> levels;   // rising, from the lowest seen to the highest; empty before the first fit
    std::vector<double> spreads;  // usual at those levels
    double unit = 1;
    double pivot = 0;
    double step = 0;
    double floor = kLeastSpread;
    double repeat_chance = 0.5;
};

struct Watch {
    // From the last fit.
    double offset = 0;
    double gain = 0;
    double noise = 1;
    double spike_share = 0;
    bool lasting = false;  // whether it is faulty for a trait that the fit found

    Chain chain;
    bool in_episode = false;
    double recovery = 0;         // the log odds that a lasting fault has been mended
    std::uint64_t since = 0;     // the first round of the fault, or of the evidence that may become one
    std::uint64_t last_off = 0;  // the last round that spoke for it
    Fault fault;                 // as it was raised
    double size = 0;             // likewise: its mean gap, in the data's unit

    bool faulty() const noexcept { return in_episode || lasting; }
    void forget_traits() noexcept {
        offset = gain = spike_share = recovery = 0;
        noise = 1;
        lasting = false;
    }
};

}  // namespace orme::review
