// The pieces of sentences that people read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace orme {

// The shortest digits that read back exactly.
void append_number(std::string& out, double value);
std::string with_decimals(double value, int decimals);
// To `digits` significant digits, but with no exponent in everyday sizes. Empty if the value is unknown.
std::string rounded(double value, int digits = 2);

constexpr std::size_t kShortText = 60;
// Safe to show on a terminal: control characters are spelt as in \x1b, and what passes `longest` characters is cut.
std::string printable(std::string_view text, std::size_t longest = kShortText);
// "1 round", "12,000 rounds".
std::string counted(std::uint64_t count, std::string_view noun);
// "a, b, c and 4 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);

template <class... Parts>
std::string concat(const Parts&... parts) {
    std::string out;
    const auto add = [&out]<class Part>(const Part& part) {
        if constexpr (std::is_floating_point_v<Part>) {
            append_number(out, part);
        } else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
            out += std::to_string(part);
        } else {
            out += part;
        }
    };
    (add(parts), ...);
    return out;
}

}  // namespace orme
