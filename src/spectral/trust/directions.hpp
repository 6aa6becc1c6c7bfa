// The directions in which a window's weighted covariance is largest, by Lanczos iteration over the sources.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spectral/history/window.hpp"
#include "spectral/trust/tridiagonal.hpp"

namespace orme {

// The covariance of a window's rows, each scaled by its factor and counted by its weight.
struct Covariance {
    Window& window;
    std::span<const double> factors;  // empty if all are 1
    std::span<const double> weights;
};

// An upper quantile (Tracy-Widom) of the top eigenvalue of unit noise, where the weights sum to `mass`, a column holds
// values of that much weight, and a row holds that many values.
double noise_edge(double mass, double column_mass, double row_count) noexcept;

// A vector over a window's rows that leans toward whatever its newest round holds. It comes from the data alone, so
// the order of the sources cannot matter, and neither can the form in which a round is stored.
class StartVector {
public:
    // `round` is a window of that round alone.
    void aim(Window& round, Team team);
    // Rows past its end are 0.
    std::span<const double> values() const noexcept { return values_; }

private:
    std::vector<double> loudness_;
    std::vector<double> values_;
};

// The limit on an entry of a warm start, which sums a few projections in units of their deviation.
constexpr double kMostWarm = 1e9;

class TopDirections {
public:
    // Finds up to `most` directions whose variance exceeds the threshold, and returns how many. The search starts from
    // the start vector and from `warm`, which it leaves as the best start for the next like search. It is `stale` if
    // rounds have passed with no search.
    std::size_t find(const Covariance& covariance, double threshold, std::size_t most, const StartVector& start_vector,
                     std::span<double> warm, Team team, bool stale = false);

    // After a search with a warm start that found none: how far the top direction surely is below the threshold.
    double headroom(double threshold) const noexcept;
    // Of the largest first, until the next search.
    double variance(std::size_t direction) const noexcept { return ritz_.value(direction); }
    // Every row's centred projection.
    std::span<double> projections(std::size_t direction) noexcept { return {&projections_[direction * size_], size_}; }

private:
    bool start(const Covariance& covariance, const StartVector& start_vector, std::span<const double> warm);
    void extend(const Covariance& covariance, Team team);
    bool settled(double threshold, std::size_t most) const noexcept;
    void look_ahead(std::span<double> warm) const noexcept;
    std::size_t read_out(double threshold, std::size_t most, std::span<double> warm);
    void add_start(std::span<const double> projections, double amount);

    std::size_t size_ = 0;
    std::vector<double> shares_;
    std::vector<double> roots_;
    std::vector<double> basis_;   // a row for each step, and the next
    std::vector<double> images_;  // each step's product before weighting, from which even weightless rows are projected
    std::vector<double> work_;
    std::vector<double> projections_;
    Tridiagonal ritz_;
};

}  // namespace orme
