// Output that a failed run cannot leave half printed.
#pragma once

#include <cstdio>
#include <string>

#include "common/text.hpp"
#include "platform/platform.hpp"

namespace orme::cli {

// Text on its way to `target`, which sees it only at release(). Past a size it waits on disk, so memory stays flat.
class HeldOutput {
public:
    HeldOutput(std::FILE* target, std::string name) : target_(target), name_(std::move(name)) {}
    void write(Text text);
    void release();

private:
    void send(Text text);

    std::FILE* target_;
    std::string name_;
    std::string held_;
    platform::File spill_;
    bool can_spill_ = true;
};

}  // namespace orme::cli
