// How the tool stops: with a sentence for the user and an exit status.
#pragma once

#include <cerrno>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <system_error>

#include "common/lines.hpp"
#include "common/text.hpp"

namespace orme::cli {

constexpr int kSystemFault = 1;
constexpr int kBadInput = 2;

class Failure : public std::runtime_error {
public:
    Failure(int status, const std::string& message) : std::runtime_error(message), status_(status) {}
    int status() const noexcept { return status_; }

private:
    int status_;
};

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw Failure(kBadInput, concat(parts...));
}

template <class... Parts>
[[noreturn]] void refuse_line(std::uint64_t line, const Parts&... parts) {
    refuse(line_name(line), ": ", parts...);
}

// A fault of one row, after which reading could go on.
class BadRow : public Failure {
public:
    explicit BadRow(const std::string& message) : Failure(kBadInput, message) {}
};

template <class... Parts>
[[noreturn]] void refuse_row(std::uint64_t line, const Parts&... parts) {
    throw BadRow(concat(line_name(line), ": ", parts...));
}

[[noreturn]] inline void fail_on_file(int status, const char* action, const std::string& path, int code = errno) {
    throw Failure(status,
                  concat("cannot ", action, " ", quote(path, kWholePath), ": ", std::generic_category().message(code)));
}

}  // namespace orme::cli
