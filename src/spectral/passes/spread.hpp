// A centre and a scale from the order statistics of one list of values.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "base/select.hpp"
#include "kernels/strip.hpp"

namespace orme {

// A camp's spread leaves out its outer quarter, so that a few wild values do not hide it.
constexpr std::size_t camp_trim(std::size_t count) noexcept { return count / 8; }

// Which two distances from the median to read among `count` values, and the factors that turn each into the standard
// deviation of normal data. The inner one is the median distance,
// which stands until half the values are bad. The outer one is the furthest that a share epsilon cannot reach: it is
// steadier, but more liars than that can inflate it. At epsilon 0 it is the furthest of all, as it is.
struct ScaleRule {
    ScaleRule() = default;
    ScaleRule(std::size_t values, double epsilon) noexcept;

    std::size_t count = 0;
    Ranks ranks{};
    double inner_factor = 1;
    double outer_factor = 1;
};

// The rules that were lately needed, all at one epsilon.
class ScaleRules {
public:
    const ScaleRule& among(std::size_t count, double epsilon) noexcept {
        ScaleRule& rule = known_[count % known_.size()];
        if (rule.count != count) rule = ScaleRule(count, epsilon);
        return rule;
    }

private:
    std::array<ScaleRule, 64> known_{};
};

// The two classes below answer the same first questions about some values, of which there is at least one.

// A column that is already sorted. Each answer is a binary search.
template <class T>
class SortedSample {
public:
    SortedSample(const T* first, std::size_t pitch, std::size_t count) noexcept;

    std::size_t count() const noexcept { return count_; }
    double median() const noexcept { return median_; }
    // The distance from the median that has this rank, counted from 1.
    double distance(std::size_t rank) const noexcept;
    // The distance from the median to the nearest value that stands `tie` times or more; infinite if there is none.
    double distance_to_tie(std::size_t tie) const noexcept;
    // The sorted values, unless it is quickly plain that the middle half of them has no empty gap longer than this.
    std::optional<SortedSample> if_gap_over(double length) const noexcept;

    // The values that are left when any large minority beyond a gap is taken away, as Ranks describes. The
    // usual scale is NaN if there is none.
    SortedSample majority(const Ranks& ranks, double usual_scale) const noexcept;
    // The distance from the median of such a majority to the nearest gap over `length` that borders it; else infinite.
    double distance_to_gap(const SortedSample& majority, double length) const noexcept;
    // Whether the lower and the upper half lie further apart than this many times the spread of each.
    bool has_two_camps(double spreads) const noexcept;

private:
    T at(std::size_t place) const noexcept { return first_[place * pitch_]; }

    const T* first_;
    std::size_t pitch_;
    std::size_t count_;
    T median_;
};

// Values in any order. Selection beats the sorting network when a column is long and alone.
class UnsortedSample {
public:
    // `scratch` has room for all the values, and may be shared with other samples.
    UnsortedSample(std::span<const double> values, double* scratch) noexcept;

    std::size_t count() const noexcept { return values_.size(); }
    double median() const noexcept { return median_; }
    double distance(std::size_t rank) const noexcept { return select(rank - 1, rank - 1, true).high; }
    // `tie` is over a quarter of the count.
    double distance_to_tie(std::size_t tie) const noexcept;
    // The result lies in the scratch space.
    std::optional<SortedSample<double>> if_gap_over(double length) const noexcept;

private:
    Neighbours select(std::size_t low, std::size_t high, bool of_distances) const noexcept;
    bool may_tie(std::size_t tie) const noexcept;
    bool may_have_gap(double signed_length) const noexcept;

    std::span<const double> values_;
    double* scratch_;
    double median_ = 0;
};

}  // namespace orme
