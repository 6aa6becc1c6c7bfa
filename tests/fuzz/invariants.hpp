// What must hold of an estimator whatever was done to it. A breach aborts, which the fuzzer reports.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "support/methods.hpp"

namespace support {

inline void insist(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "does not hold: %s (last error: %s)\n", what, orme_last_error());
    std::abort();
}

inline void insist_sound(const Client& client) {
    Values trust(orme_source_count(client.get()));
    if (orme_trust(client.get(), trust.data(), trust.size()) == ORME_OK) {
        insist(std::all_of(trust.begin(), trust.end(), [](double t) { return t >= 0 && t <= 1; }),
               "trust is from 0 to 1");
    }
    const Bytes bytes = client.save();
    orme_estimator* loaded = nullptr;
    insist(orme_load(bytes.data(), bytes.size(), &loaded) == ORME_OK, "saved state loads");
    orme_destroy(loaded);
}

// Pushes to the estimator and to a copy that went through a save.
inline void insist_on_push(const Client& client, const Table& table, const Names& names, const Values& weights) {
    const Bytes before = client.save();
    const Client restarted = Client::load(before);
    const orme_status status = client.try_push(table, names, weights);
    insist(status != ORME_ERROR_INTERNAL, "no push is an internal error");
    insist(restarted.try_push(table, names, weights) == status, "a loaded estimator takes the same rounds");
    const Bytes after = client.save();
    insist(restarted.save() == after, "going on from a load equals never stopping");
    if (status != ORME_OK) {
        insist(after == before, "a failed push changes nothing");
        return;
    }
    for (const double value : client.estimate()) {
        insist(std::isfinite(value) || (std::isnan(value) && client.warns(ORME_WARN_EMPTY_COORDINATE)),
               "an estimate is finite, unless its coordinate is empty");
    }
    // An angle's estimate is wrapped, and so may be a whole turn from the reports.
    const char* angles = nullptr;
    check(orme_get_option(client.get(), "angles", &angles));
    Values trust(orme_source_count(client.get()));
    Values offsets(trust.size() * table.dim);
    if (orme_source_offsets(client.get(), offsets.data(), trust.size(), table.dim) == ORME_OK) {
        // Taking an offset away may rightly leave the reported range.
        insist(std::ranges::all_of(offsets, [](double offset) { return std::isfinite(offset); }), "offsets are finite");
    } else if (angles == nullptr && orme_trust(client.get(), trust.data(), trust.size()) == ORME_OK &&
               !client.warns(ORME_WARN_EMPTY_COORDINATE)) {
        insist(within_reported_range(client.estimate(), table), "an estimate lies within the reported range");
    }
    insist_sound(client);
}

}  // namespace support
