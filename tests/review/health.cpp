// Alerts as the rounds come.
#include <doctest/doctest.h>

#include "review/wave.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

const OptionList kHealth = {{"health", "true"}};

// Rounds and sources count from 1 here.
Names events_of(const Client& client) {
    const Results table(orme_events, static_cast<const orme_estimator*>(client.get()));
    CHECK(table.rows() == orme_event_count(client.get()));
    Names lines;
    for (std::size_t i = 0; i < table.rows(); ++i) {
        lines.push_back(std::to_string(orme_round_count(client.get()))
                            .append(" ")
                            .append(table.texts("event")[i])
                            .append(" for ")
                            .append(std::to_string(table.integers("source")[i] + 1))
                            .append(" since ")
                            .append(std::to_string(table.integers("since")[i] + 1))
                            .append(": ")
                            .append(table.texts("sentence")[i]));
    }
    return lines;
}

Flags faulty_of(const Client& client) {
    Flags flags(orme_source_count(client.get()));
    check(orme_faulty(client.get(), flags.data(), flags.size()));
    return flags;
}

Names alerts_in(std::size_t rounds, const Spoil& spoil, std::size_t sources = 8, const OptionList& options = kHealth) {
    Random random(1);
    const Client client(sources, options);
    Names all;
    for (std::size_t round = 1; round <= rounds; ++round) {
        client.push(wave_round(random, round, sources, 1, spoil));
        if (orme_event_count(client.get()) == 0) continue;
        for (const std::string& line : events_of(client)) all.push_back(line);
    }
    return all;
}

}  // namespace

TEST_CASE("a gross fault is raised on its second report, and cleared on the sixth or seventh sound one") {
    const Spoil high = [](double round, Table& t) { t(2, 0) += round >= 100 && round < 200 ? 30 : 0; };
    for (const std::size_t sources : {3, 8, 40}) {
        const Names alerts = alerts_in(500, high, sources);
        REQUIRE(alerts.size() == 2);
        CHECK(alerts[0] == "101 raised for 3 since 100: reads 30 high");
        CHECK(alerts[1].substr(3) == " cleared for 3 since 100: reads 30 high");
        CHECK((std::stoi(alerts[1]) == 205 || std::stoi(alerts[1]) == 206));
    }
    CHECK(alerts_in(900, [](double round, Table& t) { t(0, 0) = round >= 300 ? 85 : t(0, 0); }) ==
          Names{"301 raised for 1 since 300: stuck at 85"});
    CHECK(alerts_in(300, high, 8, {{"health", "true"}, {"tolerance", "40"}}).empty());
}

TEST_CASE("sound sources, a lone glitch and a jump in the level raise nothing") {
    CHECK(alerts_in(3000, [](double round, Table& t) {
              for (std::size_t row = 0; row < t.rows; ++row)
                  t(row, 0) += 0.1 * static_cast<double>(row) + (round > 700 ? 1000 : 0);
              t(0, 0) = round == 400 ? -127 : t(0, 0);
          }).empty());
}

TEST_CASE("a slight lasting fault is raised once, and cleared soon after the repair") {
    Random random(2);
    const std::vector<Spoil> faults = {[](double, Table& t) { t(0, 0) += 0.6; },
                                       [&](double, Table& t) { t(0, 0) += 0.8 * random.normal(); }};
    for (const Spoil& fault : faults) {
        const Names alerts = alerts_in(1000, [&](double round, Table& t) {
            if (round < 600) fault(round, t);
        });
        REQUIRE(alerts.size() >= 2);
        CHECK(alerts.size() <= 4);
        CHECK(std::stoi(alerts[alerts.size() - 2]) <= 129);
        CHECK(std::stoi(alerts.back()) > 600);
        CHECK(std::stoi(alerts.back()) < 640);
    }
}

TEST_CASE("frequent spikes become one alert") {
    const Names alerts =
        alerts_in(1000, [](double round, Table& t) { t(0, 0) = std::fmod(round, 8) == 0 ? -127 : t(0, 0); });
    REQUIRE(alerts.size() == 1);
    CHECK(alerts[0].find("spikes to -127 in 1") != std::string::npos);
}

TEST_CASE("on tied data, two stray steps raise nothing, and a lasting one does") {
    const auto strays = [](double rounds) {
        return alerts_in(300, [=](double round, Table& t) {
            for (double& value : t.values) value = 4 + 0.1 * std::floor(std::fmod(round, 50) / 10);
            t(0, 0) += round >= 200 && round < 200 + rounds ? 0.5 : 0;
        });
    };
    CHECK(strays(2).empty());
    CHECK(strays(30).size() == 2);
}

TEST_CASE("health changes no estimate and no trust, and going on from a load equals never stopping") {
    Random random(3);
    const Client plain(0);
    const Client steady(0, kHealth);
    Client restarted(0, kHealth);
    std::size_t events = 0;
    for (std::size_t round = 1; round <= 420; ++round) {
        const Table table = wave_round(random, round, 7 + round % 3, round > 400 ? 1 : 2, [&](double number, Table& t) {
            t(0, 0) += number < 150 ? 0.8 : 0;
            t(1, 0) = std::fmod(number, 70) > 45 ? 0 : t(1, 0);
            t.values[random.below(t.values.size())] = kNan;
        });
        const Names names = names_from(0, table.rows);
        REQUIRE(same_bits(plain.push(table, names), steady.push(table, names)));
        REQUIRE(same_bits(plain.trust(), steady.trust()));
        restarted.push(table, names);
        if (round % 90 == 0) {
            for (const Client* client : {&plain, &steady, &std::as_const(restarted)})
                check(orme_forget_source(client->get(), "s3"));
        }
        if (round % 3 == 0) restarted = round % 2 == 0 ? restarted.clone() : Client::load(restarted.save());
        REQUIRE(events_of(restarted) == events_of(steady));
        REQUIRE(faulty_of(restarted) == faulty_of(steady));
        events += orme_event_count(steady.get());
        // A report of another length clears what was raised.
        if (round == 401) CHECK(events_of(steady) == Names{"401 cleared for 2 since 396: stuck at 0"});
    }
    CHECK(restarted.save() == steady.save());
    CHECK(events >= 12);
}

TEST_CASE("an alert follows its source when an earlier one is forgotten") {
    Random random(4);
    const Client client(0, kHealth);
    for (std::size_t round = 1; round <= 41; ++round) {
        client.push(wave_round(random, round, 5, 1, [](double number, Table& t) { t(3, 0) += number >= 40 ? 30 : 0; }),
                    names_from(0, 5));
    }
    check(orme_forget_source(client.get(), "s1"));
    CHECK(faulty_of(client) == Flags{0, 0, 1, 0});
    CHECK(events_of(client) == Names{"41 raised for 3 since 40: reads 30 high"});
}

TEST_CASE("health needs its option, and has a limit") {
    Flags flags(3);
    CHECK(orme_faulty(Client(3).get(), flags.data(), 3) == ORME_ERROR_UNSUPPORTED);
    CHECK(error_mentions("health=true"));
    CHECK(faulty_of(Client(3, kHealth)) == Flags{0, 0, 0});
    const Client client(3, {{"health", "true"}, {"epsilon", "0"}});
    CHECK(client.try_push(Table(3, ORME_MAX_HEALTH_VALUES / 3 + 1)) == ORME_ERROR_LIMIT);
    CHECK(orme_round_count(client.get()) == 0);
}
