// The order statistics of the reference.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace reference {

inline std::size_t share_of(double share, std::size_t count) {
    return static_cast<std::size_t>(std::ceil(share * static_cast<double>(count) - 1e-9));
}

// The distance from its mean within which a normal value lies with this chance, by Newton's method.
inline double normal_reach(double chance) {
    double x = 0;
    for (int step = 0; step < 20; ++step)
        x += (chance - std::erf(x / std::numbers::sqrt2)) * std::sqrt(std::numbers::pi / 2) * std::exp(x * x / 2);
    return x;
}

struct Sample {
    std::vector<double> values;  // rising

    template <class Range>
    explicit Sample(const Range& range) : values(range.begin(), range.end()) {
        std::sort(values.begin(), values.end());
    }
    std::size_t size() const { return values.size(); }
    std::size_t half() const { return size() / 2 + 1; }
    double median() const { return (values[(size() - 1) / 2] + values[size() / 2]) / 2; }
    // Of the distances from the median, the one with this rank, counted from 1.
    double distance(std::size_t rank) const {
        std::vector<double> distances = values;
        for (double& value : distances) value = std::abs(value - median());
        return Sample(distances).values[rank - 1];
    }
    // The ends of the shortest interval that holds a majority.
    std::pair<double, double> shortest_half() const {
        std::size_t best = 0;
        for (std::size_t i = 0; i + half() <= size(); ++i) {
            if (values[i + half() - 1] - values[i] < values[best + half() - 1] - values[best]) best = i;
        }
        return {values[best], values[best + half() - 1]};
    }

    // Two estimates of the standard deviation of normal values.
    double scale_at(std::size_t rank) const {
        return distance(rank) / normal_reach((static_cast<double>(rank) - 0.5) / static_cast<double>(size()));
    }
    double inner_scale() const { return scale_at(half()); }
    double outer_scale(double epsilon) const {
        return scale_at(std::max(half(), size() - share_of(2 * epsilon, size())));
    }

    // Whether a third of the values are equal, and lie in the half nearest the median.
    bool is_tied() const {
        return std::ranges::any_of(values, [&](double value) {
            const auto equal = static_cast<std::size_t>(std::ranges::count(values, value));
            return equal >= 2 && 3 * equal >= size() && std::abs(value - median()) <= distance(half());
        });
    }
};

}  // namespace reference
