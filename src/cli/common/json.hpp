// Writing JSON.
#pragma once

#include <string>

#include "common/text.hpp"

namespace orme::cli {

// UTF-8 text, in quotes.
inline std::string json_string(Text text) {
    constexpr Text hex = "0123456789abcdef";
    std::string out = "\"";
    while (!text.empty()) {
        const std::size_t control = control_size(text);
        const char c = text[control > 1 ? 1 : 0];
        const auto code = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\') out += '\\';
        out += control > 0 ? concat("\\u00", hex[code / 16], hex[code % 16]) : std::string(1, c);
        text.remove_prefix(control > 1 ? 2 : 1);
    }
    return out + '"';
}

}  // namespace orme::cli
