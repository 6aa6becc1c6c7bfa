// Saving and loading.
#include <doctest/doctest.h>

#include <fstream>
#include <span>

#include "support/files.hpp"
#include "support/methods.hpp"
#include "support/seal.hpp"

using namespace support;

namespace {

orme_status load_status(const Bytes& bytes) {
    orme_estimator* loaded = nullptr;
    const unsigned char none = 0;
    const orme_status status = orme_load(bytes.empty() ? &none : bytes.data(), bytes.size(), &loaded);
    orme_destroy(loaded);
    return status;
}

Client after_rounds(const MethodCase& method, std::size_t rounds, std::size_t rows) {
    Random random(1);
    Client client(0, method.options());
    for (std::size_t round = 0; round < rounds; ++round)
        client.push(method.round(random, rows, 2), names_from(round, rows));
    return client;
}

// Whether all of a file's bytes from its last estimate up to its checksum are still in the state, in one run.
bool keeps_results_and_method(const std::string& path, const Client& loaded) {
    std::ifstream file(path, std::ios::binary);
    const Bytes old(std::istreambuf_iterator<char>(file), {});
    Bytes estimate(2 * sizeof(double));
    std::memcpy(estimate.data(), loaded.estimate().data(), estimate.size());
    const auto first = std::search(old.begin(), old.end(), estimate.begin(), estimate.end());
    const Bytes saved = loaded.save();
    return first != old.end() && std::search(saved.begin(), saved.end(), first, old.end() - 8) != saved.end();
}

}  // namespace

TEST_CASE("going on from a load equals never stopping") {
    for (const MethodCase& method : with_variants(all_methods())) {
        for (const std::size_t rows : {20, 90}) {
            INFO(method.name, method.variant, " ", rows);
            Random random(2);
            const Client steady(0, method.options());
            Client restarted(0, method.options());
            for (std::size_t round = 0; round < 40; ++round) {
                restarted = Client::load(restarted.save());
                const Table table = method.round(random, rows, method.rates_sources() && round % 7 == 6 ? 400 : 2);
                const Names names = names_from(round % 9 == 8 ? 500 + 100 * round : round / 3, rows);
                REQUIRE(same_bits(restarted.push(table, names), steady.push(table, names)));
                if (round % 10 != 5) continue;
                check(orme_forget_source(steady.get(), names[0].c_str()));
                check(orme_forget_source(restarted.get(), names[0].c_str()));
            }
            CHECK(restarted.save() == steady.save());
        }
    }
}

TEST_CASE("the last results come back with a load") {
    const Client saved = after_rounds(spectral_methods()[0], 5, 20);
    const Client loaded = Client::load(saved.save());
    CHECK(loaded.estimate() == saved.estimate());
    CHECK(loaded.standard_error() == saved.standard_error());
    CHECK(loaded.trust() == saved.trust());
    CHECK(loaded.round_weights() == saved.round_weights());
    CHECK(orme_round_count(loaded.get()) == 5);
}

TEST_CASE("too small a buffer is left alone, and the size comes back") {
    const Client client(3);
    Bytes buffer(10, 7);
    std::size_t size = 0;
    CHECK(orme_save(client.get(), buffer.data(), buffer.size(), &size) == ORME_ERROR_SHAPE);
    CHECK(size == client.save().size());
    CHECK(buffer == Bytes(10, 7));
}

TEST_CASE("every truncation, every flipped bit and a newer version are format errors") {
    for (const MethodCase& method : with_variants(all_methods())) {
        INFO(method.name, method.variant);
        const Bytes whole = after_rounds(method, 2, 6).save();
        for (std::size_t at = 0; at < whole.size(); ++at) {
            const Bytes cut(whole.begin(), whole.begin() + static_cast<std::ptrdiff_t>(at));
            REQUIRE(load_status(cut) == ORME_ERROR_FORMAT);
            REQUIRE(load_status(sealed(cut)) == ORME_ERROR_FORMAT);
            Bytes flipped = whole;
            flipped[at] ^= 1U << at % 8;
            REQUIRE(load_status(flipped) == ORME_ERROR_FORMAT);
        }
        Bytes altered = whole;
        ++altered[8];
        CHECK(load_status(sealed(altered)) == ORME_ERROR_FORMAT);
        CHECK(error_mentions("needs a newer orme"));
        altered = whole;
        altered.push_back(0);
        CHECK(load_status(sealed(altered)) == ORME_ERROR_FORMAT);
    }
}

TEST_CASE("altered contents under a good checksum are refused, or else are safe to go on from") {
    for (const MethodCase& method : with_variants(all_methods())) {
        INFO(method.name, method.variant);
        const Bytes whole = after_rounds(method, 2, 6).save();
        Random random(3);
        const Table table = method.round(random, 6, 2);
        for (std::size_t at = 12; at + 8 < whole.size(); ++at) {
            Bytes altered = whole;
            std::fill_n(&altered[at], 2, 0xFF);  // at the top of a number: a NaN, or a huge count
            altered = sealed(altered);
            const orme_status status = load_status(altered);
            REQUIRE((status == ORME_OK || status == ORME_ERROR_FORMAT));
            if (status != ORME_OK) continue;
            const Client loaded = Client::load(altered);
            for (const double value : loaded.push(table, names_from(0, 6))) REQUIRE(std::isfinite(value));
        }
    }
}

// tests/fixtures/README.md says how these were made.
TEST_CASE("state saved in each format version opens whole, and goes on") {
    std::vector<std::pair<std::string, MethodCase>> fixtures;
    for (const MethodCase& method : with_variants(all_methods())) {
        if (method.first_version() <= 1) fixtures.emplace_back("v1/" + method.name, method);
        if (method.first_version() <= 2) fixtures.emplace_back("v2/" + method.name + method.variant, method);
        fixtures.emplace_back("v3/" + method.name + method.variant, method);
    }
    for (const auto& fixture : fixtures) {
        INFO(fixture.first);
        const MethodCase& method = fixture.second;
        const fs::path stem = fs::path(ORME_ROOT) / "tests/fixtures" / fixture.first;
        const Client client = Client::load_file(stem.string() + ".orme");
        CHECK(Client::load(client.save()).save() == client.save());
        CHECK(orme_round_count(client.get()) == (fixture.first.starts_with("v1") ? 12 : 13));
        CHECK(std::string(orme_source_name(client.get(), 0)) == "Zoë 🌡");

        Values expected(4);
        std::ifstream file(stem.string() + ".txt");
        for (double& value : expected) file >> value;
        CHECK(client.estimate() == part_of(expected, 0, 2));
        // Later versions only add to a method's section, but for the fields that version 2 put inside adaptive's.
        if (fixture.first != "v1/adaptive") CHECK(keeps_results_and_method(stem.string() + ".orme", client));

        // Learnt noise is measured in the round's scale, which the release that saved these took from other sources.
        const double tolerance = method.variant.empty() || fixture.first.starts_with("v3") ? 1e-4 : 0.01;
        Random random(99);
        const Table next = method.round(random, 70, 2);
        CHECK(largest_gap(client.push(next, names_from(0, 70)), part_of(expected, 2, 2)) < tolerance);
        // That figure rests on what was saved.
        CHECK(largest_gap(Client(0, method.options()).push(next, names_from(0, 70)), part_of(expected, 2, 2)) >
              tolerance);
    }
}

TEST_CASE("version 1's counts, trust and history carry on under the safeguard") {
    const Client client = Client::load_file((fs::path(ORME_ROOT) / "tests/fixtures/v1/adaptive.orme").string());
    std::vector<std::uint64_t> counts(70);
    check(orme_report_counts(client.get(), counts.data(), counts.size()));
    CHECK((std::ranges::min(counts) >= 11 && std::ranges::max(counts) == 12));
    Names names = names_from(0, 70);
    names[0] = "Zoë 🌡";
    Random random(5);
    // The seven liars behave from now on, so only the saved history can keep them down.
    for (int round = 0; round < 4; ++round) {
        CHECK(std::ranges::max(part_of(client.trust(), 0, 7)) < 0.01);
        CHECK(std::ranges::min(part_of(client.trust(), 7, 63)) > 0.5);
        CHECK(largest_gap(client.push(random.round(70, 2), names), {0, 0}) < 0.5);
    }
    for (int round = 0; round < 20; ++round) client.push(random.round(70, 2), names);
    CHECK(std::ranges::min(client.trust()) > 0.5);
}
