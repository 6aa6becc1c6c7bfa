// Watches, and can fail, every C++ allocation in the program. Link support/heap.cpp to use it.
#pragma once

#include <cstddef>

namespace support::heap {

std::size_t allocations();  // so far
std::size_t live_bytes();
std::size_t peak_bytes();  // since the last reset
void reset_peak();

// Lets this many allocations through, then fails one.
void fail_after(std::size_t count);
// Calls that off, and returns whether it had happened.
bool stop_failing();

}  // namespace support::heap
