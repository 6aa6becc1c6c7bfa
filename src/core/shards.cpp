#include "core/shards.hpp"

#include <array>

#include "base/checksum.hpp"
#include "base/error.hpp"

namespace orme {
namespace {

// A digest travels in pieces small enough that the sums of their squares are exact.
constexpr std::size_t kPieces = 4;
constexpr unsigned kPieceBits = 16;
constexpr std::size_t kDigests = 3;
constexpr std::size_t kStatuses = ORME_ERROR_INTERNAL + 1;

orme_status status_of(const std::exception_ptr& failure) noexcept {
    try {
        if (failure) std::rethrow_exception(failure);
        return ORME_OK;
    } catch (...) {
        return current_failure().status;
    }
}

}  // namespace

Digest digest_of(const Options& options, std::uint64_t rounds, const SourceTable& table, const Round& round) {
    Checksum settings;
    for (const OptionSpec& spec : option_table()) {
        const char* value = options.get(spec.name);
        settings.add(value == nullptr ? "" : value, value == nullptr ? 1 : std::strlen(value) + 1);
    }
    Checksum past;
    past.add(&rounds, sizeof rounds);
    Checksum sources;
    sources.add(&round.known_sources, sizeof round.known_sources);
    sources.add(round.sources.data(), round.sources.size_bytes());
    for (std::size_t row = 0; row < round.rows(); ++row) {
        const Source source = round.sources[row];
        const double weight = round.weights.empty() ? 1 : round.weights[row];
        sources.add(&weight, sizeof weight);
        if (table.named()) sources.add(table.name(source).c_str(), table.name(source).size() + 1);
    }
    return {settings.value(), past.value(), sources.value()};
}

void Shards::sum(std::span<double> values) const {
    if (!active()) return;
    int code = 0;
    try {
        code = callback_(values.data(), values.size(), context_);
    } catch (...) {
        code = -1;
    }
    if (code != 0) {
        fail(ORME_ERROR_COMMUNICATION, "the all-reduce callback returned ", code,
             "; the shards may now disagree, and must all reload");
    }
}

void Shards::agree(const Digest& digest, const std::exception_ptr& failure) const {
    // A count of the shards at each status, then each piece and its square.
    std::array<double, kStatuses + 2 * kDigests * kPieces> message{};
    message[status_of(failure)] = 1;
    const std::array<std::uint64_t, kDigests> digests = {digest.options, digest.past, digest.sources};
    const auto piece = [&](std::size_t i) {
        return static_cast<double>(static_cast<std::uint16_t>(digests[i / kPieces] >> (i % kPieces * kPieceBits)));
    };
    for (std::size_t i = 0; i < kDigests * kPieces; ++i) {
        message[kStatuses + 2 * i] = piece(i);
        message[kStatuses + 2 * i + 1] = piece(i) * piece(i);
    }
    sum(message);

    if (failure) std::rethrow_exception(failure);
    for (std::size_t status = 1; status < kStatuses; ++status) {
        if (message[status] == 0) continue;
        const auto cause = static_cast<orme_status>(status);
        fail(cause, "another shard failed this round with ", orme_status_name(cause), ", so no shard has taken it");
    }
    // The squares of the distances from this shard's piece sum to 0 only if all pieces are equal.
    const double shards = message[ORME_OK];
    constexpr std::array<const char*, kDigests> subjects = {"their options", "the number of rounds so far",
                                                            "this round's sources or weights"};
    for (std::size_t i = 0; i < kDigests * kPieces; ++i) {
        const double* sums = &message[kStatuses + 2 * i];
        if (sums[0] != shards * piece(i) || sums[1] != shards * piece(i) * piece(i)) {
            fail(ORME_ERROR_ARGUMENT, "the shards disagree on ", subjects[i / kPieces]);
        }
    }
}

}  // namespace orme
