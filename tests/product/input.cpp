// Awkward rounds, and the warnings.
#include "product/common.hpp"

using namespace support;

TEST_CASE("under binary a value other than 0 or 1 is missing, with a warning, and its sender has not reported") {
    for (const char* epsilon : {"0", "0.1"}) {
        const Client client(6, product_options("binary", {{"epsilon", epsilon}}));
        for (const double stray : {0.5, 2.0, -1.0, 5e-324, 1e308, HUGE_VAL}) {
            CHECK(client.push(Table::column({1, -0.0, 1, 1, stray, kAbsent}), {}, {1, 1, 1, 1, 1e9, 1}) ==
                  Values{0.75});
            CHECK(client.warns(ORME_WARN_INVALID_VALUE));
        }
        CHECK(client.push(Table::column({1, 0, 1, 1, kAbsent, kAbsent})) == Values{0.75});
        CHECK_FALSE(client.warns(ORME_WARN_INVALID_VALUE));
        std::vector<std::uint64_t> counts(6);
        check(orme_report_counts(client.get(), counts.data(), counts.size()));
        CHECK(counts == std::vector<std::uint64_t>{7, 7, 7, 7, 0, 0});
    }
}

TEST_CASE("under binary a round with no 0 or 1 is an error that says why, and keeps no name") {
    const Client client(0, product_options("binary"));
    const Bytes before = client.save();
    CHECK(client.try_push({{kAbsent, 7}, {0.5, 2}}, {"a", "b"}) == ORME_ERROR_NO_DATA);
    CHECK(error_mentions("only 0 and 1, but row 0 has 7"));
    CHECK(client.save() == before);
}

TEST_CASE("gamma caps the estimate") {
    CHECK(Client(4, product_options("binary", {{"gamma", "0.25"}})).push(Table::column({1, 1, 1, 0})) == Values{0.25});
}

TEST_CASE("values that are missing or out of range count for nothing, and earn their warnings") {
    for (const std::string& method : kProductMethods) {
        CAPTURE(method);
        const Client client(4, product_options(method, {{"minimum", "0.5"}, {"maximum", "3"}}));
        const Values estimate =
            client.push({{1, kAbsent, 1}, {1, kAbsent, 0}, {1, kAbsent, 9}, {1, kAbsent, HUGE_VAL}});
        CHECK(estimate[0] == 1);
        CHECK(std::isnan(estimate[1]));
        CHECK(estimate[2] == 1);
        CHECK(std::isnan(client.standard_error()[1]));
        CHECK(std::isnan(client.standard_error()[2]));
        for (const unsigned bit : {ORME_WARN_FEW_REPORTS, ORME_WARN_EMPTY_COORDINATE, ORME_WARN_INVALID_VALUE}) {
            CHECK(client.warns(bit));
        }
        CHECK(client.push(Table::column({1, 1, 1, kAbsent})) == Values{1});
        CHECK(orme_warnings(client.get()) == ORME_WARN_GROUPS_EXHAUSTED);
    }
}

TEST_CASE("groups are exhausted only once they have become small") {
    for (const std::string& method : kProductMethods) {
        CAPTURE(method);
        Random random(1);
        const Client client(2000, product_options(method));
        client.push(sound_round(method, random, 2000, 1));
        CHECK(orme_warnings(client.get()) == 0);
        for (std::size_t t = 0; t < 30; ++t) client.push(sound_round(method, random, 2000, 1));
        CHECK(orme_warnings(client.get()) == ORME_WARN_GROUPS_EXHAUSTED);
    }
}

TEST_CASE("values are reported cut when the scale is far too small, and not for liars") {
    for (const char* method : {"nonparametric", "block"}) {
        Random random(2);
        const Table round = random.round(1000, 2, 100, 50);
        for (const auto& [scale, cut] : {std::pair{"1", false}, {"0.1", true}}) {
            const Client client(1000, product_options(method, {{"scale", scale}}));
            client.push(round);
            CHECK(client.warns(ORME_WARN_VALUES_CUT) == cut);
        }
    }
}

TEST_CASE("huge values and extreme scales give finite results inside the reported range") {
    constexpr double huge = 1.6e308;
    for (const char* method : {"gaussian", "nonparametric", "block"}) {
        for (const char* scale : {"5e-324", "1", "1e308"}) {
            for (const char* epsilon : {"0", "0.1", "0.49"}) {
                const Client client(6, product_options(method, {{"scale", scale}, {"epsilon", epsilon}}));
                const Values estimate = client.push({{huge, huge, 0},
                                                     {huge, -huge, 0},
                                                     {huge, huge, 0},
                                                     {huge, -huge, 0},
                                                     {huge, 1, 0},
                                                     {-huge, 2, 5e-324}});
                CHECK(estimate[0] > 0.6 * huge);
                CHECK(estimate[0] <= huge);
                CHECK(std::abs(estimate[1]) < 0.3 * huge);
                CHECK((estimate[2] == 0 || estimate[2] == 5e-324));
                for (const double error : client.standard_error()) CHECK((error >= 0 && std::isfinite(error)));
            }
        }
    }
}

TEST_CASE("values on the centre pull neither way") {
    for (const char* method : {"gaussian", "nonparametric", "block"}) {
        const Client client(7, product_options(method));
        CHECK(client.push(Table::column({6, 7, 7, 7, 7, 7, 8})) == Values{7});
        CHECK(client.push(Table(7, 2, 0.1)) == Values{0.1, 0.1});
    }
}

TEST_CASE("epsilon 0 gives the exact weighted mean") {
    for (const std::string& method : kProductMethods) {
        const Client client(3, product_options(method, {{"epsilon", "0"}}));
        CHECK(client.push({{1, 1}, {0, kAbsent}, {0, 0}}, {}, {1e308, 1.5e308, 1.5e308})[0] == doctest::Approx(0.25));
        CHECK(client.estimate()[1] == doctest::Approx(0.4));
        if (method != "binary") CHECK(client.push(Table::column({10, 11, 12}), {}, {1, 1, 2}) == Values{11.25});
    }
}

TEST_CASE("weights scale a source's share, up to the cap") {
    for (const std::string& method : kProductMethods) {
        CAPTURE(method);
        const auto estimate = [&](double weight) {
            Values weights(10, 100);
            weights[0] = weight;
            return Client(10, product_options(method))
                .push(Table::column({1, 0, 0, 0, 0, 0, 0, 0, 0, 0}), {}, weights)[0];
        };
        CHECK(estimate(0) == 0);
        CHECK(estimate(50) < estimate(100));
        CHECK(estimate(100) < estimate(200));
        CHECK(estimate(1e300) == doctest::Approx(estimate(225)));
    }
}

TEST_CASE("every layout and type of a round gives the same result") {
    constexpr std::size_t rows = 200;
    for (const std::string& method : kProductMethods) {
        Random random(3);
        Table round = sound_round(method, random, rows, 2);
        round(5, 0) = round(9, 0) = round(9, 1) = kAbsent;
        std::vector<float> by_column(2 * rows);
        std::vector<const void*> pointers(rows);
        for (std::size_t i = 0; i < 2 * rows; ++i) {
            round.values[i] = by_column[i % 2 * rows + i / 2] = static_cast<float>(round.values[i]);
            pointers[i / 2] = &round(i / 2, 0);
        }
        const Values expected = Client(rows, product_options(method)).push(round);
        const Client strided(rows, product_options(method));
        check(orme_push_strided(strided.get(), by_column.data(), ORME_F32, rows, 2, 1, rows, nullptr, nullptr));
        CHECK(same_bits(strided.estimate(), expected));
        const Client pointed(rows, product_options(method));
        check(orme_push_rows(pointed.get(), pointers.data(), ORME_F64, rows, 2, nullptr, nullptr));
        CHECK(same_bits(pointed.estimate(), expected));
    }
}

TEST_CASE("the product methods give no trust, at any epsilon") {
    for (const std::string& method : kProductMethods) {
        for (const char* epsilon : {"0", "0.1"}) {
            const Client client(1, product_options(method, {{"epsilon", epsilon}}));
            double trust = client.push({{1}})[0];
            CHECK(orme_trust(client.get(), &trust, 1) == ORME_ERROR_UNSUPPORTED);
        }
    }
}
