// Output that a failed run cannot leave half printed.
#pragma once

#include <cstdio>
#include <string>

#include "files/spool.hpp"

namespace orme::cli {

// Text on its way to `target`, which sees it only at release().
class HeldOutput {
public:
    HeldOutput(std::FILE* target, std::string name) : target_(target), name_(std::move(name)) {}
    void write(Text text) { held_.write(text); }
    void set_target(std::FILE* target) { target_ = target; }
    // Once a stop is requested, it waits only a moment for a reader that has stalled. The rest then stays held.
    void release();
    // The lines that a stalled reader did not get whole.
    std::string undelivered();
    // Fails if the reader of a pipe has gone without taking all that was released. It may wait a moment to see.
    void require_taken(bool waits) const;

private:
    std::FILE* target_;
    std::string name_;
    Spool held_;
    bool has_stalled_ = false;
};

}  // namespace orme::cli
