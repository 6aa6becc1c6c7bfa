// Where a row stands. With several files, a line's number carries its file in its high bits.
#pragma once

#include <cstdint>
#include <string>

namespace orme::cli {

constexpr unsigned kLineBits = 44;

// What to add to this file's line numbers.
std::uint64_t line_base_for(const std::string& path);
// "line 5", or `line 5 of "b.csv"`.
std::string line_name(std::uint64_t line);
constexpr bool is_same_file(std::uint64_t line, std::uint64_t other_line) {
    return line >> kLineBits == other_line >> kLineBits;
}

}  // namespace orme::cli
