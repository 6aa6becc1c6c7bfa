// What the report remembers of a run. Rounds are merged into ever wider bins, so memory stays flat.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "estimate/estimator.hpp"
#include "library/review.hpp"

namespace orme::cli {

// The mean of the finite numbers that it is given; NaN if there were none.
class Average {
public:
    void add(double value, double count = 1);
    void add(const Average& other) { add(other.mean_, other.count_); }
    double value() const;

private:
    double mean_ = 0;
    double count_ = 0;
};

struct Point {
    Average estimate;
    Average error;
    Average mean;
    Average median;
};

// Each bin holds `stride` rounds, but the last may hold fewer.
template <class Cell>
struct Bins {
    struct Bin {
        std::string label;  // of its first round
        std::vector<Cell> cells;
    };
    std::vector<Bin> bins;
    std::uint64_t stride = 1;
};

// The estimates of the first few columns, with the plain mean and the median.
class Timeline {
public:
    static constexpr std::size_t kMostCharts = 12;

    explicit Timeline(std::span<const ValueColumn> all_columns);
    // If the rounds have no order, they are taken by rising estimate.
    explicit Timeline(const Review& review);
    // `values` has a row for each report, as long as the estimate.
    void add(const std::string& label, std::span<const double> values, std::span<const double> estimate,
             std::span<const double> error);

    const std::vector<ValueColumn>& columns() const { return columns_; }
    std::size_t columns_left_out() const { return columns_left_out_; }
    bool is_sorted_by_estimate() const { return sorted_by_estimate_; }
    // Where the plain mean lay farthest from the estimate.
    struct Gap {
        double size = 0;
        std::string round;
    };
    const Gap& largest_gap(std::size_t column) const { return largest_gaps_[column]; }
    // A cell for each column.
    const Bins<Point>& points() const { return points_; }

private:
    std::vector<ValueColumn> columns_;
    std::size_t columns_left_out_;
    std::vector<Gap> largest_gaps_;
    bool sorted_by_estimate_ = false;
    std::uint64_t rounds_ = 0;
    Bins<Point> points_;
    std::vector<double> scratch_;
};

// Sources are known by the estimator's index.
class TrustTimeline {
public:
    // To be called after the push.
    void add(const Round& round, const Estimator& estimator);

    // A cell for each source known by then: its mean trust in the rounds in which it reported or was distrusted.
    const Bins<Average>& trust() const { return trust_; }
    const std::string& name(std::size_t source) const { return names_[source]; }
    // By trust at the end. Of those that end with full trust, the ones that lost it for longest come first.
    std::vector<std::size_t> least_trusted_first() const;

private:
    std::uint64_t rounds_ = 0;
    Bins<Average> trust_;
    std::vector<std::string> names_;
    std::vector<double> latest_;
    std::vector<std::uint64_t> rounds_distrusted_;
};

}  // namespace orme::cli
