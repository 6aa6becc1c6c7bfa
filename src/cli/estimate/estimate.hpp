// `orme estimate`: reads a panel and prints an estimate for each round.
#pragma once

#include <string>

#include "estimate/printer.hpp"
#include "estimate/state_file.hpp"

namespace orme::cli {

struct EstimateRequest {
    std::vector<std::string> inputs;
    ReadOptions reading;
    Settings settings;
    Settings review_settings;  // for the review that finds the suspects
    std::size_t threads = 0;
    bool errors = false;
    bool why = false;
    bool quiet = false;
    Format format = Format::csv;
    std::string state_path;
    Match match = Match::automatic;
    std::uint64_t save_rounds = 0;  // --save-every, as one or the other
    Nanos save_interval = 0;
    std::string trust_path;
    std::string report_path;
    std::string alerts_path;
};

// A run that fails replaces no file, and prints nothing, unless its input is a stream or it saves as it goes.
void estimate(const EstimateRequest& request);

}  // namespace orme::cli
