// The verdicts, figures and episodes of a review.
#include <doctest/doctest.h>

#include "review/wave.hpp"
#include "support/methods.hpp"

using doctest::Approx;
using namespace support;

namespace {

// Of the first source, which must be the only suspect.
std::string sentence_of(const Reports& reports, const OptionList& options = {}) {
    const Review review(reports, options);
    CHECK(review.suspects() == Integers{0});
    return review.verdict(0).sentence;
}

double error_of(const Values& estimates) {
    double sum = 0;
    for (std::size_t i = 0; i < estimates.size(); ++i)
        sum += std::pow(estimates[i] - wave_at(static_cast<double>(i + 1)), 2);
    return std::sqrt(sum / static_cast<double>(estimates.size()));
}

const OptionList kNoOrder = {{"ordered", "false"}};

}  // namespace

TEST_CASE("an offset comes with its size, its coordinate, its rounds and its effect") {
    const Spoil shifted = [](double round, Table& table) { table(0, 0) += round >= 40 ? 2.1 : 0; };
    CHECK(sentence_of(wave(300, shifted, 9, 3)) == "reads 2.1 high in coordinate 1 since round 40");
    const Review review(wave(300, shifted));
    const Verdict verdict = review.verdict(0);
    CHECK(verdict.sentence == "reads 2.1 high since round 40");
    CHECK((verdict.first == 39 && verdict.last == 299));
    CHECK(verdict.size == Approx(2.1).epsilon(0.02));
    CHECK(review.figure("offset")[0] == Approx(2.1).epsilon(0.02));
    CHECK(review.figure("noise")[0] == Approx(1).epsilon(0.1));
    CHECK(verdict.effect == Approx(2.7 / 9).epsilon(0.1));
    CHECK(error_of(review.estimates()) < 1.1 * 0.2 / std::sqrt(8));

    const Results episodes = review.episodes();
    CHECK(episodes.integers("first") == Integers{39});
    CHECK(episodes.integers("reports") == Integers{261});
    CHECK(episodes.texts("sentence") == Names{"reads 2.1 high"});
    const Flags faulty = review.faulty();
    for (std::size_t i = 0; i < faulty.size(); ++i) REQUIRE(faulty[i] == (i % 9 == 0 && i / 9 >= 39));
}

TEST_CASE("a slight fault that lasts for most of the table is not taken for the sound state") {
    for (const double size : {0.7, 0.9, 1.1, 1.4}) {
        const Review review(wave(
            300, [&](double round, Table& table) { table(0, 0) += round > 30 ? size : 0; }, 4));
        CAPTURE(size);
        CHECK(review.suspects() == Integers{0});
        CHECK(std::abs(review.verdict(0).first - 30) <= 2);
        const Flags faulty = review.faulty();
        CHECK(std::count(faulty.begin(), faulty.begin() + std::ptrdiff_t{4} * 27, 1) == 0);
    }
}

TEST_CASE("a glitch bends no offset, and makes no suspect") {
    CHECK(sentence_of(wave(200, [](double round, Table& t) { t(0, 0) = round == 70 ? 1e300 : t(0, 0) - 3; })) ==
          "reads 3 low");
    const Review review(wave(200, [](double round, Table& t) { t(0, 0) = round == 70 ? -127 : t(0, 0); }));
    CHECK(review.suspects().empty());
    CHECK(review.episodes().texts("sentence") == Names{"spikes to -127"});
}

TEST_CASE("each kind of fault comes with its rate") {
    CHECK(sentence_of(wave(4000, [](double round, Table& t) { t(0, 0) = round >= 412 ? 85 : t(0, 0); })) ==
          "stuck at 85 since round 412");
    CHECK(sentence_of(wave(200, [](double round, Table& t) { t(0, 0) -= 0.02 * round; })) ==
          "drifts down 0.02 a round, reaching 4 low");
    CHECK(sentence_of(wave(200, [](double, Table& t) { t(0, 0) = 1.8 * t(0, 0) + 32; })) ==
          "reads 1.8 times the estimate plus 32");
    CHECK(sentence_of(wave(200, [](double round, Table& t) { t(0, 0) = std::fmod(round, 5) == 0 ? -127 : t(0, 0); })) ==
          "spikes to -127 in 20% of its reports");
    CHECK(sentence_of(wave(200, [](double round, Table& t) { t(0, 0) += wave_at(round - 3) - wave_at(round); })) ==
          "reads 3 rounds late");
    Random random(2);
    const std::string noisy = sentence_of(wave(400, [&](double, Table& t) { t(0, 0) += 0.98 * random.normal(); }));
    CHECK(noisy.ends_with(" times as noisy as the others"));
    CHECK(std::stod(noisy) == Approx(5).epsilon(0.15));
}

TEST_CASE("what fits no pattern, or cannot be measured, is called unclear") {
    CHECK(sentence_of(wave(200, [](double round, Table& t) {
              t(0, 0) += 4 * std::sin(round / 3);
          })).starts_with("unclear: no one"));
    CHECK(sentence_of(wave(50, [](double round, Table& t) { t(0, 0) *= std::fmod(round, 2) == 0 ? 1e306 : -1e306; })) ==
          "unclear: its values are too far off to measure");
}

TEST_CASE("a fault that comes and goes is named once, with its episodes") {
    const Reports reports =
        wave(400, [](double round, Table& t) { t(0, 0) = std::fmod(round, 100) >= 80 ? 0 : t(0, 0); });
    CHECK(sentence_of(reports) == "stuck at 0 in 4 episodes from round 80 to round 399");
    const Results episodes = Review(reports).episodes();
    CHECK(episodes.integers("first") == Integers{79, 179, 279, 379});
    CHECK(episodes.integers("last") == Integers{98, 198, 298, 398});
    CHECK(Review(reports, kNoOrder).episodes().rows() == 0);
}

TEST_CASE("sound sources that differ get their figures, and are no suspects") {
    const Review review(wave(1000, [](double round, Table& t) {
        const double level = wave_at(round);
        for (std::size_t row = 0; row < t.rows; ++row) t(row, 0) += 0.2 * (static_cast<double>(row) - 4);
        t(3, 0) += 0.05 * (level - 20);
        t(4, 0) = level + 2 * (t(4, 0) - level);
        t(5, 0) += wave_at(round - 0.3) - level;
    }));
    CHECK(review.suspects().empty());
    for (std::size_t i = 0; i < 9; ++i)
        CHECK(std::abs(review.figure("offset")[i] - 0.2 * (static_cast<double>(i) - 4)) < 0.04);
    CHECK(std::abs(review.figure("gain")[3] - 0.05) < 0.01);
    CHECK(review.figure("noise")[4] == Approx(2).epsilon(0.1));
    CHECK(review.figure("weight")[4] == Approx(0.25).epsilon(0.05));
    CHECK(std::abs(review.figure("lag")[5] - 0.3) < 0.05);
    CHECK(review.figure("lag")[4] == 0);
}

TEST_CASE("a standard error is the size of the error") {
    for (const std::size_t sources : {3, 8, 30}) {
        Random random(sources);
        const Review review(wave(
            1500, [&](double, Table& t) { t(random.below(sources), 0) = kNan; }, sources + 1));
        const Values estimates = review.estimates();
        const Values errors = review.standard_errors();
        double squares = 0;
        for (std::size_t i = 0; i < errors.size(); ++i) {
            squares += std::pow((estimates[i] - wave_at(static_cast<double>(i + 1))) / errors[i], 2) / 1500;
        }
        CHECK(std::sqrt(squares) == Approx(1).epsilon(0.08));
    }
}

TEST_CASE("when a warm sensor drops out, the estimate holds") {
    const Review review(wave(
        16,
        [](double round, Table& t) {
            t(0, 0) = round >= 11 && round <= 13 ? kNan : t(0, 0) + 1.5;
            t(2, 0) -= 1.5;
        },
        3));
    CHECK(review.suspects().empty());
    CHECK(error_of(review.estimates()) < 0.2);
    CHECK(largest_gap(review.figure("offset"), {1.5, 0, -1.5}) < 0.15);
}

TEST_CASE("a blocked rain gauge is named, and dry hours stay at 0") {
    Random random(3);
    Reports reports;
    Values fall;
    for (int hour = 0; hour < 120; ++hour) {
        fall.push_back(random.chance(0.15) ? 1 + 5 * random.exponential() : 0);
        Table table(6, 1);
        for (std::size_t row = 1; row < 6; ++row)
            table(row, 0) = std::round(5 * fall.back() * (0.8 + 0.4 * random.uniform())) / 5;
        reports.add_round(table);
    }
    CHECK(sentence_of(reports) == "stuck at 0");
    const Values estimates = Review(reports).estimates();
    for (std::size_t i = 0; i < fall.size(); ++i) CHECK(std::abs(estimates[i] - fall[i]) <= 0.15 * fall[i]);
}

TEST_CASE("a few patchy showers among dry days blame no gauge, and get wide standard errors") {
    std::size_t blamed = 0;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        Random random(seed);
        Reports reports;
        for (int day = 0; day < 48; ++day) {
            Table table(6, 1);
            const double fall = day % 6 == 0 ? 2 + 8 * random.uniform() : 0;
            for (double& value : table.values) value = std::round(5 * fall * std::exp(random.normal() / 2)) / 5;
            reports.add_round(table);
        }
        const Review review(reports);
        blamed += review.suspects().size();
        for (std::size_t day = 0; day < 48; day += 6) CHECK(review.standard_errors()[day] > 0.2);
    }
    CHECK(blamed <= 5);
}

TEST_CASE("among constant readings, the way that they are written tells a step from a fault") {
    const auto review_of = [](double usual, double odd) {
        return Review(wave(
            6,
            [=](double, Table& t) {
                t.values = {odd, usual, usual};
            },
            3));
    };
    CHECK(review_of(5, 9).estimates() == Values(6, 5));
    CHECK(review_of(5, 9).suspects() == Integers{0});
    for (const double odd : {21.0, 20.5, 20.1, 19.75}) CHECK(review_of(20, odd).suspects().empty());
}

TEST_CASE("where all sources report, the estimate is among their values") {
    const Review review(wave(
        9,
        [](double round, Table& t) {
            t.values = round == 5 ? Values{1, 1, 1} : Values{1e308, -1e308, 0};
        },
        3));
    CHECK(review.estimates()[4] == 1);
}

TEST_CASE("a level that does not move shows no gain and no lag") {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Random random(seed);
        Reports reports;
        for (std::size_t round = 0; round < 10 + seed; ++round) {
            Table table = random.round(3 + seed % 3, 1);
            table(0, 0) = seed % 2 == 0 ? -9 : table(0, 0);
            reports.add_round(table);
        }
        for (const std::string& kind : Review(reports).sources().texts("kind"))
            CHECK((kind != "gain" && kind != "lag"));
    }
}

TEST_CASE("harsh judges do not decide who wins, and one who guesses or inverts is named") {
    Random random(4);
    Reports reports{300, 30};
    Values merit;
    for (std::size_t entry = 0; entry < reports.rounds; ++entry) {
        merit.push_back(6 + 1.5 * random.normal());
        const std::vector<std::size_t> judges = random.permutation(reports.sources);
        for (std::size_t seat = 0; seat < 4; ++seat) {
            const std::size_t judge = judges[seat];
            const double fair = merit.back() + static_cast<double>(judge % 4) - 1.5 + 0.3 * random.normal();
            reports.when.push_back(entry);
            reports.who.push_back(judge);
            reports.values.push_back(judge == 0 ? 6 + random.normal() : judge == 1 ? 12 - fair : judge == 2 ? 7 : fair);
        }
    }
    const Review review(reports, kNoOrder);
    CHECK(review.suspects().size() == 3);
    CHECK(review.verdict(0).sentence.starts_with("barely follows the estimate"));
    CHECK(review.verdict(1).kind == "gain");
    CHECK(review.figure("gain")[1] == Approx(-2).epsilon(0.1));
    CHECK(review.verdict(2).sentence == "stuck at 7");
    CHECK(review.verdict(2).first == -1);
    CHECK(largest_gap(review.estimates(), merit) < 1);
}

TEST_CASE("a harsh marker with few marks is not taken for a noisy one") {
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        Random random(seed);
        Reports reports{30, 6};
        for (std::size_t essay = 0; essay < reports.rounds; ++essay) {
            const double merit = 40 + 40 * random.uniform();
            const std::vector<std::size_t> markers = random.permutation(reports.sources);
            for (const std::size_t marker : {markers[0], markers[1], markers[2]}) {
                reports.when.push_back(essay);
                reports.who.push_back(marker);
                reports.values.push_back(std::round(merit + 3 * random.normal() - (marker == 0 ? 15 : 0)));
            }
        }
        const Review review(reports, kNoOrder);
        INFO(seed);
        // The offsets average to nothing, so the marker's own share of -15 is -12.5.
        CHECK(std::abs(review.figure("offset")[0] + 12.5) < 3.5);
        CHECK(review.figure("noise")[0] < 2.5);
    }
}

TEST_CASE("estimates stay on the scale of the ratings") {
    Random random(10);
    Reports reports;
    for (int item = 0; item < 300; ++item) {
        const double merit = 3 + 2 * random.normal();
        Table table = random.round(8, 1);
        for (std::size_t row = 0; row < 8; ++row) {
            const double rating = std::clamp(std::round(merit + table(row, 0) / 2 + (row < 4 ? 0.5 : -0.5)), 1.0, 5.0);
            table(row, 0) = random.chance(0.6) ? kNan : rating;
        }
        reports.add_round(table);
    }
    for (const double estimate : Review(reports, kNoOrder).estimates()) CHECK_FALSE((estimate < 1 || estimate > 5));
}

TEST_CASE("a step is no lag, though the level rises throughout or repeats itself") {
    for (const std::size_t rounds : {12, 20, 60, 90}) {
        const double onset = 0.6 * static_cast<double>(rounds);
        const Review review(wave(
            rounds, [&](double round, Table& t) { t(0, 0) += round > onset ? 4 : 0; }, 5));
        CHECK(review.verdict(0).kind == "offset");
        CHECK(review.figure("lag") == Values(5, 0));
    }
}

TEST_CASE("ratings that are nearly all 0 make no suspects") {
    Random random(5);
    Reports reports;
    for (int item = 0; item < 300; ++item) {
        Table table(12, 1);
        for (double& value : table.values) value = random.chance(0.1) ? static_cast<double>(1 + random.below(5)) : 0;
        reports.add_round(table);
    }
    CHECK(Review(reports, kNoOrder).suspects().empty());
}

TEST_CASE("sources that lean together are named as a group") {
    Random random(6);
    const Review review(wave(
        300,
        [&](double, Table& t) {
            const double shared = 0.35 * random.sign();
            for (std::size_t row = 0; row < 3; ++row) t(row, 0) += shared;
        },
        30));
    CHECK(review.suspects().size() == 3);
    CHECK(review.verdict(0).sentence.starts_with("moves together with source 2, source 3 (correlation 0."));
    CHECK(error_of(review.estimates()) < 1.15 * 0.2 / std::sqrt(27));
}

TEST_CASE("two equal camps earn a warning, and are named") {
    const Review review(wave(
        12, [](double, Table& t) { t(1, 0) += 1000, t(3, 0) += 1000; }, 4));
    CHECK(review.warns(ORME_WARN_TWO_CAMPS));
    CHECK(review.suspects().empty());
    CHECK(review.summary().find("Lower: source 1, source 3. Higher: source 2, source 4.") != std::string::npos);
    CHECK_FALSE(Review(wave(12, {}, 4)).warns(ORME_WARN_TWO_CAMPS));
}

TEST_CASE("among many coordinates, chance makes no suspect, and a slight fault in all of them shows") {
    Random random(7);
    for (const std::size_t rounds : {1, 5, 40}) {
        CAPTURE(rounds);
        CHECK(Review(wave(rounds, {}, 10, 300)).suspects().empty());
        const Spoil noisy = [&](double, Table& t) {
            for (std::size_t column = 0; column < t.dim; ++column) t(0, column) += 1.2 * random.normal();
        };
        CHECK(sentence_of(wave(rounds, noisy, 10, 300)).find("times as noisy") != std::string::npos);
    }
}

TEST_CASE("a gap within the tolerance is no fault") {
    const Reports reports = wave(200, [](double round, Table& t) { t(0, 0) += round > 100 ? 2 : 0, t(1, 0) -= 9; });
    CHECK(Review(reports).suspects().size() == 2);
    const Review lenient(reports, {{"tolerance", "3"}});
    CHECK(lenient.suspects() == Integers{1});
    CHECK(lenient.figure("faulty_share")[0] == 0);
}

TEST_CASE("angles are reviewed on the circle") {
    Random random(8);
    Reports reports;
    for (int round = 0; round < 200; ++round) {
        Table table = random.round(6, 1);
        table(0, 0) += 40;
        for (double& value : table.values) value = std::fmod(value + 7 * round + 360, 360);
        reports.add_round(table);
    }
    const OptionList angles = {{"angles", "0"}};
    CHECK(sentence_of(reports, angles) == "reads 40 high");
    const Values estimates = Review(reports, angles).estimates();
    for (std::size_t round = 0; round < 200; ++round) {
        CHECK((estimates[round] >= 0 && estimates[round] < 360));
        CHECK(std::abs(std::remainder(estimates[round] - 7 * static_cast<double>(round), 360)) < 2);
    }
}
