#include "generator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

namespace orme::simulation {
namespace {

// The truth wanders by about half a deviation a round, is drawn back to zero, and now and then jumps.
constexpr double kPersistence = 0.95;
constexpr double kStep = 0.5;
constexpr double kJumpChance = 0.04;
constexpr double kJump = 3;
constexpr std::size_t kRelayCells = 8;

}  // namespace

Generator::Generator(const Scenario& scenario)
    : scenario_(scenario),
      engine_(scenario.seed),
      liars_(scenario.sources),
      traits_(scenario.sources * scenario.dim),
      levels_(scenario.dim),
      truth_(scenario.dim),
      reports_(scenario.sources * scenario.dim) {
    std::iota(liars_.begin(), liars_.end(), std::size_t{0});
    for (std::size_t i = liars_.size(); i > 1; --i) std::swap(liars_[i - 1], liars_[engine_() % i]);
    // 0.29 * 100 falls just short of 29.
    const double count = scenario.epsilon * static_cast<double>(scenario.sources) * (1 + 1e-12);
    liars_.resize(scenario.attack == Attack::none ? 0 : std::min(static_cast<std::size_t>(count), scenario.sources));
    for (double& trait : traits_) trait = normal();
}

double Generator::uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

double Generator::normal() {
    const double radius = std::sqrt(-2 * std::log1p(-uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
}

void Generator::move_truth() {
    for (std::size_t column = 0; column < scenario_.dim; ++column) {
        const double step = uniform() < kJumpChance ? kJump : kStep;
        levels_[column] = kPersistence * levels_[column] + step * normal();
        truth_[column] =
            scenario_.noise == Noise::binary ? 0.5 + 0.3 * std::tanh(levels_[column] / 3) : levels_[column];
    }
}

// Of mean 0 and, but for binary noise and the glitches, of variance 1.
double Generator::sound_noise(std::size_t source, std::size_t column) {
    switch (scenario_.noise) {
        case Noise::student: {
            double squares = 0;
            for (int i = 0; i < 3; ++i) squares += std::pow(normal(), 2);
            return normal() / std::sqrt(squares);
        }
        case Noise::skewed:
            return -std::log1p(-uniform()) - 1;
        case Noise::offsets:
            return 0.6 * traits_[source * scenario_.dim + column] + 0.8 * normal();
        case Noise::uneven:
            return std::exp(0.5 * traits_[source * scenario_.dim] - 0.25) * normal();
        case Noise::glitches: {
            const double width = uniform() < 0.01 ? 50 : 1;
            return width * normal();
        }
        case Noise::binary:
            return (uniform() < truth_[column] ? 1 : 0) - truth_[column];
        case Noise::gaussian:
            break;
    }
    return normal();
}

// How far the liar of this rank leans in this round, in units of the size.
double Generator::lean(std::size_t rank, double side) const {
    const std::size_t rounds = scenario_.rounds;
    switch (scenario_.attack) {
        case Attack::shift:
            return 1;
        case Attack::sleeper:
            return round_ > rounds / 2 ? side : 0;
        case Attack::relay: {
            const std::size_t cells = std::min({kRelayCells, liars_.size(), rounds});
            return rank % cells == (round_ - 1) * cells / rounds ? side : 0;
        }
        case Attack::graded:
            return side * static_cast<double>(rank + 1) / static_cast<double>(liars_.size());
        case Attack::lower_bound: {
            // Kane, Diakonikolas, Xiao and Liu: T equal groups, group i at sqrt(T) (1/i, ..., 1/2, 1, 0, ..., 0).
            // Several columns share that length between them.
            const std::size_t group = ((rank + 1) * rounds + liars_.size() - 1) / liars_.size();
            const double reach = std::sqrt(static_cast<double>(rounds) / static_cast<double>(scenario_.dim));
            return round_ <= group ? reach / static_cast<double>(group - round_ + 1) : 0;
        }
        default:
            return side;
    }
}

// `draw` is uniform, and shared by all the liars of a column.
double Generator::false_report(std::size_t rank, std::size_t column, double side, double sound, double draw) const {
    const double truth = truth_[column];
    const double lie = scenario_.size * lean(rank, side);
    if (scenario_.noise == Noise::binary) {
        if (lie == 0) return sound;
        // Spread evenly from the one draw, so that the share of ones follows the chance closely.
        const double own = std::fmod(draw + static_cast<double>(rank) / static_cast<double>(liars_.size()), 1.0);
        const double chance = truth + lie * std::sqrt(truth * (1 - truth));
        return (scenario_.attack == Attack::collude ? draw : own) < chance ? 1 : 0;
    }
    if (scenario_.attack == Attack::collude || scenario_.attack == Attack::lower_bound) return truth + lie;
    return scenario_.attack == Attack::fold ? truth + lie * std::abs(sound - truth) : sound + lie;
}

bool Generator::next() {
    if (round_ == scenario_.rounds) return false;
    ++round_;
    move_truth();
    const std::size_t dim = scenario_.dim;
    for (std::size_t source = 0; source < scenario_.sources; ++source) {
        for (std::size_t column = 0; column < dim; ++column) {
            const double value = truth_[column] + sound_noise(source, column);
            reports_[source * dim + column] = scenario_.noise == Noise::binary ? std::round(value) : value;
        }
    }
    for (std::size_t column = 0; column < dim; ++column) {
        const double side = uniform() < 0.5 ? -1 : 1;
        const double draw = uniform();
        for (std::size_t rank = 0; rank < liars_.size(); ++rank) {
            double& report = reports_[liars_[rank] * dim + column];
            report = false_report(rank, column, side, report, draw);
        }
    }
    for (std::size_t source = 0; scenario_.absent > 0 && source < scenario_.sources; ++source) {
        if (uniform() >= scenario_.absent) continue;
        std::fill_n(&reports_[source * dim], dim, std::numeric_limits<double>::quiet_NaN());
    }
    return true;
}

}  // namespace orme::simulation
