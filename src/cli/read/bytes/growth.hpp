// The limit on how far packed bytes may grow, so that a small file cannot fill the disk or take hours.
#pragma once

#include <cstdint>

#include "common/failure.hpp"

namespace orme::cli {

// Real tables pack by 3 to 50 times. Deflate's best, on nothing but repeats, is 1,032.
constexpr std::uint64_t kMostGrowth = 200;
constexpr std::uint64_t kFreeGrowthBytes = std::uint64_t{16} << 20U;

inline void require_modest_growth(std::uint64_t packed, std::uint64_t unpacked) {
    if (unpacked <= kFreeGrowthBytes || unpacked / kMostGrowth <= packed) return;
    refuse("it unpacks to more than the limit of ", kMostGrowth,
           " times its size; if it is sound, give the table as plain CSV");
}

}  // namespace orme::cli
