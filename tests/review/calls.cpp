// What a review takes and refuses, and what its results do not depend on.
#include <doctest/doctest.h>

#include "review/wave.hpp"
#include "support/methods.hpp"

using doctest::Approx;
using namespace support;

namespace {

Reports untidy(std::size_t rounds, std::size_t sources, std::size_t dim) {
    Random random(9);
    return wave(
        rounds,
        [&](double round, Table& t) {
            t(0, 0) += round > 20 ? 3 : 0;
            t(1, 0) += 0.4 * random.normal();
            t(2, 0) = random.chance(0.1) ? 0 : t(2, 0);
            t.values[random.below(t.values.size())] = kNan;
        },
        sources, dim);
}

Values all_numbers(const Review& review) {
    Values all = review.estimates();
    const auto add = [&](const Values& more) { all.insert(all.end(), more.begin(), more.end()); };
    add(review.standard_errors());
    for (const char* name : {"score", "offset", "gain", "noise", "lag", "faulty_share", "weight"})
        add(review.figure(name));
    add(review.episodes().numbers("size"));
    return all;
}

}  // namespace

TEST_CASE("a review gives the same bits at any thread count") {
    for (const Reports& reports : {untidy(3000, 50, 1), untidy(100, 12, 20)}) {
        const Review one(reports);
        const Review three(reports, {}, 3);
        CHECK(same_bits(all_numbers(one), all_numbers(three)));
        CHECK(one.faulty() == three.faulty());
        CHECK(one.summary() == three.summary());
    }
}

TEST_CASE("the order of the reports changes no bit") {
    const Reports reports = untidy(60, 7, 1);
    const std::vector<std::size_t> order = Random(1).permutation(reports.when.size());
    Reports shuffled = reports;
    for (std::size_t i = 0; i < order.size(); ++i) {
        shuffled.when[i] = reports.when[order[i]];
        shuffled.who[i] = reports.who[order[i]];
        shuffled.values[i] = reports.values[order[i]];
    }
    CHECK(same_bits(all_numbers(Review(reports)), all_numbers(Review(shuffled))));
    const Flags faulty = Review(reports).faulty();
    const Flags moved = Review(shuffled).faulty();
    for (std::size_t i = 0; i < order.size(); ++i) REQUIRE(moved[i] == faulty[order[i]]);
}

TEST_CASE("with ordered=false, the order of the rounds changes nothing") {
    const Reports reports = untidy(80, 8, 1);
    const std::vector<std::size_t> order = Random(2).permutation(reports.rounds);
    Reports shuffled = reports;
    for (std::size_t& round : shuffled.when) round = order[round];
    const Review first(reports, {{"ordered", "false"}});
    const Review second(shuffled, {{"ordered", "false"}});
    const Values estimates = first.estimates();
    const Values moved = second.estimates();
    for (std::size_t round = 0; round < order.size(); ++round)
        CHECK(std::abs(moved[order[round]] - estimates[round]) < 1e-6);
    CHECK(first.summary() == second.summary());
}

TEST_CASE("the unit and the origin of the values change no verdict") {
    const Reports reports = untidy(100, 8, 1);
    const Review plain(reports);
    for (const auto& [unit, origin] : {std::pair{1e-200, 0.0}, {1e290, 0.0}, {-3.0, 0.0}, {1.0, 1e7}}) {
        Reports moved = reports;
        for (double& value : moved.values) value = unit * value + origin;
        const Review review(moved);
        CHECK(review.faulty() == plain.faulty());
        CHECK(review.sources().texts("kind") == plain.sources().texts("kind"));
        Values estimates = review.estimates();
        for (double& value : estimates) value = (value - origin) / unit;
        CHECK(largest_gap(estimates, plain.estimates()) < 1e-4);
    }
}

TEST_CASE("rounds and sources with no report cost little, and have no figures") {
    Reports reports = wave(
        30, [](double, Table& t) { t(0, 0) += 5; }, 4);
    for (std::size_t& round : reports.when) round *= 1000;
    for (std::size_t& source : reports.who) source = 2 * source + 1;
    reports.rounds = 30000;
    reports.sources = 1000;
    const Review review(reports);
    CHECK(review.suspects() == Integers{1});
    CHECK(review.verdict(1).last == 29000);
    CHECK(review.estimates()[1000] == Approx(wave_at(2)).epsilon(0.02));
    CHECK(std::isnan(review.estimates()[1]));
    CHECK(review.warns(ORME_WARN_EMPTY_COORDINATE));
    CHECK(review.figure("score")[0] == 0);
    CHECK(std::isnan(review.figure("offset")[0]));
    CHECK(review.sources().rows() == 1000);
}

TEST_CASE("one report, or one source, is its own estimate") {
    CHECK(Review(Reports{1, 1, 1, {0}, {0}, {4.5}}).estimates() == Values{4.5});
    const Review review(Reports{3, 1, 1, {0, 1, 2}, {0, 0, 0}, {1, 1e308, -3}});
    CHECK(review.estimates() == Values{1, 1e308, -3});
    CHECK(review.suspects().empty());
    CHECK(review.warns(ORME_WARN_FEW_REPORTS));
}

TEST_CASE("an invalid value is faulty, and a report of weight 0 is absent") {
    Reports reports{1, 6, 1, {0, 0, 0, 0, 0, 0}, {0, 1, 2, 3, 4, 5}, {2, 2, 2, HUGE_VAL, -127, 50}, {1, 1, 1, 1, 1, 0}};
    const Review review(reports, {{"minimum", "-40"}});
    CHECK(review.estimates() == Values{2});
    CHECK(review.faulty() == Flags{0, 0, 0, 1, 1, 0});
    CHECK(review.warns(ORME_WARN_INVALID_VALUE));
}

TEST_CASE("weights count, up to their cap") {
    Reports reports = wave(50, {}, 10);
    const Values plain = Review(reports).estimates();
    reports.weights.assign(reports.when.size(), 7);
    CHECK(largest_gap(Review(reports).estimates(), plain) < 1e-9);
    Values pulls(2);
    for (std::size_t i = 0; i < 2; ++i) {
        for (std::size_t row = 0; row < reports.when.size(); row += 10) reports.weights[row] = i == 0 ? 14 : 1e9;
        pulls[i] = largest_gap(Review(reports).estimates(), plain);
    }
    CHECK(pulls[0] > 0.01);
    CHECK(pulls[1] < 0.15);
}

TEST_CASE("a second report in a round is refused, or merged as the option says") {
    const Reports reports{1, 1, 1, {0, 0, 0}, {0, 0, 0}, {1, 2, 6}};
    CHECK(reports.status() == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("duplicates"));
    CHECK(orme_last_error_row() == 1);
    CHECK(Review(reports, {{"duplicates", "mean"}}).estimates() == Values{3});
    CHECK(Review(reports, {{"duplicates", "first"}}).estimates() == Values{1});
    CHECK(Review(reports, {{"duplicates", "last"}}).estimates() == Values{6});
}

TEST_CASE("ordered=auto takes rounds that most sources skip for items") {
    Reports sparse = wave(100, {}, 3);
    for (std::size_t i = 0; i < sparse.who.size(); ++i) sparse.who[i] = i % 60;
    sparse.sources = 60;
    for (const auto& [reports, expected] : {std::pair{sparse, "false"}, {wave(100), "true"}}) {
        const Review review(reports, {{"ordered", "auto"}});
        const char* value = nullptr;
        check(orme_review_get_option(review.get(), "ordered", &value));
        CHECK(std::string(value) == expected);
    }
}

TEST_CASE("bad reports are refused with their cause") {
    const auto refuses = [](const Reports& reports, orme_status status, const char* words,
                            const OptionList& options = {}) {
        CHECK(reports.status(options) == status);
        CHECK_MESSAGE(error_mentions(words), orme_last_error());
    };
    refuses({2, 2, 1, {0, 2}, {0, 1}, {1, 2}}, ORME_ERROR_ARGUMENT, "row 1 is in round 2");
    refuses({2, 2, 1, {0, 1}, {0, 7}, {1, 2}}, ORME_ERROR_ARGUMENT, "row 1 is from source 7");
    refuses({2, 2, 1, {0, 1}, {0, 1}, {1, 2}, {1, -1}}, ORME_ERROR_ARGUMENT, "weight -1");
    refuses({2, 2}, ORME_ERROR_NO_DATA, "no report");
    refuses({1, 1, 1, {0}, {0}, {kNan}}, ORME_ERROR_NO_DATA, "missing");
    refuses({1, 1, 1, {0}, {0}, {5}}, ORME_ERROR_NO_DATA, "out of range", {{"maximum", "1"}});
    refuses({1, 1, 0, {0}, {0}, {5}}, ORME_ERROR_SHAPE, "dim is 0");
    refuses({SIZE_MAX, 1, 1, {0}, {0}, {5}}, ORME_ERROR_LIMIT, "rounds");
    refuses({1, ORME_MAX_SOURCES + 1, 1, {0}, {0}, {5}}, ORME_ERROR_LIMIT, "sources");
    refuses({1, 1, SIZE_MAX, {0}, {0}, {5}}, ORME_ERROR_LIMIT, "dim");
    refuses({1, 1, 1, {0}, {0}, {5}}, ORME_ERROR_ARGUMENT, "window", {{"window", "5"}});
    orme_review* made = nullptr;
    CHECK(orme_review_create(nullptr, nullptr, nullptr, 1, 1, 1, 1, nullptr, &made) == ORME_ERROR_ARGUMENT);
    CHECK(made == nullptr);
}

TEST_CASE("bad requests for results are refused") {
    const Review review(wave(5, {}, 3));
    Values out(5);
    CHECK(orme_review_estimates(review.get(), out.data(), 4, 1) == ORME_ERROR_SHAPE);
    CHECK(orme_review_estimates(review.get(), nullptr, 5, 1) == ORME_ERROR_ARGUMENT);
    CHECK(orme_review_estimates(nullptr, out.data(), 5, 1) == ORME_ERROR_ARGUMENT);
    CHECK(orme_review_figure(review.get(), "bias", out.data(), 3, 1) == ORME_ERROR_ARGUMENT);
    CHECK(error_mentions("offset"));
}

TEST_CASE("sentences use the caller's labels, as text that is safe on a terminal") {
    const Review review(wave(
        6, [](double round, Table& t) { t(1, 1) += round > 2 ? 50 : 0; }, 4, 2));
    const auto label = [&](const char* what, const std::vector<const char*>& labels) {
        return orme_review_set_labels(review.get(), what, labels.data(), labels.size());
    };
    check(label("rounds", {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat"}));
    check(label("sources", {"a", "b\x1b[2J", "c", "d"}));
    check(label("coordinates", {"heat", "damp"}));
    CHECK(label("sources", {"a", "b"}) == ORME_ERROR_SHAPE);
    CHECK(label("coordinates", {"x", "\xff"}) == ORME_ERROR_ARGUMENT);
    CHECK(label("rows", {"x"}) == ORME_ERROR_ARGUMENT);
    CHECK(review.summary().find("b\\x1b[2J: reads 50 high in \"damp\" since \"Wed\"") != std::string::npos);
}
