// `orme simulate`: writes a simulated panel to standard output.
#pragma once

#include <string>

#include "simulate/generator.hpp"

namespace orme::cli {

struct SimulateRequest {
    simulation::Scenario scenario;
    bool wide = false;
    int decimals = -1;  // all of them, if negative
    std::string truth_path;
    std::string liars_path;
};

void simulate(const SimulateRequest& request);

}  // namespace orme::cli
