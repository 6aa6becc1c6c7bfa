#include "cases.hpp"

#include <functional>

#include "simulate/generator.hpp"
#include "support/faulty_panel.hpp"

namespace bench {
namespace {

using namespace support;
using orme::simulation::Attack;
using orme::simulation::Noise;
using orme::simulation::Scenario;

const double kAbsent = std::nan("");

std::vector<std::size_t> first(std::size_t count) {
    std::vector<std::size_t> sources(count);
    std::iota(sources.begin(), sources.end(), std::size_t{0});
    return sources;
}

Stream stream_of(FaultyPanel panel) {
    for (std::size_t round = 0; round < panel.rounds.size(); ++round) {
        if (!panel.has_sound_majority(round)) panel.truths[round].clear();
    }
    return {std::move(panel.rounds), std::move(panel.truths), {}, first(panel.broken)};
}

Stream stream_of(const Scenario& scenario) {
    Stream stream;
    for (orme::simulation::Generator generator(scenario); generator.next();) {
        if (std::ranges::all_of(generator.reports(), [](double value) { return std::isnan(value); })) continue;
        stream.rounds.emplace_back(scenario.sources, scenario.dim).values = generator.reports();
        stream.truths.push_back(generator.truth());
        stream.bad = generator.liars();
    }
    return stream;
}

struct Shape {
    std::size_t rounds;
    std::size_t sources;
    std::size_t dim = 1;
    std::size_t bad = 0;  // the first sources
};
using Draw = std::function<double(std::size_t round, std::size_t source)>;

Case drawn(std::string name, Shape shape, double truth, const Draw& draw, OptionList options = {}) {
    Case made{std::move(name), std::move(options), std::vector<Stream>(3)};
    for (Stream& stream : made.streams) {
        stream.bad = first(shape.bad);
        for (std::size_t round = 0; round < shape.rounds; ++round) {
            Table& table = stream.rounds.emplace_back(shape.sources, shape.dim);
            for (std::size_t i = 0; i < table.values.size(); ++i) table.values[i] = draw(round, i / shape.dim);
            if (std::ranges::all_of(table.values, [](double v) { return std::isnan(v); })) {
                stream.rounds.pop_back();
                continue;
            }
            stream.truths.emplace_back(shape.dim, truth);
        }
    }
    return made;
}

// Each round is multiplied by its unit, and its error is divided by it.
Case in_units(Case made, const std::function<double(std::size_t round)>& unit) {
    for (Stream& stream : made.streams) {
        for (std::size_t round = 0; round < stream.rounds.size(); ++round) {
            stream.units.push_back(unit(round));
            for (double& value : stream.rounds[round].values) value *= stream.units.back();
            for (double& value : stream.truths[round]) value *= stream.units.back();
        }
    }
    return made;
}

void add_faults(std::vector<Case>& cases, Random& random) {
    for (std::size_t fault = 0; fault < kFaultNames.size(); ++fault) {
        Case& made = cases.emplace_back(Case{std::string("sensors: ") + kFaultNames[fault], {}, {}});
        for (std::size_t i = 0; i < 24; ++i) {
            const std::size_t sources = std::array{3, 3, 4, 5, 6, 8, 12, 24}[i % 8];
            made.streams.push_back(stream_of(draw_panel(sources, static_cast<Fault>(fault), 90, random)));
        }
    }
}

void add_attacks(std::vector<Case>& cases, std::uint64_t seed) {
    const std::pair<const char*, Scenario> shapes[] = {
        {"30 sources", {.rounds = 200, .sources = 30}},
        {"1000 sources", {.rounds = 32, .sources = 1000}},
        {"long reports", {.rounds = 8, .sources = 50, .dim = 100}},
        {"few long reports", {.rounds = 4, .sources = 10, .dim = 1000}},
        {"mostly absent", {.rounds = 80, .sources = 120, .absent = 0.85}}};
    const std::tuple<Noise, Attack, double> kinds[] = {
        {Noise::gaussian, Attack::none, 0},    {Noise::gaussian, Attack::shift, 0.5},
        {Noise::gaussian, Attack::flip, 1},    {Noise::gaussian, Attack::collude, 2},
        {Noise::gaussian, Attack::sleeper, 3}, {Noise::gaussian, Attack::relay, 4},
        {Noise::gaussian, Attack::graded, 3},  {Noise::student, Attack::none, 0},
        {Noise::skewed, Attack::none, 0},      {Noise::offsets, Attack::none, 0},
        {Noise::offsets, Attack::flip, 1},     {Noise::uneven, Attack::none, 0},
        {Noise::glitches, Attack::flip, 1}};
    for (auto [shape, scenario] : shapes) {
        for (const auto& [noise, attack, size] : kinds) {
            scenario.noise = noise;
            scenario.attack = attack;
            scenario.size = size;
            scenario.seed = seed;
            cases.push_back({std::string(shape) + ": " +
                                 orme::simulation::kNoises[static_cast<std::size_t>(noise)].name + ", " +
                                 orme::simulation::kAttacks[static_cast<std::size_t>(attack)].name,
                             {},
                             {stream_of(scenario)}});
        }
    }
}

void add_ties(std::vector<Case>& cases, Random& random) {
    constexpr double size = 0.7071067811865476;  // so that the way it is written tells nothing
    const auto event = [&](double chance) { return random.chance(chance) ? size : 0.0; };
    for (const Shape shape : {Shape{100, 30}, {40, 300}, {8, 40, 100}}) {
        const std::string name = std::to_string(shape.sources) + " x " + std::to_string(shape.dim) + ": ";
        const auto lies = [&](std::size_t source) { return source < shape.sources / 10; };
        cases.push_back(drawn(name + "rare events", shape, 0.05 * size, [&](auto, auto) { return event(0.05); }));
        cases.push_back(drawn(name + "rare events, liars", {shape.rounds, shape.sources, shape.dim, shape.sources / 10},
                              0.05 * size, [&](auto, auto source) { return lies(source) ? event(0.4) : event(0.05); }));
        cases.push_back(drawn(name + "rare events, stray codes", shape, 0.05 * size,
                              [&](auto, auto) { return random.chance(0.01) ? -9999 : event(0.05); }));
        cases.push_back(drawn(name + "sparse values", shape, 0.3 * size,
                              [&](auto, auto) { return event(0.3) * random.exponential(); }));
    }
    cases.push_back(drawn("scores", {3, 8}, 1.3, [&](auto, auto) { return random.chance(0.3) ? 2 : 1; }));
    cases.push_back(drawn("a constant, flapping liars", {100, 7, 1, 3}, 21, [&](auto round, auto source) {
        return source < 3 && (round + source) % 3 == 0 ? 85 : 21 + 1e-3 * event(0.1);
    }));
    cases.push_back(drawn("a price that settles, one liar", {60, 7, 1, 1}, 1, [&](auto round, auto source) {
        return round < 30 ? 1 + 1e-3 * random.normal() : source == 0 && round % 10 == 0 ? 2 : 1;
    }));
}

void add_rough(std::vector<Case>& cases, Random& random) {
    cases.push_back(
        drawn("sound sources return after being outvoted", {20, 5, 1, 2}, 66, [&](auto round, std::size_t source) {
            const bool away = round >= 10 && (round < 13   ? source >= 3
                                              : round < 16 ? source == 2 || source == 3
                                                           : source == 1);
            return away                        ? kAbsent
                   : round >= 10 && source < 2 ? -127
                                               : 66 + (source == 2 ? 2 : 0) + 0.2 * random.normal();
        }));
    for (Stream& stream : cases.back().streams) std::fill_n(stream.truths.begin(), 16, Values());
    cases.push_back(drawn("noise ends, then small lies", {120, 5, 1, 1}, 0, [&](auto round, auto source) {
        return round < 10 ? random.normal() : source == 0 && round % 8 == 0 ? 1.4142135623730951 : 0;
    }));
    for (Stream& stream : cases.back().streams) std::fill_n(stream.truths.begin(), 10, Values());
    cases.push_back(drawn("noise falls, and one of three leans", {60, 3}, 0, [&](auto round, std::size_t source) {
        return round < 30 ? 100 * random.normal() : random.normal() + (source == round % 3 ? 60 : 0);
    }));
    for (Stream& stream : cases.back().streams) std::fill_n(stream.truths.begin(), 30, Values());
    cases.push_back(drawn("a few of many raters each round", {300, 200}, 0, [&](auto, auto) {
        return random.chance(0.03) ? random.normal() / std::sqrt(0.1 + random.exponential()) : kAbsent;
    }));
    cases.push_back(drawn("a few alike sources with long reports", {3, 5, 3000}, 0, [&](auto, std::size_t source) {
        return (0.9 + 0.05 * static_cast<double>(source)) * random.normal();
    }));
    for (const std::size_t sources : {5, 8, 22, 100}) {
        cases.push_back(drawn("nearly half of " + std::to_string(sources) + " die", {80, sources, 1, (sources - 1) / 2},
                              800, [&](auto round, auto source) {
                                  return round >= 40 && source < (sources - 1) / 2 ? 0 : 600 + 400 * random.uniform();
                              }));
    }
    for (const double size : {3, 6}) {
        cases.push_back(drawn("three times epsilon lean by " + std::to_string(static_cast<int>(size)), {30, 100, 2, 30},
                              0, [&](auto, auto source) { return random.normal() + (source < 30 ? size : 0); }));
    }
    const auto one_liar = [&](auto, auto source) { return random.normal() + (source == 0 ? 6 : 0); };
    cases.push_back(in_units(drawn("a change of unit", {80, 6, 1, 1}, 0, one_liar),
                             [](auto round) { return round < 40 ? 1 : 1e-3; }));
    cases.push_back(in_units(drawn("a new unit each round", {60, 30, 1, 1}, 0, one_liar),
                             [&](auto) { return std::exp(3 * random.normal()); }));
    cases.push_back(drawn("a skewed crowd", {30, 400}, std::exp(1.125),
                          [&](auto, auto) { return std::exp(1.5 * random.normal()); }));
    cases.push_back(drawn("two sound clusters", {30, 100}, 9,
                          [&](auto, auto source) { return random.normal() + (source < 30 ? 30 : 0); },
                          {{"safeguard", "false"}}));
    cases.push_back(drawn("the dead outvote the living for a while", {90, 5, 1, 2}, 66, [&](auto round, auto source) {
        if (round >= 20 && round < 26 && source >= 3) return kAbsent;
        return round >= 20 && source < 2 ? -127 : random.chance(0.2) ? kAbsent : 66 + random.normal();
    }));
}

void add_options(std::vector<Case>& cases, Random& random) {
    const OptionList offset = {{"calibrate", "offset"}};
    const OptionList noise = {{"calibrate", "noise"}};
    const OptionList reports = {{"combine", "reports"}};
    const auto biased = [&](double absent, double sigma) {
        return [&random, absent, sigma](auto, std::size_t source) {
            return random.chance(absent) ? kAbsent
                                         : 0.5 * (static_cast<double>(source) - 5.5) + sigma * random.normal();
        };
    };
    cases.push_back(drawn("offsets, mostly absent", {200, 12}, 0, biased(0.65, 0.5), offset));
    cases.push_back(drawn("offsets, first rounds", {12, 12}, 0, biased(0.3, 2), offset));
    cases.push_back(in_units(drawn("gains over decades", {200, 12}, 0, biased(0.2, 0.5), offset),
                             [](auto round) { return std::pow(30, std::sin(static_cast<double>(round) / 15)); }));
    const auto uneven = [&](auto, std::size_t source) {
        return std::exp(static_cast<double>(source % 5) / 2) * random.normal();
    };
    cases.push_back(drawn("uneven noise", {100, 20}, 0, uneven, noise));
    cases.push_back(drawn("uneven noise, first rounds", {8, 20}, 0, uneven, noise));
    cases.push_back(drawn("uneven noise and offsets", {100, 12, 1, 1}, 0,
                          [&](auto round, auto source) {
                              return source == 0 ? 40 + random.normal()
                                                 : biased(0.3, source % 3 == 0 ? 0.3 : 1.5)(round, source) - 0.25;
                          },
                          {{"calibrate", "both"}}));
    cases.push_back(drawn(
        "quiet, then hostile", {120, 30, 1, 3}, 0,
        [&](auto round, auto source) {
            return source >= 3 ? random.normal() : round >= 90 ? 1.5 : 0.1 * random.normal();
        },
        noise));
    std::size_t cell = 0;
    cases.push_back(drawn(
        "whole reports, half sparse, one huge value", {4, 12, 500}, 0,
        [&](auto round, auto source) {
            const std::size_t column = cell++ % 500;
            if (column == 0 && source == round) return 1e4;
            return (column < 250 || random.chance(0.1) ? 1 : 1e-6) * random.normal();
        },
        reports));
    cases.push_back(drawn(
        "whole reports, unlike units", {60, 12, 2}, 30,
        [&](auto, auto) { return cell++ % 2 == 0      ? 30 + random.normal()
                                 : random.chance(0.3) ? 100
                                                      : 0; }, reports));
    const auto sparse = [&](auto, auto) { return random.chance(0.1) ? random.normal() : 1e-3 * random.normal(); };
    cases.push_back(drawn(
        "whole reports, heavy tails", {6, 12, 500}, 0,
        [&](auto, auto) { return random.normal() / std::sqrt(random.exponential() + 0.02); }, reports));
    cases.push_back(drawn(
        "whole reports, one huge value", {6, 12, 500}, 0,
        [&](auto round, auto source) { return source == round && random.chance(0.004) ? 100 : sparse(round, source); },
        reports));
    cases.push_back(drawn(
        "whole reports, a third lean", {40, 9, 3, 9}, 0,
        [&](auto round, auto source) { return random.normal() + ((source + round) % 3 == 0 ? 6 : 0); }, reports));
}

}  // namespace

std::vector<Case> make_cases(std::uint64_t seed) {
    std::vector<Case> cases;
    Random random(seed);
    add_faults(cases, random);
    add_attacks(cases, seed);
    add_ties(cases, random);
    add_rough(cases, random);
    add_options(cases, random);
    return cases;
}

}  // namespace bench
