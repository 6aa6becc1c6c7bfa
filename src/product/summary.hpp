// Statistics of one coordinate in one round, which need no memory.
#pragma once

#include <cstddef>
#include <span>

namespace orme::product {

// `weights` below has an entry for each value, or is empty if all count equally.

// The number of equal weights that would average as well as these.
double effective_count(std::span<const double> weights, std::size_t count) noexcept;

struct Average {
    double mean;
    double standard_error;  // NaN for a single value
};
// Of at least one finite value. Nothing overflows.
Average average(std::span<const double> values, std::span<const double> weights) noexcept;

// The standard error of a share of ones. It is never 0, since no run of zeros proves that the rate is.
double share_error(double share, double effective) noexcept;

struct Location {
    double centre;
    double least;
    double most;

    // Sound values lie on both sides of their mean, and this also stops an overflow.
    double within(double estimate) const noexcept {
        return estimate < least ? least : estimate > most ? most : estimate;
    }
};
// The mean after the lowest and the highest `share` of the values are pulled in to the rest; from 1/2 up, the median.
// Reorders the values, of which there is at least one.
Location locate(std::span<double> values, double share) noexcept;

// The standard error of a robust estimate that lies `gap` from a plain one whose own is `plain_error`. On clean data
// the gap is nearly independent of the plain estimate's error, so this is the width at which 1.96 of it covers 95%.
// Only as much of the gap counts as chance could explain, given `more_noise` (a standard deviation) and `coarseness`:
// the rest is the liars' pull on the plain estimate.
double robust_error(double plain_error, double gap, double more_noise, double coarseness) noexcept;

}  // namespace orme::product
