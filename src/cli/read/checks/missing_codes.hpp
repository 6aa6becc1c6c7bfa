// Notices a number such as -9999 that probably stands for no value.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "read/options.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

// 0 and -1 may be readings too. Returns those that lie far from all else in a column, by the measure of how closely the
// sources agree, each with its count.
std::map<double, std::uint64_t> small_codes(std::span<const Round> sample, std::size_t column);

// A code is one of the customary numbers, and lies apart from all other values of its column.
class MissingCodes {
public:
    explicit MissingCodes(const ReadOptions& options) : options_(options) {}

    void set_columns(std::size_t count) { ranges_.resize(count); }
    void see(std::size_t column, double value) {
        if (!(value >= ranges_[column].low && value <= ranges_[column].high)) see_outside(column, value);
    }
    // Empty if there is none. It looks for 0 and -1 in the sample, where they show by what the others report.
    std::string warning(const std::vector<std::string>& names, std::span<const Round> sample) const;

private:
    struct Range {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
    };
    void see_outside(std::size_t column, double value);

    const ReadOptions& options_;
    std::vector<Range> ranges_;                                       // of the other values
    std::map<std::pair<double, std::size_t>, std::uint64_t> counts_;  // by code and column
};

}  // namespace orme::cli
