#include "read/checks/missing_codes.hpp"

#include <array>

namespace orme::cli {
namespace {

constexpr std::array kCodes = {-1.0,    -7.0,    -8.0,    -9.0,     -77.0,       -88.0,    -98.0,    -99.0,
                               -99.9,   -99.99,  -127.0,  -999.0,   -999.9,      -999.25,  -999.99,  -7999.0,
                               -9999.0, -9999.9, -6999.0, -99999.0, -999999.0,   -32767.0, -32768.0, 99.0,
                               99.9,    255.0,   999.0,   999.9,    6999.0,      7999.0,   9999.0,   9999.9,
                               32767.0, 65535.0, 99999.0, 999999.0, 4294967295.0};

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

std::string MissingCodes::warning(const std::vector<std::string>& names) const {
    std::map<double, std::uint64_t> found;
    std::optional<std::size_t> first;
    for (const auto& [key, count] : counts_) {
        const auto [code, column] = key;
        if (!lies_apart(code, count, ranges_[column].low, ranges_[column].high)) continue;
        found[code] += count;
        if (!first) first = column;
    }
    if (!first) return "";
    std::string flags;
    for (const auto& entry : found) flags += concat(" --missing ", entry.first);
    return concat(found.begin()->first, " comes ",
                  found.begin()->second == 1 ? "once" : counted(found.begin()->second, "time"),
                  ", apart from the other values", names.size() > 1 ? " of " + quote(names[*first]) : "", " (",
                  ranges_[*first].low, " to ", ranges_[*first].high, "); if it stands for no value, give", flags);
}

}  // namespace orme::cli
