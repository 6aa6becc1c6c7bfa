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
    void release();

private:
    std::FILE* target_;
    std::string name_;
    Spool held_;
};

}  // namespace orme::cli
