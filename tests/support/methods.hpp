// Every method with options and rounds that suit it, for tests of what all have in common.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "support/client.hpp"
#include "support/random.hpp"

namespace support {

inline const double kNan = std::nan("");

struct MethodCase {
    std::string name;
    OptionList extra;
    bool spectral = false;
    std::string variant{};  // of the method's options, if they change what it keeps

    // These methods also take long reports, and can be sharded.
    bool rates_sources() const { return spectral || name == "diverse"; }
    // The first version of the saved format that has it.
    int first_version() const { return name == "diverse" || variant == "-health" ? 3 : variant.empty() ? 1 : 2; }

    OptionList options(const OptionList& more = {}) const {
        OptionList all = {{"method", name}};
        all.insert(all.end(), extra.begin(), extra.end());
        all.insert(all.end(), more.begin(), more.end());
        return all;
    }

    // A tenth of the sources lean together, some values are missing, and the first column is tied.
    Table round(Random& random, std::size_t rows, std::size_t dim) const {
        Table table = random.round(rows, dim, rows / 10, 3);
        for (std::size_t i = 0; i < table.values.size(); ++i) {
            double& value = table.values[i];
            if (i % dim == 0 && dim > 1) value = std::max(0.0, value);
            if (name == "binary") value = value > 0.5 ? 1 : 0;
            if (random.chance(0.03) && (variant != "-reports" || i / dim % 4 == 3)) value = kNan;
        }
        return table;
    }
};

inline std::vector<MethodCase> spectral_methods() {
    return {{"adaptive", {{"window", "16"}}, true}, {"filter", {{"scale", "1"}}, true}};
}

inline std::vector<MethodCase> rating_methods() {
    std::vector<MethodCase> methods = spectral_methods();
    methods.push_back({"diverse", {}});
    return methods;
}

inline std::vector<MethodCase> all_methods() {
    std::vector<MethodCase> methods = rating_methods();
    methods.push_back({"binary", {{"min_group", "4"}}});
    methods.push_back({"gaussian", {{"scale", "1"}, {"min_group", "4"}, {"label_noise", "true"}}});
    methods.push_back({"nonparametric", {{"scale", "1"}, {"min_group", "4"}, {"horizon", "4"}}});
    methods.push_back({"block", {{"scale", "1"}, {"min_group", "4"}, {"horizon", "4"}}});
    return methods;
}

inline std::vector<MethodCase> with_variants(std::vector<MethodCase> methods) {
    methods.push_back({"adaptive", {{"window", "16"}, {"calibrate", "both"}}, true, "-calibrated"});
    methods.push_back(
        {"adaptive", {{"window", "16"}, {"calibrate", "noise"}, {"combine", "reports"}}, true, "-reports"});
    methods.push_back({"adaptive", {{"window", "16"}, {"health", "true"}, {"explain", "true"}}, true, "-health"});
    return methods;
}

// "s<first>", "s<first + 1>", ...
inline Names names_from(std::size_t first, std::size_t count) {
    Names names;
    for (std::size_t i = 0; i < count; ++i) names.push_back('s' + std::to_string(first + i));
    return names;
}

// Infinite if the sizes differ, or if only one of a pair is NaN.
inline double largest_gap(const Values& a, const Values& b) {
    double gap = a.size() == b.size() ? 0 : HUGE_VAL;
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
        if (std::isnan(a[i]) != std::isnan(b[i])) return HUGE_VAL;
        if (!std::isnan(a[i])) gap = std::max(gap, std::abs(a[i] - b[i]));
    }
    return gap;
}

inline bool within_reported_range(const Values& estimate, const Table& table) {
    for (std::size_t column = 0; column < table.dim; ++column) {
        bool below = false;
        bool above = false;
        bool any = false;
        for (std::size_t row = 0; row < table.rows; ++row) {
            if (!std::isfinite(table(row, column))) continue;
            any = true;
            below = below || table(row, column) <= estimate[column];
            above = above || table(row, column) >= estimate[column];
        }
        if (any ? !below || !above : !std::isnan(estimate[column])) return false;
    }
    return true;
}

// The columns from `first`.
inline Table slice_of(const Table& table, std::size_t first, std::size_t width) {
    Table slice(table.rows, width);
    for (std::size_t row = 0; row < table.rows; ++row) {
        for (std::size_t column = 0; column < width; ++column) slice(row, column) = table(row, first + column);
    }
    return slice;
}

inline Values part_of(const Values& values, std::size_t first, std::size_t size) {
    return {values.begin() + static_cast<std::ptrdiff_t>(first),
            values.begin() + static_cast<std::ptrdiff_t>(first + size)};
}

}  // namespace support
