// Least-squares fits of a source's gaps. A reading weighs by the inverse square of its round's spread.
#pragma once

#include "diagnose/series.hpp"

namespace orme::cli::diagnose {

// gap = base + slope * x, where each fit says what x is.
struct Fit {
    std::size_t onset = 0;  // the reading at which a step or a ramp begins
    double base = 0;
    double slope = 0;
    double explained = 0;  // the weighted sum of squares that x explains
    double residual = 0;   // and the one that is left
};

// x is 0.
Fit fit_constant(Series series);
// x is 0 before the best onset, and 1 from it on.
Fit fit_step(Series series);
// x is 0 up to the best onset, and then the rounds since.
Fit fit_ramp(Series series);
// x is the estimate less the first one, over `spread`.
Fit fit_gain(Series series, double spread);

}  // namespace orme::cli::diagnose
