// Numbers and names as text, without regard to the locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace orme {

// The shortest digits that read back exactly.
std::string format_number(double value);
// The whole of `text` as a finite number.
std::optional<double> parse_number(std::string_view text);

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
bool is_utf8(std::string_view text);
// The longest start of `text`, of at most `bytes`, that splits no character.
std::string_view cut_to(std::string_view text, std::size_t bytes) noexcept;
// A user's text in quotes, fit for a message: valid UTF-8, on one line, and cut short if long.
std::string quote(std::string_view text);
// The fewest insertions, deletions and replacements that turn one into the other.
std::size_t edit_distance(std::string_view from, std::string_view to);

}  // namespace orme
