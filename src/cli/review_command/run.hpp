// `orme review`: reads a whole table, judges its sources, and prints each round's estimate with hindsight.
#pragma once

#include <string>
#include <vector>

#include "estimate/printer.hpp"
#include "library/calls.hpp"
#include "read/options.hpp"

namespace orme::cli {

struct ReviewRequest {
    std::vector<std::string> inputs;
    ReadOptions reading;
    Settings settings;
    std::size_t threads = 0;
    bool errors = false;
    bool quiet = false;
    Format format = Format::csv;
    std::string sources_path;
    std::string episodes_path;
    std::string cleaned_path;
    std::string report_path;
};

// A run that fails replaces no file, and prints nothing.
void review(const ReviewRequest& request);

}  // namespace orme::cli
