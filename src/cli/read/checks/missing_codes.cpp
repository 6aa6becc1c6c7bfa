#include "read/checks/missing_codes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace orme::cli {
namespace {

constexpr std::array kCodes = {-1.0,    -7.0,    -8.0,    -9.0,     -77.0,       -88.0,    -98.0,    -99.0,
                               -99.9,   -99.99,  -127.0,  -999.0,   -999.9,      -999.25,  -999.99,  -7999.0,
                               -9999.0, -9999.9, -6999.0, -99999.0, -999999.0,   -32767.0, -32768.0, 99.0,
                               99.9,    255.0,   999.0,   999.9,    6999.0,      7999.0,   9999.0,   9999.9,
                               32767.0, 65535.0, 99999.0, 999999.0, 4294967295.0};

constexpr std::size_t kMostColumnsChecked = 200;

bool lies_apart(double code, std::uint64_t count, double low, double high) {
    const bool is_short = std::abs(code) < 100;
    if (low > high || (is_short && count < 2 && (code > 0 || low < 1))) return false;
    // -1, 0 and 1 are a scale, and so are -1 and 1.
    if (code < 0 && code > -10) return low >= 0 && high > 1 && (low >= 1 || count > 2 || low == 0);
    return code < 0 ? low > code / 2 && low - code > high - low : high < code * 0.7 && code - high > (high - low) / 2;
}

}  // namespace

void MissingCodes::see_outside(std::size_t column, double value) {
    if (!std::isfinite(value) || value < options_.minimum || value > options_.maximum) return;
    if (std::ranges::find(kCodes, value) != kCodes.end()) {
        ++counts_[{value, column}];
    } else {
        ranges_[column] = {std::min(ranges_[column].low, value), std::max(ranges_[column].high, value)};
    }
}

std::map<double, std::uint64_t> small_codes(std::span<const Round> sample, std::size_t column) {
    constexpr double least_gap_in_spreads = 10;
    constexpr std::size_t fewest_readings = 4;
    std::map<double, std::uint64_t> counts;
    std::vector<double> readings;
    std::vector<double> spreads;
    std::uint64_t unopposed = 0;  // in rounds where nobody reports anything else, as when a machine is off
    for (const Round& round : sample) {
        std::vector<double> own;
        std::uint64_t codes = 0;
        for (std::size_t at = column; at < round.values.size(); at += round.dim) {
            const double value = round.values[at];
            if (value == 0 || value == -1) {
                ++counts[value + 0.0];
                ++codes;
            } else if (std::isfinite(value)) {
                own.push_back(value);
            }
        }
        std::ranges::sort(own);
        if (own.empty()) unopposed += codes;
        // The shortest span that holds most of them.
        double spread = HUGE_VAL;
        for (std::size_t i = 0, half = own.size() / 2; half > 0 && i + half < own.size(); ++i)
            spread = std::min(spread, own[i + half] - own[i]);
        if (own.size() > 1) spreads.push_back(spread);
        readings.insert(readings.end(), own.begin(), own.end());
    }
    if (spreads.empty() || readings.size() < fewest_readings) return {};
    std::ranges::sort(spreads);
    // On a scale of whole numbers, the next step is no gap.
    const bool is_whole = std::ranges::all_of(readings, [](double value) { return value == std::trunc(value); });
    const double gap = least_gap_in_spreads * std::max(spreads[spreads.size() / 2], is_whole ? 1.0 : 0.0);
    const double size = std::abs(readings[readings.size() / 2]);
    std::erase_if(counts, [&](const auto& entry) {
        const auto is_near = [&](double value) { return std::abs(value - entry.first) <= std::max(gap, size / 4); };
        return entry.second < 2 || entry.second < 2 * unopposed ||
               static_cast<std::size_t>(std::ranges::count_if(readings, is_near)) * 20 > readings.size();
    });
    return counts;
}

std::string MissingCodes::warning(const std::vector<std::string>& names, std::span<const Round> sample) const {
    std::map<std::pair<double, std::size_t>, std::uint64_t> found;
    for (const auto& [key, count] : counts_) {
        if (lies_apart(key.first, count, ranges_[key.second].low, ranges_[key.second].high)) found.emplace(key, count);
    }
    const std::size_t customary = found.size();
    // --missing holds for every column, so 0 must be no reading in any.
    std::set<double> readings;
    std::vector<std::map<double, std::uint64_t>> small(sample.empty() ? 0
                                                                      : std::min(names.size(), kMostColumnsChecked));
    for (std::size_t column = 0; column < small.size(); ++column) {
        small[column] = small_codes(sample, column);
        for (const Round& round : sample) {
            for (std::size_t at = column; at < round.values.size(); at += round.dim) {
                const double value = round.values[at];
                if ((value == 0 || value == -1) && !small[column].contains(value)) readings.insert(value);
            }
        }
    }
    for (std::size_t column = 0; column < small.size(); ++column) {
        for (const auto& [code, count] : small[column]) {
            if (!readings.contains(code)) found.emplace(std::pair(code, column), count);
        }
    }
    if (found.empty()) return "";
    std::map<double, std::uint64_t> totals;
    for (const auto& [key, count] : found) totals[key.first] += count;
    const auto [code, column] = found.begin()->first;
    std::string flags;
    for (const auto& entry : totals) flags += concat(" --missing ", entry.first);
    const std::string others = concat("the other values", names.size() > 1 ? " of " + quote(names[column]) : "");
    if (found.size() > customary) {
        return concat(code, totals.size() > 1 ? concat(" and ", totals.rbegin()->first, " lie") : " lies", " far from ",
                      others, "; if that is no reading, but a gap or an unused input, give", flags);
    }
    return concat(code, " comes ", totals[code] == 1 ? "once" : counted(totals[code], "time"), ", apart from ", others,
                  " (", ranges_[column].low, " to ", ranges_[column].high, "); if it stands for no value, give", flags);
}

}  // namespace orme::cli
