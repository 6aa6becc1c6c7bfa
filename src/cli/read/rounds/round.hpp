// What the reader hands over.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/text.hpp"

namespace orme::cli {

// In the form that orme_push_strided takes. It has no rows if every cell of the round is missing.
struct Round {
    std::string label;
    std::uint64_t line = 0;
    std::size_t dim = 0;
    std::vector<const char*> names;
    std::vector<double> values;
    std::vector<double> weights;  // empty if the file has none
};

}  // namespace orme::cli
