// Huber's mean of the reports, as each report's share in it. It works from their inner products alone.
#pragma once

#include <span>
#include <vector>

#include "diverse/triangle.hpp"

namespace orme::diverse {

// For each report, the squared radius of the least ball about it that holds more than half of them.
void squared_majority_distances(InnerProducts products, std::vector<double>& scratch, std::vector<double>& out);

class ClippedMean {
public:
    // Drops the reports that are absurdly far. The products must outlive the calls below.
    void start(InnerProducts products);
    // Takes some steps, from where the last call ended. The radius is such that reports of total weight `epsilon` times
    // their number are clipped. No weight is 0.
    void fit(std::span<const double> weights, double epsilon);

    std::size_t dropped() const noexcept { return dropped_; }
    // They sum to 1.
    std::span<const double> shares() const noexcept { return shares_; }
    // From 1 for a report that is at most clipped, to 0 for one that is too far to count.
    std::span<const double> nearness() const noexcept { return nearness_; }
    // Of the angle between two reports, as seen from the mean.
    double cosine(std::size_t i, std::size_t j) const noexcept;

private:
    double radius(std::span<const double> weights, double epsilon);
    void measure_distances(double least_resolved);

    InnerProducts products_;
    std::size_t dropped_ = 0;
    std::vector<char> kept_;
    std::vector<double> shares_;
    std::vector<double> nearness_;
    std::vector<double> distances_;
    std::vector<double> with_mean_;  // each report's inner product with the mean
    double mean_square_ = 0;
    std::vector<double> inverse_distances_;
    std::vector<std::size_t> order_;
    std::vector<double> scratch_;
};

}  // namespace orme::diverse
