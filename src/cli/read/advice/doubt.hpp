// Something about a table that may make its estimates wrong, with the flags that might mend it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "common/failure.hpp"

namespace orme::cli {

struct Flag {
    Text name;
    std::string value;  // not yet quoted for a shell
};

struct Remedy {
    std::vector<Flag> flags;
    // As in "if each row is a source". Of the remedies that have one purpose, the first that works is advised.
    std::string purpose;
};

struct Doubt {
    std::string fact;
    std::vector<Remedy> remedies;
    std::string question;    // for when no remedy works; if it is empty too, there is nothing to say
    std::string aside = {};  // follows the remedies
};

// A doubt that stops the reading. The reader tries the remedies, and then words the refusal.
class Doubtful : public Failure {
public:
    explicit Doubtful(Doubt given)
        : Failure(kBadInput, concat(given.fact, "; ", given.question)), doubt(std::move(given)) {}
    Doubt doubt;
};

[[noreturn]] inline void ask(std::uint64_t line, Doubt doubt) {
    doubt.fact = concat(line_name(line), ": ", doubt.fact);
    throw Doubtful(std::move(doubt));
}

}  // namespace orme::cli
