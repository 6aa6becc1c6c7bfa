// The one exception type of the library, and the pieces of its messages.
#pragma once

#include <orme.h>

#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/text.hpp"

namespace orme {

constexpr std::ptrdiff_t kNoRow = -1;

class Error : public std::runtime_error {
public:
    Error(orme_status status, const std::string& message, std::ptrdiff_t row = kNoRow)
        : std::runtime_error(message), status_(status), row_(row) {}
    orme_status status() const noexcept { return status_; }
    // The caller's row that is to blame.
    std::ptrdiff_t row() const noexcept { return row_; }

private:
    orme_status status_;
    std::ptrdiff_t row_;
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

// The same, for a failure that one row of the caller's round causes.
template <class... Parts>
[[noreturn]] void fail_at_row(std::size_t row, orme_status status, const Parts&... parts) {
    std::string message;
    (append(message, parts), ...);
    throw Error(status, message, static_cast<std::ptrdiff_t>(row));
}

struct FailureReport {
    orme_status status;
    const char* message;  // lives as long as the exception
    std::ptrdiff_t row = kNoRow;
};

// What the exception in flight means to a C caller. Call it only from a catch block.
FailureReport current_failure() noexcept;

}  // namespace orme
