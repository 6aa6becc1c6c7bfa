// `orme estimate`: reads a panel and prints an estimate for each round.
#pragma once

#include <string>

#include "estimate/estimator.hpp"
#include "read/options.hpp"

namespace orme::cli {

struct EstimateRequest {
    std::string input;
    ReadOptions reading;
    Settings settings;
    std::size_t threads = 0;
    bool errors = false;
    bool why = false;
    bool quiet = false;
    std::string state_path;
    std::string trust_path;
    std::string report_path;
};

// A run that fails replaces no file, and prints nothing unless its input is a stream.
void estimate(const EstimateRequest& request);

}  // namespace orme::cli
