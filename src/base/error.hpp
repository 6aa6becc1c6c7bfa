// The one exception type of the library, and the pieces of its messages.
#pragma once

#include <orme.h>

#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/text.hpp"

namespace orme {

class Error : public std::runtime_error {
public:
    Error(orme_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
    orme_status status() const noexcept { return status_; }

private:
    orme_status status_;
};

inline void append(std::string& text, std::string_view part) { text += part; }
inline void append(std::string& text, double part) { text += format_number(part); }
template <std::integral Integer>
void append(std::string& text, Integer part) {
    text += std::to_string(part);
}

// Throws an Error whose message is the parts in a row. A message says what was given and what would do.
template <class... Parts>
[[noreturn]] void fail(orme_status status, const Parts&... parts) {
    std::string message;
    (append(message, parts), ...);
    throw Error(status, message);
}

}  // namespace orme
