#include "trial.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

namespace bench {
namespace {

using support::Client;
using support::Table;
using support::Values;

// In each column, the mean of what is left when `trim` values are dropped from each end.
Values trimmed_means(const Table& round, std::size_t trim) {
    Values means(round.dim);
    Values values(round.rows);
    const auto first = values.begin() + static_cast<std::ptrdiff_t>(trim);
    const auto end = values.end() - static_cast<std::ptrdiff_t>(trim);
    for (std::size_t column = 0; column < round.dim; ++column) {
        for (std::size_t row = 0; row < round.rows; ++row) values[row] = round(row, column);
        if (trim > 0) {
            std::nth_element(values.begin(), first, values.end());
            std::nth_element(first, end, values.end());
        }
        means[column] = std::accumulate(first, end, 0.0) / static_cast<double>(end - first);
    }
    return means;
}

Rule trimming_rule(const std::string& name, std::size_t (*trim)(const Scenario&)) {
    return {name, [trim](const Scenario& scenario) -> Aggregator {
                return [count = trim(scenario)](const Table& round) { return trimmed_means(round, count); };
            }};
}

Values sound_mean(const Table& round, const std::vector<std::size_t>& liars) {
    Values means = trimmed_means(round, 0);
    for (std::size_t column = 0; column < round.dim; ++column) {
        double sum = means[column] * static_cast<double>(round.rows);
        for (const std::size_t liar : liars) sum -= round(liar, column);
        means[column] = sum / static_cast<double>(round.rows - liars.size());
    }
    return means;
}

}  // namespace

Rule method_rule(const std::string& name, const support::OptionList& options, bool remembers) {
    return {name, [options, remembers](const Scenario& scenario) -> Aggregator {
                support::OptionList all = options;
                all.emplace_back("epsilon", std::to_string(scenario.epsilon));
                const auto client = std::make_shared<Client>(scenario.sources, all);
                return [client, remembers](const Table& round) {
                    return remembers ? client->push(round) : client->clone().push(round);
                };
            }};
}

Rule mean_rule() {
    return trimming_rule("mean", [](const Scenario& /*scenario*/) { return std::size_t{0}; });
}

Rule median_rule() {
    return trimming_rule("median", [](const Scenario& scenario) { return (scenario.sources - 1) / 2; });
}

Rule trimmed_mean_rule() {
    return trimming_rule("trimmed mean", [](const Scenario& scenario) {
        return static_cast<std::size_t>(std::lround(scenario.epsilon * static_cast<double>(scenario.sources)));
    });
}

Values worst_errors(const std::vector<Rule>& rules, const std::vector<Scenario>& scenarios) {
    Values worst(rules.size());
    for (const Scenario& scenario : scenarios) {
        std::vector<Aggregator> aggregators;
        aggregators.reserve(rules.size());
        for (const Rule& rule : rules) aggregators.push_back(rule.start(scenario));
        Values errors(rules.size());
        Table round(scenario.sources, scenario.dim);
        for (orme::simulation::Generator generator(scenario); generator.next();) {
            round.values = generator.reports();
            const Values sound = sound_mean(round, generator.liars());
            for (std::size_t i = 0; i < rules.size(); ++i) {
                const Values estimate = aggregators[i](round);
                for (std::size_t j = 0; j < round.dim; ++j) errors[i] = std::hypot(errors[i], estimate[j] - sound[j]);
                worst[i] = std::max(worst[i], errors[i]);
            }
        }
    }
    return worst;
}

}  // namespace bench
