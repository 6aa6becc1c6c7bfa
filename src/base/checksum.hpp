// XXH64 of a stream of bytes. xxHash is compiled in, so that the library needs no other at run time.
#pragma once

#include <cstddef>
#include <cstdint>

#define XXH_INLINE_ALL
#define XXH_NO_XXH3
#include <xxhash.h>

namespace orme {

class Checksum {
public:
    Checksum() noexcept { XXH64_reset(&state_, 0); }
    void add(const void* bytes, std::size_t size) noexcept;
    std::uint64_t value() const noexcept { return XXH64_digest(&state_); }

private:
    XXH64_state_t state_{};
};

}  // namespace orme
