#include "support/heap.hpp"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::size_t> made = 0;
std::atomic<std::size_t> live = 0;
std::atomic<std::size_t> peak = 0;
std::atomic<std::size_t> doomed = 0;  // the number of the allocation that fails; they count from 1

void* allocate(std::size_t size, std::size_t alignment) {
    void* memory = nullptr;
    if (++made == doomed || posix_memalign(&memory, std::max(alignment, alignof(std::max_align_t)), size) != 0) {
        throw std::bad_alloc();
    }
    const std::size_t now = live += malloc_usable_size(memory);
    for (std::size_t seen = peak; seen < now && !peak.compare_exchange_weak(seen, now);) {
    }
    return memory;
}

void release(void* memory) noexcept {
    live -= malloc_usable_size(memory);
    std::free(memory);
}

}  // namespace

void* operator new(std::size_t size) { return allocate(size, 1); }
void* operator new(std::size_t size, std::align_val_t to) { return allocate(size, static_cast<std::size_t>(to)); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    try {
        return allocate(size, 1);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*to*/) noexcept { release(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*to*/) noexcept { release(memory); }

namespace support::heap {

std::size_t allocations() { return made; }
std::size_t live_bytes() { return live; }
std::size_t peak_bytes() { return peak; }
void reset_peak() { peak = live.load(); }
void fail_after(std::size_t count) { doomed = made + count + 1; }
bool stop_failing() { return made >= doomed.exchange(0); }

}  // namespace support::heap
