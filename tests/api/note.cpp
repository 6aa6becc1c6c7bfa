// The caller's note in saved state.
#include <doctest/doctest.h>

#include <algorithm>

#include "support/seal.hpp"

using namespace support;

namespace {

std::string note_of(const Client& client) { return orme_note(client.get()); }

}  // namespace

TEST_CASE("a note is saved, cloned and cleared, and changes no result") {
    const Client noted(3);
    const Client plain(3);
    CHECK(note_of(noted) == "");
    const std::string text = "température,\"RH\"\n2024-05-01 🌡";
    check(orme_set_note(noted.get(), text.c_str()));
    const Table table = {{1}, {2}, {4}};
    CHECK(noted.push(table) == plain.push(table));
    CHECK(note_of(noted.clone()) == text);
    CHECK(note_of(Client::load(noted.save())) == text);

    check(orme_set_note(noted.get(), orme_note(noted.get()) + 1));
    CHECK(note_of(noted) == text.substr(1));
    check(orme_set_note(noted.get(), ""));
    CHECK(noted.save() == plain.save());
}

TEST_CASE("a note that is refused leaves the old one") {
    const Client client(3);
    std::string longest(ORME_MAX_NOTE_BYTES, 'a');  // NOLINT(bugprone-string-constructor): it is meant to be large
    check(orme_set_note(client.get(), longest.c_str()));
    CHECK(note_of(Client::load(client.save())).size() == longest.size());

    check(orme_set_note(client.get(), "kept"));
    longest += 'a';
    CHECK(orme_set_note(client.get(), longest.c_str()) == ORME_ERROR_LIMIT);
    CHECK(orme_set_note(client.get(), "caf\xE9") == ORME_ERROR_ARGUMENT);
    CHECK(orme_set_note(client.get(), nullptr) == ORME_ERROR_ARGUMENT);
    CHECK(orme_set_note(nullptr, "a") == ORME_ERROR_ARGUMENT);
    CHECK(note_of(client) == "kept");
    CHECK(std::string(orme_note(nullptr)) == "");
}

TEST_CASE("saved state whose note is not text is a format error") {
    const Client client(3);
    const std::string text = "a note";
    check(orme_set_note(client.get(), text.c_str()));
    for (const int byte : {0x00, 0xFF}) {
        Bytes bytes = client.save();
        *std::search(bytes.begin(), bytes.end(), text.begin(), text.end()) = static_cast<unsigned char>(byte);
        bytes = sealed(bytes);
        orme_estimator* loaded = nullptr;
        CHECK(orme_load(bytes.data(), bytes.size(), &loaded) == ORME_ERROR_FORMAT);
    }
}
