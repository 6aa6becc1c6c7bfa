// Checks the caller's reports, and sorts them into a panel for each coordinate.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/options.hpp"
#include "review/panel.hpp"

namespace orme::review {

// The arguments of orme_review_create_weighted.
struct CallerReports {
    const std::size_t* when = nullptr;
    const std::size_t* who = nullptr;
    const double* values = nullptr;
    const double* weights = nullptr;
    std::size_t count = 0;
    std::size_t rounds = 0;
    std::size_t sources = 0;
    std::size_t dim = 0;
};

// Panels leave out the rounds and sources that have no report at all, so that memory follows the reports.
class SortedReports {
public:
    // Borrows both.
    SortedReports(const CallerReports& reports, const Settings& settings);

    // The caller's number for each of a panel's rounds, and for each of its sources. Both rise.
    const std::vector<std::uint32_t>& rounds() const noexcept { return rounds_; }
    const std::vector<Source>& sources() const noexcept { return sources_; }
    // For each of a panel's sources.
    const std::vector<std::uint32_t>& report_counts() const noexcept { return report_counts_; }
    // With ordered=auto, rounds in which most sources seldom report are items to be rated, in no order.
    bool ordered() const;

    Panel panel(std::size_t coordinate) const;
    // Sets one coordinate's entries of `out`, which is laid out as the caller's values are, from a flag for each of its
    // panel's reports. An invalid value is faulty too. Returns whether there was one.
    bool mark(std::size_t coordinate, std::span<const std::uint8_t> faulty, std::span<std::uint8_t> out) const;

private:
    void sort();
    void index();
    double value(std::uint32_t row, std::size_t coordinate) const noexcept {
        return reports_.values[row * reports_.dim + coordinate];
    }
    std::pair<double, double> valid_range(std::size_t coordinate) const noexcept;
    template <class Visit>
    void for_each_source(std::size_t round, const Visit& visit) const;

    CallerReports reports_;
    const Settings& settings_;
    std::vector<std::uint32_t> order_;   // the rows that hold a value, by round, source and row
    std::vector<std::uint32_t> starts_;  // of each round in that order, and then their end
    std::vector<std::uint32_t> rounds_;
    std::vector<Source> sources_;
    std::vector<Source> places_;  // of each of the caller's sources in `sources_`
    std::vector<std::uint32_t> report_counts_;
    bool has_duplicates_ = false;
};

}  // namespace orme::review
