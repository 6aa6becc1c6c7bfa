// Bad calls get a status and a sentence, and change nothing.
#include <doctest/doctest.h>

#include <thread>

#include "support/methods.hpp"

using namespace support;

TEST_CASE("the header and the library agree on the version") {
    CHECK(orme_version() == std::to_string(ORME_VERSION_MAJOR) + '.' + std::to_string(ORME_VERSION_MINOR) + '.' +
                                std::to_string(ORME_VERSION_PATCH));
}

TEST_CASE("statuses and warnings have names") {
    CHECK(std::string(orme_status_name(ORME_OK)) == "ORME_OK");
    CHECK(std::string(orme_status_name(ORME_ERROR_INTERNAL)) == "ORME_ERROR_INTERNAL");
    CHECK(std::string(orme_status_name(ORME_ERROR_TIME)) == "ORME_ERROR_TIME");
    CHECK(std::string(orme_status_name(static_cast<orme_status>(12))) == "unknown status");
    CHECK(std::string(orme_warning_name(ORME_WARN_VALUES_CUT)) == "VALUES_CUT");
    for (unsigned bit = 1; bit <= ORME_WARN_UNLIKE_SOURCES; bit *= 2) CHECK(orme_warning_text(bit) != nullptr);
    CHECK(orme_warning_name(3) == nullptr);
}

TEST_CASE("NULL for any pointer is an argument error") {
    const Client client(0);
    client.push({{1}}, {"a"});
    orme_estimator* const known = client.get();
    const Bytes before = client.save();
    orme_options* options = nullptr;
    check(orme_options_create(&options));
    orme_estimator* made = nullptr;
    double value = 1;
    float single = 1;
    std::size_t size = 0;
    std::uint64_t count = 0;
    const char* name = "a";
    const char* no_name = nullptr;
    const void* row = &value;
    const void* no_row = nullptr;
    const std::vector<orme_status> statuses = {
        orme_options_create(nullptr),
        orme_options_set(nullptr, "epsilon", "0.1"),
        orme_options_set(options, nullptr, "0.1"),
        orme_options_set(options, "epsilon", nullptr),
        orme_options_get(nullptr, "epsilon", &name),
        orme_options_get(options, nullptr, &name),
        orme_options_get(options, "epsilon", nullptr),
        orme_create(1, options, nullptr),
        orme_clone(nullptr, &made),
        orme_clone(known, nullptr),
        orme_set_threads(nullptr, 1),
        orme_get_option(nullptr, "epsilon", &name),
        orme_get_option(known, nullptr, &name),
        orme_get_option(known, "epsilon", nullptr),
        orme_push_round(nullptr, &value, 1, 1),
        orme_push_round(Client(1).get(), nullptr, 1, 1),
        orme_push_round_f32(nullptr, &single, 1, 1),
        orme_push_round_f32(Client(1).get(), nullptr, 1, 1),
        orme_push_strided(nullptr, &value, ORME_F64, 1, 1, 1, 1, &name, nullptr),
        orme_push_strided(known, nullptr, ORME_F64, 1, 1, 1, 1, &name, nullptr),
        orme_push_strided(known, &value, ORME_F64, 1, 1, 1, 1, &no_name, nullptr),
        orme_push_rows(nullptr, &row, ORME_F64, 1, 1, &name, nullptr),
        orme_push_rows(known, nullptr, ORME_F64, 1, 1, &name, nullptr),
        orme_push_rows(known, &no_row, ORME_F64, 1, 1, &name, nullptr),
        orme_estimate(nullptr, &value, 1),
        orme_estimate(known, nullptr, 1),
        orme_estimate_f32(nullptr, &single, 1),
        orme_estimate_f32(known, nullptr, 1),
        orme_standard_error(nullptr, &value, 1),
        orme_standard_error(known, nullptr, 1),
        orme_trust(nullptr, &value, 1),
        orme_trust(known, nullptr, 1),
        orme_round_weights(nullptr, &value, 1),
        orme_round_weights(known, nullptr, 1),
        orme_report_counts(nullptr, &count, 1),
        orme_report_counts(known, nullptr, 1),
        orme_find_source(nullptr, "a", &size),
        orme_find_source(known, nullptr, &size),
        orme_find_source(known, "a", nullptr),
        orme_forget_source(nullptr, "a"),
        orme_forget_source(known, nullptr),
        orme_save(nullptr, nullptr, 0, &size),
        orme_save(known, nullptr, 0, nullptr),
        orme_load(nullptr, 100, &made),
        orme_load(before.data(), before.size(), nullptr),
        orme_save_file(nullptr, "unused"),
        orme_save_file(known, nullptr),
        orme_load_file(nullptr, &made),
        orme_load_file("unused", nullptr),
        orme_set_allreduce(nullptr, nullptr, nullptr),
    };
    for (std::size_t i = 0; i < statuses.size(); ++i) CHECK_MESSAGE(statuses[i] == ORME_ERROR_ARGUMENT, "call ", i);
    CHECK(made == nullptr);
    CHECK(client.save() == before);

    CHECK(orme_warnings(nullptr) + orme_round_count(nullptr) + orme_source_count(nullptr) + orme_dim(nullptr) == 0);
    CHECK(orme_has_named_sources(nullptr) == 0);
    CHECK(orme_source_name(nullptr, 0) == nullptr);
    orme_destroy(nullptr);
    orme_options_destroy(nullptr);
    orme_options_destroy(options);
}

TEST_CASE("a bad option is named, with what would do") {
    const std::vector<std::pair<OptionList, const char*>> cases = {
        {{{"epsilon", "0.6"}}, "epsilon is 0.6, but must be at least 0 and below 0.5"},
        {{{"epsilon", "0.5"}}, "below 0.5"},
        {{{"epsilon", "0,1"}}, "finite number"},
        {{{"epsilon", "nan"}}, "finite number"},
        {{{"epsilon", ""}}, "finite number"},
        {{{"epsilno", "0.1"}}, "did you mean \"epsilon\""},
        {{{"min-group", "1"}}, "did you mean \"min_group\""},
        {{{"method", "median"}}, "one of adaptive, diverse, filter"},
        {{{"window", "0"}}, "whole number from 1"},
        {{{"window", "2.5"}}, "whole number"},
        {{{"window", "-3"}}, "whole number"},
        {{{"scale", "0"}}, "above 0"},
        {{{"gamma", "0.5"}}, "method adaptive does not use the option gamma"},
        {{{"method", "filter"}}, "needs the option scale"},
        {{{"method", "filter"}, {"scale", "1"}, {"window", "9"}}, "does not use the option window"},
        {{{"method", "filter"}, {"scale", "1"}, {"moments", "3"}}, "only with tail=moments"},
        {{{"method", "filter"}, {"scale", "1"}, {"tail", "1:0.5,2:0"}}, "subgaussian or moments"},
        {{{"tail", "2:0.5,1:0.1"}}, "distances must"},
        {{{"label_noise", "maybe"}}, "true or false"},
        {{{"minimum", "2"}, {"maximum", "1"}}, "must not exceed maximum"},
    };
    for (const auto& [options, words] : cases) {
        CHECK(create_status(5, options) == ORME_ERROR_ARGUMENT);
        CHECK_MESSAGE(error_mentions(words), std::string(orme_last_error()));
    }
}

TEST_CASE("the options in force read back in their standard spelling") {
    const Client client(3, {{"epsilon", " +0.250"}, {"window", "1e+03"}});
    const auto in_force = [&](const char* name) {
        const char* value = "";
        check(orme_get_option(client.get(), name, &value));
        return std::string(value == nullptr ? "none" : value);
    };
    CHECK(in_force("epsilon") == "0.25");
    CHECK(in_force("window") == "1000");
    CHECK(in_force("method") == "adaptive");
    CHECK(in_force("scale") == "none");
    CHECK(in_force("gamma") == "none");

    CHECK(std::string(orme_option_name(1)) + orme_option_default(1) + orme_option_methods(1) == "epsilon0.1all");
    CHECK(std::string(orme_option_methods(4)) == "adaptive");
    CHECK(orme_option_help(orme_option_count()) == nullptr);
}

TEST_CASE("sizes that do not match are shape errors, and there is no result before a round") {
    const Client client(3);
    Values out(4);
    CHECK(orme_estimate(client.get(), out.data(), 1) == ORME_ERROR_NO_DATA);
    CHECK(orme_round_weights(client.get(), out.data(), 3) == ORME_ERROR_NO_DATA);
    CHECK(client.trust() == Values(3, 1));
    CHECK(client.try_push(Table(2, 1)) == ORME_ERROR_SHAPE);
    CHECK(error_mentions("2 rows, but the estimator has 3"));
    CHECK(orme_push_round(client.get(), out.data(), 3, 0) == ORME_ERROR_NO_DATA);
    client.push(Table(3, 2));
    CHECK(orme_estimate(client.get(), out.data(), 3) == ORME_ERROR_SHAPE);
    CHECK(orme_standard_error(client.get(), out.data(), 1) == ORME_ERROR_SHAPE);
    CHECK(orme_trust(client.get(), out.data(), 4) == ORME_ERROR_SHAPE);
}

TEST_CASE("a call past a limit fails before it reads or allocates") {
    CHECK(create_status(ORME_MAX_SOURCES + 1, {}) == ORME_ERROR_LIMIT);
    CHECK(create_status(SIZE_MAX, {}) == ORME_ERROR_LIMIT);
    CHECK(create_status(1, {{"window", "1e15"}}) == ORME_ERROR_LIMIT);
    const double value = 1;
    const Client client(3);
    CHECK(orme_push_round(client.get(), &value, 3, std::size_t{ORME_MAX_DIM} + 1) == ORME_ERROR_LIMIT);
    CHECK(orme_push_round(client.get(), &value, 3, SIZE_MAX) == ORME_ERROR_LIMIT);
    CHECK(orme_push_round(client.get(), &value, SIZE_MAX, 1) == ORME_ERROR_LIMIT);
    for (const std::ptrdiff_t stride : {PTRDIFF_MAX, PTRDIFF_MIN}) {
        CHECK(orme_push_strided(client.get(), &value, ORME_F64, 3, 1, stride, 1, nullptr, nullptr) == ORME_ERROR_LIMIT);
        // A stride that is never taken does not matter.
        CHECK(orme_push_strided(client.get(), &value, ORME_F64, 3, 1, 0, stride, nullptr, nullptr) == ORME_OK);
    }
    CHECK(Client(0).try_push({{1}}, {std::string(ORME_MAX_NAME_BYTES, 'x')}) == ORME_OK);
    CHECK(Client(0).try_push({{1}}, {std::string(ORME_MAX_NAME_BYTES + 1, 'x')}) == ORME_ERROR_LIMIT);
}

TEST_CASE("each thread has its own last error") {
    CHECK(create_status(1, {{"epsilon", "7"}}) == ORME_ERROR_ARGUMENT);
    std::string before;
    std::thread([&] {
        before = orme_last_error();
        create_status(1, {{"window", "0"}});
    }).join();
    CHECK(before.empty());
    CHECK(error_mentions("epsilon is 7"));
}

TEST_CASE("a rejected round leaves no trace") {
    for (const MethodCase& method : all_methods()) {
        INFO(method.name);
        Random random(1);
        const Client steady(0, method.options());
        const Client troubled(0, method.options());
        for (std::size_t round = 0; round < 20; ++round) {
            const Table table = method.round(random, 30, 2);
            const Names strangers = names_from(1000, 30);
            Names twice = strangers;
            twice[20] = twice[4];
            CHECK(troubled.try_push(table, twice) == ORME_ERROR_ARGUMENT);
            CHECK(error_mentions("\"s1004\" reports twice"));
            CHECK(troubled.try_push(Table(30, 3, kNan), strangers) == ORME_ERROR_NO_DATA);
            CHECK(troubled.try_push(table, strangers, Values(30, 0)) == ORME_ERROR_NO_DATA);
            for (const double bad : {-1.0, kNan, HUGE_VAL}) {
                Values weights(30, 1);
                weights[7] = bad;
                CHECK(troubled.try_push(table, strangers, weights) == ORME_ERROR_ARGUMENT);
                CHECK(error_mentions("row 7 (source \"s1007\")"));
            }
            steady.push(table, names_from(round, 30));
            troubled.push(table, names_from(round, 30));
        }
        CHECK(troubled.save() == steady.save());
    }
}
