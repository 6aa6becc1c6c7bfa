// Method `diverse` as docs/diverse.md states it: on the reports themselves, in doubles, and remembering every pair.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "support/client.hpp"

namespace support {

class DiverseReference {
public:
    explicit DiverseReference(double epsilon) : epsilon_(epsilon) {}

    double trust(const std::string& name) const { return trust_.contains(name) ? trust_.at(name) : 1; }

    // There are at least three reports, and each coordinate has at least three values.
    Values push(const Table& table, const Names& names) {
        const std::size_t n = table.rows;
        fill_gaps(table);

        // 1. Drop the absurdly far, and find the clipped mean under the old trust.
        distances_ = each(n, [&](auto i) { return upper_median(each(n, [&](auto j) { return gap(x_[i], x_[j]); })); });
        kept_ = each(n, [&](auto i) { return distances_[i] <= 80 * upper_median(distances_) ? 1 : 0; });
        clipped_mean(each(n, [&](auto i) { return std::max(trust(names[i]), 1e-30); }));

        // 2. Count each source's copies.
        std::vector<Values> cosines;
        Values medians;
        for (std::size_t i = 0; i < n; ++i) {
            cosines.push_back(each(n, [&](auto j) { return cosine(i, j); }));
            medians.push_back(median(without(cosines[i], i, i)));
        }
        const auto profile = [&](std::size_t i, std::size_t j) {
            return without(each(n, [&](auto k) { return cosines[i][k] - medians[k]; }), i, j);
        };
        Values copies(n, 1);
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) {
                if (i == j) continue;
                const Values a = profile(i, j);
                const Values b = profile(j, i);
                Pair& pair = pairs_[{names[i], names[j]}];
                pair.cosine = 0.95 * pair.cosine + cosines[i][j];
                pair.profile = 0.95 * pair.profile + dot(a, b) / std::sqrt((dot(a, a) + 1e-6) * (dot(b, b) + 1e-6));
                pair.rounds = 0.95 * pair.rounds + 1;
                const double by_profile = std::pow(std::max(0.0, pair.profile / pair.rounds), 6);
                copies[i] += std::pow(std::max(pair.cosine / pair.rounds, by_profile), 2);
            }
        }

        // 3 and 4. Weigh the sources, and find the clipped mean again.
        const auto excess = [](const Values& counts, std::size_t i) {
            return std::max(1.0, counts[i] / upper_median(counts));
        };
        const Values opponents = each(n, [&](auto i) {
            return 1 + sum(each(n, [&](auto j) {
                       if (i == j) return 0.0;
                       const Pair& pair = pairs_[{names[i], names[j]}];
                       return std::pow(std::max(0.0, -pair.cosine / pair.rounds) *
                                           std::min(1.0, 3 * std::pow(excess(copies, j), -2)),
                                       3);
                   }));
        });
        const Values weights =
            each(n, [&](auto i) { return std::pow(excess(copies, i), -2) * std::pow(excess(opponents, i), -4); });
        clipped_mean(weights);
        for (std::size_t i = 0; i < n; ++i) trust_[names[i]] = weights[i] * nearness_[i];
        return each(table.dim, [&](auto column) {
            const Values shares = each(n, [&](auto i) { return std::isnan(table(i, column)) ? 0 : shares_[i]; });
            return dot(shares, each(n, [&](auto i) { return x_[i][column]; })) / sum(shares);
        });
    }

private:
    struct Pair {
        double cosine = 0;
        double profile = 0;
        double rounds = 0;
    };

    template <class Function>
    static Values each(std::size_t count, const Function& function) {
        Values values;
        for (std::size_t i = 0; i < count; ++i) values.push_back(function(i));
        return values;
    }
    static Values without(const Values& values, std::size_t first, std::size_t second) {
        Values rest;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (i != first && i != second) rest.push_back(values[i]);
        }
        return rest;
    }
    static double sum(const Values& a) { return std::accumulate(a.begin(), a.end(), 0.0); }
    static double dot(const Values& a, const Values& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    }
    static Values minus(const Values& a, const Values& b) {
        return each(a.size(), [&](auto i) { return a[i] - b[i]; });
    }
    static double gap(const Values& a, const Values& b) { return std::sqrt(dot(minus(a, b), minus(a, b))); }
    static double upper_median(Values values) {
        std::ranges::sort(values);
        return values[values.size() / 2];
    }
    static double median(Values values) {
        std::ranges::sort(values);
        return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
    }

    void fill_gaps(const Table& table) {
        x_.assign(table.rows, {});
        for (std::size_t column = 0; column < table.dim; ++column) {
            Values sent = each(table.rows, [&](auto i) { return table(i, column); });
            std::erase_if(sent, [](double value) { return std::isnan(value); });
            for (std::size_t i = 0; i < table.rows; ++i)
                x_[i].push_back(std::isnan(table(i, column)) ? median(sent) : table(i, column));
        }
    }

    void clipped_mean(const Values& weights) {
        const std::size_t n = x_.size();
        for (int step = 0; step < 3; ++step) {
            // The least distance beyond which the weight is within the allowance, but not under the median.
            const double allowance = std::max(1.0, std::floor(epsilon_ * static_cast<double>(n) + 1e-6)) + 1e-6;
            const double middle = upper_median(distances_);
            radius_ = 4 * middle;
            for (const double radius : distances_) {
                const double beyond = sum(each(n, [&](auto i) { return distances_[i] > radius ? weights[i] : 0; }));
                if (radius >= middle && beyond <= allowance) radius_ = std::min(radius_, radius);
            }
            nearness_ =
                each(n, [&](auto i) { return kept_[i] * std::clamp(2 - distances_[i] / radius_ / 10, 0.0, 1.0); });
            shares_ =
                each(n, [&](auto i) { return weights[i] * nearness_[i] * std::min(1.0, radius_ / distances_[i]); });
            mean_ = each(x_[0].size(), [&](auto column) {
                return dot(shares_, each(n, [&](auto i) { return x_[i][column]; })) / sum(shares_);
            });
            distances_ = each(n, [&](auto i) { return gap(x_[i], mean_); });
        }
    }

    double cosine(std::size_t i, std::size_t j) const {
        const auto length = [&](std::size_t k) { return std::max(distances_[k], 1e-3 * radius_); };
        return dot(minus(x_[i], mean_), minus(x_[j], mean_)) / length(i) / length(j);
    }

    double epsilon_;
    std::map<std::string, double> trust_;
    std::map<std::pair<std::string, std::string>, Pair> pairs_;
    std::vector<Values> x_;
    Values kept_, distances_, nearness_, shares_, mean_;
    double radius_ = 0;
};

}  // namespace support
