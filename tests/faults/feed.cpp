// Each allocation of a feed fails in turn.
#include <doctest/doctest.h>

#include <algorithm>

#include "support/heap.hpp"
#include "support/untidy_feed.hpp"

using namespace support;

namespace {

// Lets each allocation of the call fail on a copy of the feed. `again` then finishes what the call began.
template <class Call, class Again>
void fail_each_allocation(const FeedClient& feed, std::size_t stride, const Call& call, const Again& again) {
    const FeedClient untroubled = feed.clone();
    call(untroubled.get());
    const Bytes after = untroubled.save();
    for (std::size_t number = 0, failed = 1; failed != 0; number += stride) {
        const std::size_t live = heap::live_bytes();
        {
            FeedClient copy = feed.clone();
            heap::fail_after(number);
            const orme_status status = call(copy.get());
            // A stable sort that is refused its buffer goes on without one.
            failed = heap::stop_failing() ? 1 : 0;
            if (status == ORME_ERROR_MEMORY) {
                REQUIRE(failed != 0);
                if (number % 2 == 0) copy = FeedClient::load(copy.save());
                again(copy.get());
            }
            REQUIRE(copy.save() == after);
        }
        REQUIRE(heap::live_bytes() == live);
    }
}

template <class Call>
void fail_each_allocation(const FeedClient& feed, std::size_t stride, const Call& call) {
    fail_each_allocation(feed, stride, call, call);
}

}  // namespace

TEST_CASE("a feed that runs out of memory leaks nothing, and the same call again does the rest") {
    const FeedClient feed(untidy_options(), 2);
    for (const Reading& reading : untidy_readings(1, 44)) {
        if (reading.key != "north") continue;
        // Only a reading that brings an alert, or is among the first, has every allocation fail.
        const FeedClient trial = feed.clone();
        trial.try_add(reading);
        const bool is_notable =
            reading.time < 40 || orme_feed_queued_alerts(trial.get()) > orme_feed_queued_alerts(feed.get());
        fail_each_allocation(feed, is_notable ? 1 : 23, [&](orme_feed* copy) {
            return orme_feed_add(copy, "north", reading.source.c_str(), reading.time, reading.values.data(), 2,
                                 reading.weight);
        });
        feed.try_add(reading);
    }
    REQUIRE(orme_feed_queued_alerts(feed.get()) >= 5);
    fail_each_allocation(feed, 1, orme_feed_flush);
    fail_each_allocation(feed, 1, [](orme_feed* copy) { return orme_feed_advance(copy, 100'000); });
    for (const auto take : {orme_feed_take_rounds, orme_feed_take_alerts}) {
        fail_each_allocation(feed, 1, [&](orme_feed* copy) {
            orme_table* table = nullptr;
            const orme_status status = take(copy, &table);
            orme_table_destroy(table);
            return status;
        });
    }

    const Bytes bytes = feed.save();
    const OptionList options = untidy_options();
    for (const int way : {0, 1, 2}) {
        fail_each_allocation(FeedClient(options, 2), 1, [&](orme_feed* /*unused*/) {
            orme_feed* made = nullptr;
            const orme_status status = way == 0   ? try_create_feed(2, options, &made)
                                       : way == 1 ? orme_feed_clone(feed.get(), &made)
                                                  : orme_feed_load(bytes.data(), bytes.size(), &made);
            orme_feed_destroy(made);
            return status;
        });
    }
}

TEST_CASE("a batch that runs out of memory says where to go on") {
    const std::vector<const char*> sources = {"a", "b", "a", "b", "a", "b"};
    const std::vector<std::int64_t> times = {0, 0, 10, 10, 20, 20};
    const Values values = {1, 2, 3, 4, 5, 6};
    const auto add_from = [&](orme_feed* feed, std::size_t row) {
        orme_table* refused = nullptr;
        return orme_feed_add_batch(feed, nullptr, sources.data() + row, times.data() + row, values.data() + row,
                                   nullptr, sources.size() - row, 1, &refused);
    };
    fail_each_allocation(
        FeedClient(OptionList{{"every", "10"}}), 1, [&](orme_feed* feed) { return add_from(feed, 0); },
        [&](orme_feed* feed) { check(add_from(feed, static_cast<std::size_t>(orme_last_error_row()))); });
}

TEST_CASE("with expire, a feed's memory is flat while keys and sources come and go") {
    Random random(1);
    const FeedClient feed({{"every", "10"}, {"expire", "50"}, {"window", "16"}});
    std::size_t early = 0;
    for (std::int64_t round = 0; round < 1500; ++round) {
        for (std::int64_t source = round / 7; source < round / 7 + 5; ++source) {
            for (const std::int64_t key : {std::int64_t{-1}, round / 20}) {
                check(feed.try_add({std::to_string(key), std::to_string(source), 10 * round, {random.normal()}}));
            }
        }
        feed.advance(10 * round);
        feed.rounds();
        feed.alerts();
        if (round < 700) early = std::max(early, heap::live_bytes());
    }
    CHECK(heap::live_bytes() < early + early / 10);
}
