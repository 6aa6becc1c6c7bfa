// How a feed makes rounds and alerts of readings, and which readings it refuses.
#include <doctest/doctest.h>

#include <algorithm>
#include <limits>

#include "support/feed_client.hpp"
#include "support/random.hpp"

using namespace support;

namespace {

using Integers = std::vector<std::int64_t>;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
const Names kFive = {"a", "b", "c", "d", "e"};

FeedClient plain_means(OptionList options, std::size_t dim = 1) {
    options.insert(options.begin(), {{"every", "10"}, {"epsilon", "0"}});
    return FeedClient(options, dim);
}

bool are_near(const Values& got, const Values& wanted) {
    return std::ranges::equal(got, wanted, [](double a, double b) { return std::abs(a - b) < 1e-4; });
}

// "raised silent c 70 since 30"
Names brief(const Rows& alerts) {
    Names lines;
    for (std::size_t i = 0; i < alerts.size(); ++i) {
        lines.push_back(alerts.texts("event")[i] + ' ' + alerts.texts("kind")[i] + ' ' + alerts.texts("source")[i] +
                        ' ' + std::to_string(alerts.integers("time")[i]) + " since " +
                        std::to_string(alerts.integers("since")[i]));
    }
    return lines;
}

}  // namespace

TEST_CASE("an empty feed has empty tables, and needs every") {
    const FeedClient feed = plain_means({});
    feed.advance(std::numeric_limits<std::int64_t>::max());
    CHECK(feed.flush().rounds().size() + feed.alerts().size() + feed.sources().size() == 0);
    orme_feed* made = nullptr;
    CHECK(try_create_feed(1, {}, &made) == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("every"));
    CHECK(try_create_feed(0, {{"every", "1"}}, &made) == ORME_ERROR_SHAPE);
    CHECK(try_create_feed(1, {{"every", "1"}, {"angles", "1"}}, &made) == ORME_ERROR_SHAPE);
    CHECK(try_create_feed(1, {{"every", "1"}, {"hold", "100001"}}, &made) == ORME_ERROR_LIMIT);
    CHECK(try_create_feed(ORME_MAX_FEED_DIM + 1, {{"every", "1"}}, &made) == ORME_ERROR_LIMIT);
}

TEST_CASE("each key's rounds equal those of an estimator of its own") {
    Random random(1);
    const FeedClient feed({{"every", "10"}, {"epsilon", "0.2"}}, 2);
    const Client estimator(0, {{"epsilon", "0.2"}});
    Values wanted;
    for (std::int64_t round = 0; round < 30; ++round) {
        const Table table = random.round(5, 2, 1, 9);
        for (const double estimate : estimator.push(table, kFive)) wanted.push_back(estimate);
        for (const std::size_t row : random.permutation(5)) {
            check(feed.try_add({"here", kFive[row], 10 * round, {table(row, 0), table(row, 1)}}));
            check(feed.try_add({"there", kFive[row], 1'000'000 + 10 * round, {1, 2}}));
        }
    }
    check(orme_feed_forget(feed.get(), "there", nullptr));
    const Rows rounds = feed.flush().rounds();
    const Names keys = rounds.texts("key");
    const Values estimates = rounds.numbers("estimate");
    Values got;
    for (std::size_t at = 0; at < estimates.size(); ++at) {
        if (keys[at / 2] == "here") got.push_back(estimates[at]);
    }
    CHECK(same_bits(got, wanted));
    CHECK(feed.rounds().size() == 0);
}

TEST_CASE("rounds start at the origin, also before 0, and a gap makes none") {
    const FeedClient feed = plain_means({{"origin", "1003"}});
    for (const std::int64_t time : Integers{-8, -7, 2, 3, 6'900'000'000'000'000'000}) feed.add("a", time, 1);
    CHECK(feed.flush().rounds().integers("time") == Integers{-17, -7, 3, 6'899'999'999'999'999'993});
}

TEST_CASE("a source's readings within a round make one value") {
    for (const auto& [rule, wanted] : {std::pair("mean", 3.0), {"first", 1.0}, {"last", 4.0}}) {
        const FeedClient feed = plain_means({{"duplicates", rule}, {"minimum", "0"}});
        for (const auto& [time, value] : {std::pair(5, 8.0), {1, 2.0}, {3, 8.0}, {7, -500.0}, {8, kNaN}})
            feed.add("a", time, value);
        feed.add("b", 0, 0);
        const Rows rounds = feed.flush().rounds();
        CHECK(are_near(rounds.numbers("estimate"), {wanted}));
        CHECK((rounds.integers("warnings")[0] & ORME_WARN_INVALID_VALUE) != 0);
    }
    const FeedClient strict = plain_means({{"duplicates", "error"}});
    strict.add("a", 1, 1);
    CHECK(strict.try_add({"", "a", 2, {5}}) == ORME_ERROR_ARGUMENT);
    CHECK(are_near(strict.flush().rounds().numbers("estimate"), {1}));
}

TEST_CASE("angles are averaged on the circle, within the range in which they are written") {
    const FeedClient feed =
        plain_means({{"angles", "0"}, {"signed_angles", "true"}, {"minimum", "-180"}, {"maximum", "180"}});
    feed.add("a", 1, 178);
    feed.add("a", 2, -170);
    feed.add("b", 3, 178);
    CHECK(are_near(feed.flush().rounds().numbers("estimate"), {-179}));
}

TEST_CASE("a value holds until it is too old or an impossible one follows") {
    const FeedClient feed = plain_means({{"hold", "35"}});
    feed.add("a", 0, 2);
    feed.add("b", 1, 4);
    feed.add("b", 21, std::numeric_limits<double>::infinity());
    feed.advance(1000);
    const Rows rounds = feed.rounds();
    CHECK(rounds.integers("time") == Integers{0, 10, 20, 30});
    CHECK(are_near(rounds.numbers("estimate"), {3, 3, 2, 2}));
}

TEST_CASE("a round with no usable value has no estimate") {
    const FeedClient feed = plain_means({});
    feed.add("a", 0, kNaN);
    const Rows rounds = feed.flush().rounds();
    CHECK(std::isnan(rounds.numbers("estimate").at(0)));
    CHECK(rounds.integers("reports") == Integers{0});
}

TEST_CASE("a round waits for `late`, and then refuses readings") {
    const FeedClient feed = plain_means({{"late", "5"}});
    for (const std::int64_t time : {0, 14}) {
        for (const char* source : {"a", "b", "c"}) feed.add(source, time, 1);
    }
    feed.add("a", 15, 1);
    feed.add("d", 9, 5);
    CHECK(feed.rounds().size() == 0);
    feed.add("b", 15, 1);
    feed.add("c", 15, 1);
    CHECK(are_near(feed.rounds().numbers("estimate"), {2}));
    CHECK(feed.try_add({"", "d", 9, {1}}) == ORME_ERROR_TIME);
    feed.advance(45);
    CHECK(feed.try_add({"new", "d", 39, {1}}) == ORME_ERROR_TIME);
    CHECK(feed.try_add({"new", "d", 40, {1}}) == ORME_OK);
}

TEST_CASE("a bad reading is refused alone, with its cause") {
    const FeedClient feed = plain_means({{"max_keys", "1"}, {"max_sources", "2"}, {"late", "0"}});
    const std::vector<const char*> keys = {"k", "k", "k", "other", "k", "k", "k", "\xff", "k", "k", "k", "k"};
    const std::vector<const char*> sources = {"a", "b", "c", "a", "", nullptr, "a", "a", "a", "a", "b", "a"};
    const Integers times = {0, 0, 0, 0, 0, 0, 0, 0, std::numeric_limits<std::int64_t>::min(), 10, 10, 0};
    const Values values = {1, 3, 9, 9, 9, 9, 9, 9, 9, 5, 5, 9};
    Values weights(keys.size(), 1);
    weights[6] = -1;
    orme_table* table = nullptr;
    check(orme_feed_add_batch(feed.get(), keys.data(), sources.data(), times.data(), values.data(), weights.data(),
                              keys.size(), 1, &table));
    const Rows refused(table);
    CHECK(refused.integers("row") == Integers{2, 3, 4, 5, 6, 7, 8, 11});
    CHECK(refused.texts("cause") ==
          Names{"limit", "limit", "invalid", "invalid", "invalid", "invalid", "invalid", "late"});
    CHECK(refused.integers("status").back() == ORME_ERROR_TIME);
    CHECK(are_near(feed.flush().rounds().numbers("estimate"), {2, 5}));
    CHECK(feed.try_add({"k", "a", 50, {1, 2}}) == ORME_ERROR_SHAPE);
}

TEST_CASE("one wrong clock never costs the others a reading") {
    using Clock = std::int64_t (*)(std::int64_t, Random&);
    const std::vector<Clock> clocks = {
        [](std::int64_t time, Random&) { return time + 600; },
        [](std::int64_t time, Random&) { return time + 25; },
        [](std::int64_t time, Random&) { return time - 600; },
        [](std::int64_t time, Random&) { return 2 * time; },
        [](std::int64_t time, Random&) { return time + (time > 300 ? 1'000'000 : 0); },
        [](std::int64_t time, Random& random) { return time + (random.chance(0.1) ? 1'000'000 : 0); },
        [](std::int64_t, Random& random) { return static_cast<std::int64_t>(random.below(100'000)); },
        [](std::int64_t, Random&) { return std::int64_t{5000}; }};
    Random random(2);
    for (std::size_t kind = 0; kind < clocks.size(); ++kind) {
        for (const std::size_t sources : {2, 3, 5, 12}) {
            for (const char* hold : {"0", "50"}) {
                INFO("clock ", kind, " among ", sources, ", hold ", hold);
                const FeedClient feed = plain_means({{"hold", hold}, {"health", "false"}});
                for (std::int64_t time = 0; time < 800; time += 10) {
                    for (const std::size_t source : random.permutation(sources)) {
                        const Reading reading{
                            "", std::to_string(source), source == 0 ? clocks[kind](time, random) : time, {1}};
                        const orme_status status = feed.try_add(reading);
                        if (source != 0) REQUIRE(status == ORME_OK);
                    }
                }
                // With two sources, nothing says which clock is wrong.
                if (sources > 2) CHECK(feed.rounds().size() >= 77);
            }
        }
    }
}

TEST_CASE("a fast clock is named and left out, until it is set right") {
    const FeedClient feed = plain_means({});
    std::size_t refused = 0;
    for (std::int64_t time = 0; time < 2000; time += 10) {
        for (const std::string& source : kFive) {
            const bool is_fast = source == "a" && time < 1500;
            refused +=
                feed.try_add({"", source, time + (is_fast ? 600 : 0), {is_fast ? 99.0 : 1.0}}) == ORME_ERROR_TIME;
        }
    }
    CHECK(refused == 149);
    CHECK(are_near(feed.flush().rounds().numbers("estimate"), Values(200, 1)));
    CHECK(brief(feed.alerts()) == Names{"raised clock a 0 since 0", "cleared clock a 1500 since 0"});
}

TEST_CASE("a burst from a clock that has jumped closes no round") {
    const FeedClient feed = plain_means({});
    for (const std::string& source : kFive) feed.add(source, 0, 1);
    for (std::int64_t time = 1000; time < 1500; time += 10) feed.add("a", time, 1);
    for (const char* source : {"b", "c", "d"}) feed.add(source, 5, 1);
    CHECK(feed.flush().rounds().integers("time") == Integers{0});
}

TEST_CASE("the others take over from a fast clock that was there first") {
    const FeedClient feed = plain_means({});
    std::size_t refused = 0;
    for (std::int64_t time = 0; time < 1000; time += 10) {
        feed.try_add({"", "fast", time + 300, {1}});
        for (const char* source : {"b", "c", "d"}) {
            if (time >= 50) refused += feed.try_add({"", source, time, {1}}) != ORME_OK;
        }
    }
    CHECK(refused <= 3 * 31);
    CHECK(feed.rounds().integers("reports").back() == 3);
}

TEST_CASE("readings in order of time are never refused, however sparse") {
    Random random(3);
    for (std::size_t trial = 0; trial < 30; ++trial) {
        const FeedClient feed = plain_means({{"late", "0"}, {"health", "false"}});
        const std::size_t sources = 1 + random.below(9);
        std::int64_t time = 0;
        for (std::size_t i = 0; i < 300; ++i) {
            time += static_cast<std::int64_t>(random.below(random.chance(0.2) ? 100'000 : 20));
            feed.add(std::to_string(random.below(i < 150 ? sources : 1 + trial % 2)), time, 1);
        }
        CHECK(std::ranges::count(feed.alerts().texts("kind"), "clock") == 0);
    }
}

TEST_CASE("rounds go on when most sources have stopped, or readings are sent again") {
    const FeedClient feed = plain_means({});
    for (std::int64_t time = 0; time < 300; time += 10) {
        for (const std::string& source : kFive) {
            if (time < 100 || source == "c") feed.add(source, time, 1);
            if (time == 200) CHECK(feed.try_add({"", source, 20, {1}}) == ORME_ERROR_TIME);
        }
    }
    CHECK(feed.rounds().size() >= 26);
}

TEST_CASE("open rounds are bounded") {
    const FeedClient two = plain_means({{"health", "false"}});
    const FeedClient backward = plain_means({});
    for (std::int64_t round = 0; round < 2001; ++round) {
        two.add("a", 10 * round, 1);
        REQUIRE(two.try_add({"", "b", 10 * round + 1'000'000, {1}}) == (round < 1000 ? ORME_OK : ORME_ERROR_TIME));
        backward.add("a", -10 * round, 1);
    }
    CHECK(backward.try_add({"", "a", -50'000, {1}}) == ORME_ERROR_LIMIT);
}

TEST_CASE("a silent source raises an alert at its own pace, and clears it") {
    const FeedClient feed = plain_means({});
    for (std::int64_t round = 0; round < 400; ++round) {
        for (const char* source : {"a", "b"}) feed.add(source, 10 * round, 1);
        if (round < 100 || round >= 120) feed.add("steady", 10 * round, 1);
        if (round % 30 == 0) feed.add("slow", 10 * round, 1);
    }
    const Rows alerts = feed.alerts();
    CHECK(brief(alerts) == Names{"raised silent steady 1040 since 1000", "cleared silent steady 1200 since 1000"});
    CHECK(alerts.texts("sentence") == Names{"has sent no value for 5 rounds", "reports again after 20 rounds"});
    CHECK(alerts.integers("coordinate") == Integers{-1, -1});
}

TEST_CASE("sources that report at random, or rest together, raise few alerts") {
    Random random(4);
    const FeedClient feed = plain_means({{"health", "false"}});
    for (std::int64_t round = 0; round < 3000; ++round) {
        for (const std::string& source : kFive) {
            if (random.chance(source == "a" ? 0.9 : 0.3)) feed.add(source, 10 * round + round / 500 * 100'000, 1);
        }
    }
    CHECK(std::ranges::count(feed.alerts().texts("event"), "raised") <= 2);
}

TEST_CASE("advancing notices silence when no reading comes") {
    for (const char* silence : {"30", "0"}) {
        const FeedClient feed = plain_means({{"silence", silence}});
        feed.add("a", 5, 1);
        feed.advance(49);
        CHECK(feed.alerts().size() == 0);
        feed.advance(50);
        feed.advance(60);
        CHECK(brief(feed.alerts()) == (*silence == '0' ? Names{} : Names{"raised silent a 30 since 10"}));
    }
}

TEST_CASE("a fault's alerts give times, across gaps between the rounds") {
    Random random(5);
    const FeedClient feed({{"every", "10"}, {"silence", "0"}});
    for (std::int64_t round = 0; round < 1300; ++round) {
        for (const std::string& source : kFive) {
            feed.add(source, 30 * round, random.normal() + (source == "d" && round >= 100 && round < 1200 ? 50 : 0));
        }
        if (round == 200) CHECK(feed.sources("").integers("faulty") == Integers{0, 0, 0, 1, 0});
    }
    const Rows alerts = feed.alerts();
    Integers since;
    Integers times;
    for (std::size_t i = 0; i < alerts.size(); ++i) {
        if (alerts.texts("source")[i] != "d") continue;
        since.push_back(alerts.integers("since")[i]);
        times.push_back(alerts.integers("time")[i]);
    }
    REQUIRE(times.size() >= 2);
    CHECK(times.front() == 3030);
    CHECK(times.back() > 36'000);
    CHECK(since == Integers(since.size(), 3000));
}

TEST_CASE("sources and keys expire, or are forgotten") {
    const FeedClient feed = plain_means({{"expire", "100"}});
    check(feed.try_add({"idle", "a", 0, {1}}));
    for (std::int64_t time = 0; time < 200; time += 10) {
        for (const std::string& source : kFive) {
            if (source != "b" || time < 50) feed.add(source, time, source == "e" ? 9 : 1);
        }
    }
    CHECK(feed.sources("").texts("source") == Names{"a", "c", "d", "e"});
    feed.advance(200);
    CHECK(orme_feed_key_count(feed.get()) == 1);
    feed.rounds();
    check(orme_feed_forget(feed.get(), "", "e"));
    CHECK(are_near(feed.flush().rounds().numbers("estimate"), {1}));
    CHECK(orme_feed_forget(feed.get(), "", "e") == ORME_ERROR_ARGUMENT);
    CHECK(orme_feed_forget(feed.get(), "idle", nullptr) == ORME_ERROR_ARGUMENT);
}
