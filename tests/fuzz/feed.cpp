// Loads any bytes as a feed, under a repaired checksum, and goes on from whatever is accepted.
#include "fuzz/invariants.hpp"
#include "support/seal.hpp"
#include "support/untidy_feed.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace support;
    const Bytes bytes = sealed({data, data + size});
    orme_feed* probe = nullptr;
    const orme_status status = orme_feed_load(bytes.empty() ? data : bytes.data(), size, &probe);
    orme_feed_destroy(probe);
    insist(status == ORME_OK || status == ORME_ERROR_FORMAT, "state is either sound or a format error");
    if (status != ORME_OK) return 0;

    const FeedClient feed = FeedClient::load(bytes);
    const FeedClient restarted = FeedClient::load(feed.save());
    for (Reading reading : untidy_readings(size, 4)) {
        reading.time += 200;
        const orme_status added = feed.try_add(reading);
        insist(added != ORME_ERROR_INTERNAL, "no reading is an internal error");
        insist(restarted.try_add(reading) == added, "a loaded feed takes the same readings");
    }
    insist(feed.flush().save() == restarted.flush().save(), "going on from a load equals never stopping");
    feed.advance(1000);
    insist(FeedClient::load(feed.save()).sources().lines() == feed.sources().lines(), "saved state loads");
    return 0;
}
