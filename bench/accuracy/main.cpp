// The paper's claims, measured. docs/accuracy.md explains each experiment.
// Usage: bench_accuracy growth|epsilon|horizon|lower-bound [FOLDER]    It prints a table, and draws FOLDER/NAME.svg.
#include <cmath>
#include <fstream>
#include <iostream>
#include <map>
#include <numbers>
#include <numeric>

#include "figure.hpp"
#include "trial.hpp"

namespace {

using namespace bench;
using orme::simulation::Attack;
using orme::simulation::Noise;
using support::Table;
using support::Values;

// A tenth of them make 1,024 liars, who divide evenly into the lower bound's groups.
constexpr std::size_t kSources = 10240;
constexpr double kEpsilon = 0.1;

Values doublings(double from, std::size_t count) {
    Values values(count, from);
    for (std::size_t i = 1; i < count; ++i) values[i] = 2 * values[i - 1];
    return values;
}

void add_attacks(std::vector<Scenario>& list, Scenario base, std::initializer_list<Attack> attacks,
                 const Values& sizes) {
    for (const Attack attack : attacks) {
        for (const double size : sizes) {
            base.attack = attack;
            base.size = size;
            list.push_back(base);
        }
    }
}

void measure(Figure& figure, const std::vector<Rule>& rules, const std::vector<Scenario>& scenarios) {
    const Values errors = worst_errors(rules, scenarios);
    for (std::size_t i = 0; i < rules.size(); ++i) figure.add(rules[i].name, errors[i]);
}

Rule filter_rule(const std::string& name = "filter", bool remembers = true) {
    return method_rule(name, {{"method", "filter"}, {"scale", "1"}}, remembers);
}

Figure growth() {
    Figure figure{"Total error under the worst attack", "rounds", doublings(4, 9), {}};
    for (const double rounds : figure.xs) {
        const Scenario base{.rounds = static_cast<std::size_t>(rounds), .sources = kSources, .epsilon = kEpsilon};
        std::vector<Scenario> scenarios;
        add_attacks(scenarios, base, {Attack::collude}, {1, 2, 3});
        add_attacks(scenarios, base, {Attack::fold, Attack::sleeper}, {1});
        add_attacks(scenarios, base, {Attack::lower_bound}, {0.5, 1, 2});
        // A rule with memory suffers most from lies that are small enough to last.
        const double lasting = 1 / std::sqrt(rounds);
        add_attacks(scenarios, base, {Attack::flip}, {1.5 * lasting, 2.5 * lasting, 4 * lasting});
        add_attacks(scenarios, base, {Attack::graded}, {4 * lasting, 8 * lasting});
        add_attacks(scenarios, base, {Attack::relay}, {12 * lasting});
        measure(figure,
                {filter_rule(), method_rule("adaptive", {}), filter_rule("filter without memory", false),
                 trimmed_mean_rule(), median_rule(), mean_rule()},
                scenarios);
        figure.add("epsilon ln T", kEpsilon * std::log(rounds), true);
    }
    return figure;
}

// Adds each product method's worst error, on the kind of data that it is meant for.
void measure_products(Figure& figure, const Scenario& base, std::initializer_list<Attack> attacks, const Values& sizes,
                      bool with_rivals) {
    const auto on = [&](Noise noise, std::size_t dim) {
        Scenario scenario = base;
        scenario.noise = noise;
        scenario.dim = dim;
        std::vector<Scenario> scenarios;
        add_attacks(scenarios, scenario, attacks, sizes);
        return scenarios;
    };
    const auto integrating = [&](const std::string& method) {
        return method_rule(method, {{"method", method}, {"scale", "1"}, {"horizon", std::to_string(base.rounds)}});
    };
    std::vector<Rule> for_bits = {method_rule("binary", {{"method", "binary"}})};
    std::vector<Rule> for_reals = {method_rule("gaussian", {{"method", "gaussian"}, {"scale", "1"}}),
                                   integrating("nonparametric")};
    if (with_rivals) {
        for_bits.push_back(method_rule("binary, min_group 1", {{"method", "binary"}, {"min_group", "1"}}));
        for_bits.push_back({"mean of the bits", mean_rule().start});
        for_reals.push_back(median_rule());
    }
    measure(figure, for_bits, on(Noise::binary, 1));
    measure(figure, for_reals, on(Noise::gaussian, 1));
    measure(figure, {integrating("block")}, on(Noise::gaussian, 2));
}

// The paper's Q for F(q) = 2 exp(-q^2 / 2), which is the integral of min(epsilon, sqrt(epsilon F)).
double subgaussian_rate(double epsilon) {
    const double knee = std::sqrt(2 * std::log(2 / epsilon));
    return epsilon * knee + std::sqrt(2 * epsilon * std::numbers::pi) * std::erfc(knee / 2);
}

Figure against_epsilon() {
    Figure figure{"Total error of 8 rounds under the worst attack", "epsilon", doublings(0.0125, 5), {}};
    for (const double epsilon : figure.xs) {
        measure_products(figure, {.rounds = 8, .sources = 1U << 17U, .epsilon = epsilon},
                         {Attack::flip, Attack::collude, Attack::relay}, {0.5, 3}, false);
        figure.add("rate: epsilon", epsilon, true);
        figure.add("rate: Q", subgaussian_rate(epsilon), true);
    }
    return figure;
}

Figure against_horizon() {
    Figure figure{"Total error under the worst attack, with 2^14 sources", "rounds", doublings(2, 7), {}};
    for (const double rounds : figure.xs) {
        measure_products(figure,
                         {.rounds = static_cast<std::size_t>(rounds), .sources = 1U << 14U, .epsilon = kEpsilon},
                         {Attack::flip, Attack::sleeper}, {0.5, 3}, true);
    }
    return figure;
}

// The proof's weights, which know the liars: group t is dropped once round t has passed.
Aggregator prescribed_order(const Scenario& scenario) {
    const std::vector<std::size_t> liars = orme::simulation::Generator(scenario).liars();
    const std::size_t group = liars.size() / scenario.rounds;
    return [=, dropped = std::size_t{0}](const Table& round) mutable {
        double sum = std::accumulate(round.values.begin(), round.values.end(), 0.0);
        for (std::size_t rank = 0; rank < dropped; ++rank) sum -= round(liars[rank], 0);
        const double mean = sum / static_cast<double>(round.rows - dropped);
        dropped += group;
        return Values{mean};
    };
}

// The top eigenvalue of the second moment of the liars whom that order keeps in a round, by power iteration.
double added_variance(std::size_t rounds, std::size_t now) {
    Values harmonic(rounds + 1);
    for (std::size_t i = 1; i <= rounds; ++i) harmonic[i] = 1 / static_cast<double>(i);
    Values direction(now, 1 / std::sqrt(static_cast<double>(now)));
    double length = 0;
    for (int step = 0; step < 50; ++step) {
        Values next(now);
        for (std::size_t group = now; group <= rounds; ++group) {
            double along = 0;
            for (std::size_t t = 0; t < now; ++t) along += harmonic[group - t] * direction[t];
            for (std::size_t t = 0; t < now; ++t) next[t] += harmonic[group - t] * along;
        }
        length = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
        for (std::size_t t = 0; t < now; ++t) direction[t] = next[t] / length;
    }
    // Each group has the share epsilon / T of the sources, and its values the factor sqrt(T).
    const double share_dropped = kEpsilon * static_cast<double>(now - 1) / static_cast<double>(rounds);
    return kEpsilon * length / (1 - share_dropped);
}

Figure lower_bound() {
    Figure figure{"Total error on the lower-bound instance", "rounds", doublings(4, 9), {}};
    for (const double count : figure.xs) {
        const auto rounds = static_cast<std::size_t>(count);
        measure(figure,
                {{"prescribed order", prescribed_order}, filter_rule(), method_rule("adaptive", {}), median_rule()},
                {{.rounds = rounds, .sources = kSources, .epsilon = kEpsilon, .attack = Attack::lower_bound}});
        figure.add("epsilon ln T", kEpsilon * std::log(count), true);
        double most = 0;
        for (std::size_t now = 1; now <= rounds; now += 1 + rounds / 64)
            most = std::max(most, added_variance(rounds, now));
        figure.add("variance added, in that order", most, true);
    }
    return figure;
}

}  // namespace

int main(int count, char** arguments) {
    const std::map<std::string, Figure (*)()> experiments = {
        {"growth", growth}, {"epsilon", against_epsilon}, {"horizon", against_horizon}, {"lower-bound", lower_bound}};
    const auto chosen = count == 2 || count == 3 ? experiments.find(arguments[1]) : experiments.end();
    if (chosen == experiments.end()) {
        std::cerr << "usage: bench_accuracy growth|epsilon|horizon|lower-bound [FOLDER]\n";
        return 2;
    }
    const Figure figure = chosen->second();
    figure.write_table(std::cout);
    if (count == 2) return 0;
    const std::string path = std::string(arguments[2]) + '/' + chosen->first + ".svg";
    std::ofstream file(path);
    figure.write_svg(file);
    if (file.flush()) return 0;
    std::cerr << "bench_accuracy: cannot write " << path << '\n';
    return 1;
}
