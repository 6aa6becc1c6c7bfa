// What the reader has left out, so that it can say so.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace orme::cli {

struct Omission {
    std::uint64_t count = 0;
    std::string first;

    // Calls `describe` only for the first.
    template <class Describe>
    void add(Describe describe) {
        if (count++ == 0) first = describe();
    }
};

struct Omissions {
    Omission summaries;  // rows such as a closing total
    Omission remarks;    // rows with only text
    Omission formula_errors;
    Omission bad_rows;
    Omission new_variables;  // reports of a quantity that a stream's first round did not have
    Omission impossible;     // values outside --minimum and --maximum, before --every averages them
    Omission late;
    Omission ahead;  // reports of a source whose clock runs ahead of the others'
    Omission seen;   // reports that the saved state already holds

    std::vector<std::string> notes() const;
    std::vector<std::string> warnings() const;
};

}  // namespace orme::cli
