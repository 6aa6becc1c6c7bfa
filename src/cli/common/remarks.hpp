// What a run has to say about its input, for standard error and for the report.
#pragma once

#include <string>
#include <vector>

#include "common/text.hpp"

namespace orme::cli {

// Past this many characters, a sentence that holds the user's text is cut.
constexpr std::size_t kLongestSentence = 2000;

struct Remarks {
    std::string input;     // a file's name
    std::string headline;  // "79 rounds, 30 sources; method adaptive, epsilon 0.15"
    std::vector<std::string> reading;
    std::vector<std::string> notes;
    std::vector<std::string> cautions;  // warnings about the input as a whole
    std::vector<std::string> warnings;  // and about some rounds

    // `verb` leads the headline. Without one, the headline is left out.
    std::string text(Text verb) const {
        std::string out;
        for (const std::string& line : reading) out += line + "\n";
        for (const std::string& note : notes) out += concat("Note: ", note, "\n");
        if (!verb.empty()) out += concat(verb, ": ", headline, "\n");
        for (const std::string& caution : cautions) out += concat("Warning: ", caution, "\n");
        for (const std::string& warning : warnings) out += concat("Warning ", warning, "\n");
        return out;
    }
};

}  // namespace orme::cli
