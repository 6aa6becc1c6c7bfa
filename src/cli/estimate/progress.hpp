// One line on standard error that shows how far a long run has come. Only a terminal gets it.
#pragma once

#include <chrono>
#include <cstdio>
#include <string>

#include "platform/platform.hpp"

namespace orme::cli {

class Progress {
public:
    explicit Progress(bool wanted) : enabled_(wanted && platform::is_terminal(stderr)) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { clear(); }

    // Calls `describe` only when the line is due.
    template <class Describe>
    void update(Describe describe) {
        if (!enabled_ || Clock::now() < due_) return;
        due_ = Clock::now() + kInterval;
        const std::string line = describe();
        std::fprintf(stderr, "\r%-*s", width_, line.c_str());
        width_ = static_cast<int>(line.size());
    }

    void clear() {
        if (width_ > 0) std::fprintf(stderr, "\r%*s\r", width_, "");
        width_ = 0;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds kInterval{200};
    static constexpr std::chrono::milliseconds kQuietStart{500};

    bool enabled_;
    Clock::time_point due_ = Clock::now() + kQuietStart;
    int width_ = 0;
};

}  // namespace orme::cli
