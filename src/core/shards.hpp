// How the shards of one estimator keep in step: a handshake, the sums, and a vote.
#pragma once

#include <orme.h>

#include <cstdint>
#include <exception>
#include <span>

#include "core/options.hpp"
#include "core/round.hpp"
#include "core/sources.hpp"

namespace orme {

// What all shards must have in common for their sums to mean anything.
struct Digest {
    std::uint64_t options = 0;
    std::uint64_t past = 0;
    std::uint64_t sources = 0;
};

Digest digest_of(const Options& options, std::uint64_t rounds, const SourceTable& table, const Round& round);

class Shards {
public:
    Shards() = default;
    Shards(orme_allreduce callback, void* context) : callback_(callback), context_(context) {}

    bool active() const noexcept { return callback_ != nullptr; }

    // Runs `step` here, then throws on every shard if it threw on any, or if the digests that it returned differ.
    template <class Step>
    void together(Step&& step) const {
        if (!active()) {
            step();
            return;
        }
        Digest digest;
        std::exception_ptr failure;
        try {
            digest = step();
        } catch (...) {
            failure = std::current_exception();
        }
        agree(digest, failure);
    }

    void sum(std::span<double> values) const;

private:
    void agree(const Digest& digest, const std::exception_ptr& failure) const;

    orme_allreduce callback_ = nullptr;
    void* context_ = nullptr;
};

}  // namespace orme
