// The caller's words for rounds, sources and coordinates.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace orme::review {

class Labels {
public:
    // `what` names them in messages.
    Labels(const char* what, std::size_t count) noexcept : what_(what), count_(count) {}

    const char* what() const noexcept { return what_; }
    std::size_t count() const noexcept { return count_; }
    bool given() const noexcept { return !labels_.empty(); }
    // Changes nothing if it throws.
    void set(const char* const* labels, std::size_t count);
    // Safe to show on a terminal. Without labels, it is the number from 1.
    std::string operator[](std::size_t index) const;

private:
    const char* what_;
    std::size_t count_;
    std::vector<std::string> labels_;
};

}  // namespace orme::review
