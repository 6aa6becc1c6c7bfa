#include "common/text.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <new>

namespace orme::cli {
namespace {

struct Character {
    utf8proc_int32_t code = -1;  // -1 for a byte that starts no character
    std::size_t size = 1;
};

const utf8proc_uint8_t* bytes_of(Text text) { return reinterpret_cast<const utf8proc_uint8_t*>(text.data()); }

Character first_character(Text text) {
    if (is_ascii(text[0])) return {text[0], 1};
    utf8proc_int32_t code = -1;
    const auto size = utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
    return size > 0 ? Character{code, static_cast<std::size_t>(size)} : Character{};
}

bool is_blank(utf8proc_int32_t code) {
    constexpr utf8proc_int32_t zero_width_space = 0x200B;
    constexpr utf8proc_int32_t byte_order_mark = 0xFEFF;
    constexpr utf8proc_int32_t dos_end_of_file = 0x1A;
    if (code < 0x80) return code == ' ' || code == 0 || (code >= '\t' && code <= '\r') || code == dos_end_of_file;
    return code == zero_width_space || code == byte_order_mark || utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

std::string mapped(Text text, unsigned options) {
    utf8proc_uint8_t* result = nullptr;
    const auto size = utf8proc_map(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
    if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
    if (size < 0) return std::string(text);
    return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(size)};
}

}  // namespace

bool is_ascii(Text text) {
    unsigned char bits = 0;
    for (const char c : text) bits |= static_cast<unsigned char>(c);
    return bits < 0x80;
}

bool is_utf8(Text text) {
    while (!text.empty()) {
        const Character next = first_character(text);
        if (next.code < 0) return false;
        text.remove_prefix(next.size);
    }
    return true;
}

bool is_among(Text text, Text words) {
    for (std::size_t at = 0; at < words.size();) {
        const std::size_t end = std::min(words.find(' ', at), words.size());
        if (std::ranges::equal(text, words.substr(at, end - at), {}, lower)) return true;
        at = end + 1;
    }
    return false;
}

Text trimmed(Text text) {
    while (!text.empty()) {
        const Character next = first_character(text);
        if (!is_blank(next.code)) break;
        text.remove_prefix(next.size);
    }
    while (!text.empty()) {
        std::size_t start = text.size() - 1;
        while (start > 0 && (static_cast<unsigned char>(text[start]) & 0xC0U) == 0x80) --start;
        if (!is_blank(first_character(text.substr(start)).code)) break;
        text.remove_suffix(text.size() - start);
    }
    return text;
}

std::string composed(Text text) {
    if (is_ascii(text)) return std::string(text);
    std::string out = mapped(text, 0);
    constexpr Text no_break_space = "\u00A0";
    for (std::size_t at = 0; (at = out.find(no_break_space, at)) != Text::npos;) {
        out.replace(at, no_break_space.size(), 1, ' ');
    }
    return out;
}

std::string folded(Text text) {
    if (!is_ascii(text)) return mapped(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
    std::string out(text);
    std::ranges::transform(out, out.begin(), lower);
    return out;
}

std::string squashed(Text text) {
    std::string out = folded(text);
    std::erase_if(out, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
    return out;
}

std::vector<Text> comma_parts(Text text) {
    std::vector<Text> parts;
    for (std::size_t at = 0; at <= text.size();) {
        const std::size_t end = std::min(text.find(',', at), text.size());
        parts.push_back(trimmed(text.substr(at, end - at)));
        at = end + 1;
    }
    return parts;
}

bool naturally_before(Text a, Text b) {
    const auto digits = [](Text text) {
        return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
    };
    std::size_t at = std::ranges::mismatch(a, b).in1 - a.begin();
    while (at > 0 && is_digit(a[at - 1])) --at;
    const std::size_t in_a = digits(a.substr(at));
    const std::size_t in_b = digits(b.substr(at));
    return in_a > 0 && in_b > 0 && in_a != in_b ? in_a < in_b : a < b;
}

std::size_t control_size(Text text) {
    const auto first = static_cast<unsigned char>(text[0]);
    if (first < ' ' || first == 0x7F) return 1;
    return first == 0xC2 && text.size() > 1 && static_cast<unsigned char>(text[1]) < 0xA0 ? 2 : 0;
}

std::string quote(Text text, std::size_t longest) { return concat('"', printable(text, longest), '"'); }

std::string shell_word(Text text) {
    const auto is_safe = [](char c) { return is_letter(c) || is_digit(c) || Text("_-+.,:/=@%").find(c) != Text::npos; };
    if (!text.empty() && std::ranges::all_of(text, is_safe)) return std::string(text);
    if (text.find_first_of("\"$`\\!") == Text::npos) return quote(text, kWholePath);
    std::string out = "'";
    for (const char c : printable(text, kWholePath)) out += c == '\'' ? "'\\''" : std::string(1, c);
    return out + "'";
}

}  // namespace orme::cli
