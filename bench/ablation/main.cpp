// What each constant of `adaptive` buys: its rule is removed, or failing that the constant is halved, and all cases are
// run again. Arguments such as gate=2 or gate=2,shift_limit=1 try those values instead, and seed=2 draws other panels.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <optional>
#include <sstream>

#include "cases.hpp"
#include "spectral/tuning.hpp"

using orme::kTuning;
using orme::Tuning;
using support::Values;

namespace {

constexpr double kNever = 1e9;

struct Constant {
    const char* name;
    double Tuning::*member;
    std::optional<double> removed;  // the value at which its rule does nothing
};

#define CONSTANT(name, removed) \
    Constant { #name, &Tuning::name, removed }
const Constant kConstants[] = {
    CONSTANT(heard_again, -1),
    CONSTANT(minority_share, {}),
    CONSTANT(pair_gap, kNever),
    CONSTANT(minority_gap, kNever),
    CONSTANT(plain_gap, kNever),
    CONSTANT(gap_count, 0),
    CONSTANT(scale_cap, kNever),
    CONSTANT(loose_cap, 1.25),
    CONSTANT(usual_rate, {}),
    CONSTANT(usual_fade, 1),
    CONSTANT(usual_floor, 1e-9),
    CONSTANT(lift_count, 0),
    CONSTANT(history_clip, {}),
    CONSTANT(tied_kurtosis, 0),
    CONSTANT(directions, 1),
    CONSTANT(steps, 1),
    CONSTANT(edge_slack, 0),
    CONSTANT(least_variance, 0),
    CONSTANT(least_noise, 1e-9),
    CONSTANT(few_values, 0),
    CONSTANT(chance_agreement, 0),
    CONSTANT(sparse_fill, 0),
    CONSTANT(distrust_distance, {}),
    CONSTANT(kept_budget, 2),
    CONSTANT(overrule_distance, kNever),
    CONSTANT(gate, {}),
    CONSTANT(confirmed_gate, 0),
    CONSTANT(shift_limit, kNever),
    CONSTANT(shift_lift_count, kNever),
    CONSTANT(crowd, 0),
    CONSTANT(skew_room, 1),
    CONSTANT(many_tied, 0),
    CONSTANT(small_minority, 0),
    CONSTANT(step_move, 60),
    CONSTANT(most_confirmed, 127),
    CONSTANT(written_step, 0),
    CONSTANT(noise_prior, 1e-9),
    CONSTANT(most_noise_factor, kNever),
    CONSTANT(recent_noise_fade, 1),
    CONSTANT(least_offset_gate, 0),
    CONSTANT(offset_spread, kNever),
    CONSTANT(report_gate, 0),
    CONSTANT(open_report_gate, 0),
    CONSTANT(report_distance_gate, kNever),
    CONSTANT(report_shift_steps, 0),
};
constexpr std::size_t kWarningConstants = 6;  // these change no estimate, and tests hold them
static_assert(sizeof(Tuning) == (std::size(kConstants) + kWarningConstants) * sizeof(double), "list each constant");

struct Score {
    double log_error = 0;
    double distrust = 0;  // the weight that a sound source lacks, over all rounds
};

Score score(const bench::Case& tried) {
    Score found;
    const auto streams = static_cast<double>(tried.streams.size());
    for (const bench::Stream& stream : tried.streams) {
        const support::Client client(stream.rounds[0].rows, tried.options);
        const auto sound = static_cast<double>(stream.rounds[0].rows - stream.bad.size());
        double squares = 1e-12;
        double lost = 0;
        for (std::size_t round = 0; round < stream.rounds.size(); ++round) {
            const Values estimate = client.push(stream.rounds[round]);
            const double unit = stream.units.empty() ? 1 : stream.units[round];
            for (std::size_t i = 0; i < stream.truths[round].size(); ++i)
                squares += std::pow((estimate[i] - stream.truths[round][i]) / unit, 2);
            Values trust = client.trust();
            for (const std::size_t source : stream.bad) trust[source] = 1;
            for (const double weight : trust) lost += 1 - weight;
        }
        found.log_error += std::log(squares) / 2 / streams;
        found.distrust += lost / std::max(1.0, sound) / static_cast<double>(stream.rounds.size()) / streams;
    }
    return found;
}

// Prints how the present constants differ from `base`, and puts the constants back.
void compare(const std::string& label, const std::vector<bench::Case>& cases, const std::vector<Score>& base) {
    Values errors;
    Values distrusts;
    for (std::size_t i = 0; i < cases.size(); ++i) {
        const Score found = score(cases[i]);
        errors.push_back(found.log_error - base[i].log_error);
        distrusts.push_back(found.distrust - base[i].distrust);
    }
    const auto worst = [&](const Values& changes) {
        return cases[static_cast<std::size_t>(std::ranges::max_element(changes) - changes.begin())].name.c_str();
    };
    const double overall = std::accumulate(errors.begin(), errors.end(), 0.0) / static_cast<double>(cases.size());
    std::printf("| %s | %.3f | %.2f | %s | %+.1f%% | %s |\n", label.c_str(), std::exp(overall),
                std::exp(std::ranges::max(errors)), worst(errors), 100 * std::ranges::max(distrusts), worst(distrusts));
    std::fflush(stdout);
    kTuning = {};
}

bool set_constants(const std::string& list) {
    std::istringstream items(list);
    for (std::string name, value; std::getline(items, name, '=') && std::getline(items, value, ',');) {
        const auto* found = std::ranges::find(kConstants, name, &Constant::name);
        if (found == std::end(kConstants)) return false;
        kTuning.*found->member = std::stod(value);
    }
    return true;
}

}  // namespace

int main(int count, char** arguments) {
    std::vector<std::string> trials(arguments + 1, arguments + count);
    const bool seeded = !trials.empty() && trials[0].starts_with("seed=");
    const std::vector<bench::Case> cases = bench::make_cases(seeded ? std::stoull(trials[0].substr(5)) : 1);
    if (seeded) trials.erase(trials.begin());
    std::vector<Score> base(cases.size());
    std::ranges::transform(cases, base.begin(), score);
    std::printf("%zu cases\n\n| Change | Error, overall | At worst | In | Distrust of the sound, at worst | In |\n",
                cases.size());
    std::printf("| --- | --- | --- | --- | --- | --- |\n");
    for (const std::string& trial : trials) {
        if (!set_constants(trial)) {
            std::fprintf(stderr, "%s names a constant that src/spectral/tuning.hpp lacks\n", trial.c_str());
            return 2;
        }
        compare(trial, cases, base);
    }
    if (!trials.empty()) return 0;
    for (const auto& [name, member, removed] : kConstants) {
        kTuning.*member = removed.value_or(kTuning.*member / 2);
        compare(std::string(name) + (removed ? " removed" : " halved"), cases, base);
    }
}
