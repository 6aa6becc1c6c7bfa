// Runs aggregation rules on simulated panels, and measures how far each ends from the sound sources' own mean.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "simulate/generator.hpp"
#include "support/client.hpp"

namespace bench {

using orme::simulation::Scenario;
// Turns each round in turn into an estimate.
using Aggregator = std::function<support::Values(const support::Table&)>;

struct Rule {
    std::string name;
    std::function<Aggregator(const Scenario&)> start;
};

// One of orme's methods, told the scenario's epsilon. Without memory, each round gets a new estimator.
Rule method_rule(const std::string& name, const support::OptionList& options, bool remembers = true);
Rule mean_rule();
Rule median_rule();
// It drops as many values from each end as there are liars.
Rule trimmed_mean_rule();

// For each rule, its largest total error in any of the scenarios: the l2 distance over all rounds and coordinates.
support::Values worst_errors(const std::vector<Rule>& rules, const std::vector<Scenario>& scenarios);

}  // namespace bench
