// UTF-8 text: cleaning what was read, and wording what is said.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/words.hpp"

namespace orme::cli {

using Text = std::string_view;

struct TextHash {
    using is_transparent = void;
    std::size_t operator()(Text text) const noexcept { return std::hash<Text>{}(text); }
};
template <class Value>
using TextMap = std::unordered_map<std::string, Value, TextHash, std::equal_to<>>;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

bool is_ascii(Text text);
bool is_utf8(Text text);
// Whether `text`, in any ASCII case, is one of the space-separated lower-case `words`.
bool is_among(Text text, Text words);

// Without the spaces of any script, byte-order marks and NULs at either end.
Text trimmed(Text text);
// One spelling for names that look the same: accents composed (NFC), and no-break spaces as spaces.
std::string composed(Text text);
// For comparing without regard to case or width (NFKC, case folded).
std::string folded(Text text);
// The letters and digits of the folded text.
std::string squashed(Text text);

// "a, b" has the parts "a" and "b".
std::vector<Text> comma_parts(Text text);
// Orders s2 before s10.
bool naturally_before(Text a, Text b);

constexpr std::size_t kWholePath = 4096;
std::string quote(Text text, std::size_t longest = kShortText);
// The size in bytes of the control character that the text starts with, or 0.
std::size_t control_size(Text text);
// As it must be typed after a flag: bare if it can be, and else quoted for a shell.
std::string shell_word(Text text);

}  // namespace orme::cli
