// How alike each pair of a round's reports is, in two ways.
//
// The cosine is that of the angle between them, as seen from the mean. Liars can make it small, by each adding noise of
// its own. But such noise is at right angles to all other reports, so it leaves a report's profile unchanged but for
// its scale. A profile is a report's cosine with each third report, less that third report's median cosine.
#pragma once

#include <vector>

#include "diverse/clipped_mean.hpp"
#include "diverse/pair_memory.hpp"
#include "kernels/aligned.hpp"

namespace orme::diverse {

class RoundLikeness {
public:
    void measure(const ClippedMean& mean, std::size_t rows);
    // Of two different reports.
    Likeness of(const ClippedMean& mean, std::size_t i, std::size_t j) const noexcept;

private:
    std::size_t pitch_ = 0;
    Aligned<double> profiles_;      // a row for each report, with 0 for itself
    std::vector<double> products_;  // the triangle of their inner products
    std::vector<double> medians_;
    std::vector<double> scratch_;
};

}  // namespace orme::diverse
