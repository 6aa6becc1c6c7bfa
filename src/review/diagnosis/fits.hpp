// Least-squares fits of a source's gaps. A reading weighs by the inverse square of its round's spread.
#pragma once

#include "review/diagnosis/series.hpp"

namespace orme::review {

// A fit is real if it explains this many times the residual variance: four standard errors, squared.
constexpr double kSignificant = 16;

// gap = base + slope * x, where each fit says what x is.
struct Line {
    std::size_t onset = 0;  // the reading at which a step or a ramp begins
    double base = 0;
    double slope = 0;
    double explained = 0;  // the weighted sum of squares that x explains
    double residual = 0;   // and the one that is left
};

// x is 0.
Line fit_constant(Series series);
// x is 0 before the best onset, and 1 from it on.
Line fit_step(Series series);
// x is 0 up to the best onset, and then the rounds since.
Line fit_ramp(Series series);
// x is the estimate less the first one, over `spread`.
Line fit_gain(Series series, double spread);

// Whether a gain's fit is significant, and rests on a level that moves. One that does not still wavers with the other
// sources' noise, which says nothing of a gain.
bool shows_gain(const Line& gain, Series series, const Baseline& baseline);
// The variance that a fit leaves in each reading. It is never taken as less than a sound source's.
double left_by(const Line& fit, Series series, const Baseline& baseline);

}  // namespace orme::review
