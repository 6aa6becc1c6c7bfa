// Each system's converter gives the same text, however the bytes are cut.
#include <doctest/doctest.h>

#include "platform/platform.hpp"

using namespace std::string_literals;
using orme::cli::platform::Converter;

namespace {

// The text so far, with "!" after it at a fault.
std::string converted(const std::string& encoding, const std::string& bytes, std::size_t piece) {
    const auto converter = Converter::from(encoding);
    REQUIRE(converter != nullptr);
    std::string text;
    std::string waiting;
    for (std::size_t at = 0; at < bytes.size(); at += piece) {
        waiting += bytes.substr(at, piece);
        const Converter::Progress progress = converter->convert(waiting, at + piece >= bytes.size(), text);
        if (!progress.valid) return text + "!";
        waiting.erase(0, progress.taken);
    }
    return text;
}

void check_converts(const std::string& encoding, const std::string& bytes, const std::string& text) {
    for (const std::size_t piece : {1, 3, 100}) {
        INFO(encoding, " in pieces of ", piece);
        CHECK(converted(encoding, bytes, piece) == text);
    }
}

}  // namespace

TEST_CASE("a character may be cut anywhere between two pieces") {
    check_converts("UTF-16LE", "a\0\x3C\xD8\x21\xDF\xE9\0"s, "a🌡é");
    check_converts("UTF-16BE", "\0a\xD8\x3C\xDF\x21\0\xE9"s, "a🌡é");
    check_converts("UTF-16", "\xFE\xFF\0a\0\xE9"s, "aé");
    check_converts("UTF-32LE", "a\0\0\0\x21\xF3\x01\0"s, "a🌡");
    check_converts("Windows-1252", "\x80 Zo\xEB", "€ Zoë");
    check_converts("ISO-8859-15", "\xA4", "€");
    check_converts("gbk", "x\xCE\xC2\xB6\xC8", "x温度");
    check_converts("Shift_JIS", "x\x89\xB7\x93\x78", "x温度");
}

TEST_CASE("conversion stops at a fault, or at an unfinished last character") {
    check_converts("UTF-16LE", "a\0\x21\xDFz\0"s, "a!");
    check_converts("UTF-16LE", "a\0\x3C\xD8z\0"s, "a!");
    check_converts("UTF-16LE", "a\0z"s, "a!");
    check_converts("UTF-32LE", "a\0\0\0\0\0\x11\0"s, "a!");
    check_converts("Windows-1252", "a\x81z", "a!");
    check_converts("gbk", "a\xCE", "a!");
    CHECK(Converter::from("cp0") == nullptr);
}
