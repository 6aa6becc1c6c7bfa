// Random numbers without a state: each is a hash of what it is for, so no thread or restart can change it.
#pragma once

#include <cstdint>

namespace orme::product {

// The `index`th number of the SplitMix64 sequence that starts at `stream`. It may serve as a stream in turn.
constexpr std::uint64_t draw(std::uint64_t stream, std::uint64_t index) {
    std::uint64_t bits = stream + (index + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

// Strictly between 0 and 1.
constexpr double uniform_draw(std::uint64_t stream, std::uint64_t index) {
    return (static_cast<double>(static_cast<std::int64_t>(draw(stream, index) >> 12U)) + 0.5) * 0x1p-52;
}

}  // namespace orme::product
