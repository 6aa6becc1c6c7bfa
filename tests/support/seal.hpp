// Gives altered state a good checksum, so that the loader's own checks are what meets it.
#pragma once

#include <cstdint>

#define XXH_INLINE_ALL
#define XXH_NO_XXH3
#include <xxhash.h>

#include "support/client.hpp"

namespace support {

inline Bytes sealed(Bytes bytes) {
    if (bytes.size() <= 8) return bytes;
    const std::uint64_t checksum = XXH64(bytes.data(), bytes.size() - 8, 0);
    for (std::size_t i = 0; i < 8; ++i) bytes[bytes.size() - 8 + i] = static_cast<unsigned char>(checksum >> (8 * i));
    return bytes;
}

}  // namespace support
