// Reads text as the tool would, and gives the outcome in a form that a test can spell out.
#pragma once

#include <doctest/doctest.h>

#include <string>

#include "common/failure.hpp"
#include "read/reader.hpp"

namespace reading {

using namespace orme::cli;
using orme::concat;
using orme::listed;
using orme::printable;

struct Outcome {
    std::string rounds;  // "1: a=1.5 b=2; 2: a=3". A weight follows an asterisk.
    std::string summary;
    std::string refusal;
    std::string warnings;
    Omissions omissions;
};

inline Outcome outcome_of(std::span<Input> inputs, const ReadOptions& options) {
    Outcome outcome;
    try {
        RoundReader reader(inputs, options);
        reader.read([&](const Round& round) {
            std::vector<std::string> reports(round.names.begin(), round.names.end());
            for (std::size_t row = 0; row < reports.size(); ++row) {
                for (std::size_t i = 0; i < round.dim; ++i)
                    reports[row] += concat(i == 0 ? "=" : "/", round.values[row * round.dim + i]);
                if (!round.weights.empty()) reports[row] += concat("*", round.weights[row]);
            }
            std::ranges::sort(reports);
            outcome.rounds += concat(outcome.rounds.empty() ? "" : "; ", round.label, ":");
            for (const std::string& report : reports) outcome.rounds += concat(" ", report);
        });
        outcome.summary = listed(reader.description(), 100) + listed(reader.notes(), 100);
        outcome.warnings = listed(reader.warnings(), 100);
        outcome.omissions = reader.omissions();
    } catch (const Failure& failure) {
        CHECK(failure.status() == kBadInput);
        outcome.refusal = failure.what();
    }
    return outcome;
}

inline Outcome outcome_of(Input input, const ReadOptions& options) { return outcome_of({&input, 1}, options); }
inline Outcome file(Text text, const ReadOptions& options = {}) { return outcome_of(Input::file_of(text), options); }
// A byte at a time, so that every boundary is crossed.
inline Outcome stream(Text text, const ReadOptions& options = {}) {
    return outcome_of(Input::stream_of(text, 1), options);
}

inline void check_file(Text text, const std::string& rounds, const ReadOptions& options = {}) {
    const Outcome outcome = file(text, options);
    INFO(printable(text, 300));
    CHECK(outcome.refusal + outcome.rounds == rounds);
}

// As a file and as a stream.
inline void check_reads(Text text, const std::string& rounds, const ReadOptions& options = {}) {
    check_file(text, rounds, options);
    const Outcome outcome = stream(text, options);
    INFO("as a stream: ", printable(text, 300));
    CHECK(outcome.refusal + outcome.rounds == rounds);
}

inline void check_says(const std::string& message, std::initializer_list<Text> parts) {
    for (const Text part : parts)
        CHECK_MESSAGE(message.find(part) != Text::npos, concat(part, " is not in: ", message));
}

template <class Field, class Value>
ReadOptions with(Field ReadOptions::*field, const Value& value, ReadOptions options = {}) {
    options.*field = Field{value};
    return options;
}

}  // namespace reading
