// A feed's saved state.
#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>

#include "support/seal.hpp"
#include "support/untidy_feed.hpp"

using namespace support;

namespace {

void append(Names& lines, const Rows& rows) {
    for (const std::string& line : rows.lines()) lines.push_back(line);
}

}  // namespace

TEST_CASE("a feed that is cut and reloaded anywhere equals one that never stopped") {
    for (std::uint64_t seed = 1; seed <= 6; ++seed) {
        Random random(seed);
        OptionList options = untidy_options();
        if (seed % 2 == 0) options.insert(options.end(), {{"hold", "0"}, {"duplicates", "last"}, {"silence", "40"}});
        const FeedClient whole(options, 2);
        FeedClient cut(options, 2);
        Names rounds;
        Names alerts;
        for (const Reading& reading : untidy_readings(seed, 70)) {
            REQUIRE(cut.try_add(reading) == whole.try_add(reading));
            if (reading.source == "4-probe" && seed % 3 == 0) {
                cut.advance(reading.time);
                whole.advance(reading.time);
            }
            if (random.chance(seed == 1 ? 1 : 0.1))
                cut = random.chance(0.8) ? FeedClient::load(cut.save()) : cut.clone();
            if (random.chance(0.02)) append(rounds, cut.rounds());
            if (random.chance(0.02)) append(alerts, cut.alerts());
        }
        append(rounds, cut.flush().rounds());
        append(alerts, cut.alerts());
        CHECK(rounds == whole.flush().rounds().lines());
        const Rows all_alerts = whole.alerts();
        CHECK(alerts == all_alerts.lines());
        CHECK(cut.save() == whole.save());
        CHECK(rounds.size() >= 140);
        for (const char* kind : {"clock", "silent", "offset"})
            CHECK(std::ranges::count(all_alerts.texts("kind"), kind) > 0);
    }
}

TEST_CASE("the feed saved in format version 3 opens, and goes on") {
    const FeedClient feed = FeedClient::load_file(ORME_ROOT "/tests/fixtures/feed/v3.orme");
    CHECK(std::string(orme_feed_note(feed.get())) == "a note");
    const Rows rounds = feed.flush().rounds();
    std::ifstream wanted(ORME_ROOT "/tests/fixtures/feed/v3.txt");
    std::size_t count = 0;
    for (std::string key; wanted >> key; ++count) {
        std::int64_t time = 0;
        double estimate = 0;
        wanted >> time >> estimate;
        CHECK(rounds.texts("key").at(count) == key);
        CHECK(rounds.integers("time")[count] == time);
        CHECK(std::abs(rounds.numbers("estimate")[2 * count] - estimate) < 0.5);
    }
    CHECK((count > 0 && count == rounds.size()));
    CHECK(std::ranges::count(feed.alerts().texts("kind"), "clock") == 2);
}

TEST_CASE("damaged state, or an estimator's, is refused") {
    const FeedClient feed(untidy_options(), 2);
    for (const Reading& reading : untidy_readings(1, 4)) feed.try_add(reading);
    const Bytes bytes = feed.save();
    const auto status_of = [](const Bytes& state) {
        orme_feed* loaded = nullptr;
        const orme_status status = orme_feed_load(state.data(), state.size(), &loaded);
        if (loaded != nullptr) CHECK(orme_feed_flush(loaded) == ORME_OK);
        orme_feed_destroy(loaded);
        return status;
    };
    Random random(1);
    for (std::size_t trial = 0; trial < 1500; ++trial) {
        Bytes damaged = bytes;
        damaged[random.below(bytes.size())] ^= static_cast<unsigned char>(1U << random.below(8));
        REQUIRE(status_of(damaged) == ORME_ERROR_FORMAT);
        const orme_status status = status_of(sealed(damaged));
        REQUIRE((status == ORME_OK || status == ORME_ERROR_FORMAT));
        damaged.resize(1 + random.below(bytes.size() - 1));
        REQUIRE(status_of(sealed(damaged)) == ORME_ERROR_FORMAT);
    }
    CHECK(status_of(Client(0).save()) == ORME_ERROR_FORMAT);
    CHECK(error_mentions("of an estimator"));
    orme_estimator* estimator = nullptr;
    CHECK(orme_load(bytes.data(), bytes.size(), &estimator) == ORME_ERROR_FORMAT);
    CHECK(error_mentions("of a feed"));
}
