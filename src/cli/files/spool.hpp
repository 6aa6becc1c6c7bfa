// Bytes that are written once and read later, at any offset.
#pragma once

#include <cstdint>
#include <string>

#include "common/text.hpp"
#include "platform/platform.hpp"

namespace orme::cli {

// Past a size they wait in a scratch file, so memory stays flat. Where none can be made, they stay in memory.
class Spool {
public:
    void write(Text bytes);
    std::uint64_t size() const { return on_disk_ + held_.size(); }
    // Fills `out`, unless the end comes first. Returns how much it read.
    std::size_t read(std::uint64_t offset, char* out, std::size_t capacity);
    void clear();

private:
    platform::File file_;
    std::uint64_t on_disk_ = 0;
    std::string held_;  // what follows the file's bytes
    bool can_spill_ = true;
};

}  // namespace orme::cli
