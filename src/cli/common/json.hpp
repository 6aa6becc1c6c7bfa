// Writing JSON.
#pragma once

#include <string>

#include "common/text.hpp"

namespace orme::cli {

// UTF-8 text, in quotes.
inline std::string json_string(Text text) {
    constexpr Text hex = "0123456789abcdef";
    std::string out = "\"";
    for (const char c : text) {
        const auto code = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\') out += '\\';
        out += code < ' ' ? concat("\\u00", hex[code / 16], hex[code % 16]) : std::string(1, c);
    }
    return out + '"';
}

}  // namespace orme::cli
