// Words for what the library says about why an estimate is what it is.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>

#include "estimate/estimator.hpp"
#include "library/panel.hpp"
#include "read/reports/groups.hpp"

namespace orme::cli {

// "a, b are near 2, and c, d near 1002". Empty if the last round had no two camps.
std::string camps_in_words(const Estimator& estimator, std::span<const ValueColumn> columns);

// For --explain: the values that were cut, and how far the safeguard moved each estimate.
class Explanation {
public:
    // The groups and the columns must outlive this.
    Explanation(const Groups& groups, std::span<const ValueColumn> columns) : groups_(groups), columns_(columns) {}

    // To be called after each push that succeeds.
    void add(const Round& round, const Estimator& estimator);
    // The last round's part, as members of a JSON object, each after a comma.
    const std::string& json() const { return json_; }
    // Lines for the summary, on all rounds.
    std::string text() const;

private:
    void add_cuts(const Round& round, const Estimator& estimator);
    void add_shifts(const Round& round, const Estimator& estimator);
    std::string place(const Round& round, std::size_t column) const;

    struct SourceCuts {
        std::uint64_t count = 0;
        double least_share = 0;
        std::string hardest;  // the value that kept the least weight, and where
    };

    const Groups& groups_;
    std::span<const ValueColumn> columns_;
    std::string json_;
    std::uint64_t values_cut_ = 0;
    std::uint64_t rounds_with_cuts_ = 0;
    std::map<std::pair<GroupId, std::string>, SourceCuts> cuts_;
    std::uint64_t rounds_shifted_ = 0;
    double largest_shift_ = 0;
    std::string largest_shift_place_;
};

}  // namespace orme::cli
