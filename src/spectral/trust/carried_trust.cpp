#include "spectral/trust/carried_trust.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/tuning.hpp"

namespace orme {
namespace {

// Rounds between two solves. A window of many values is costly to read, and its many sources make the check sharp.
constexpr double kFewRounds = 7;
constexpr std::uint64_t kMostRounds = 15;
constexpr double kManyValues = 0x1p18;
constexpr double kManySources = 128;
constexpr double kMostShare = 1.0 / 32;  // of the window's columns that may come between them
constexpr double kSurprise = 4;          // deviations past chance, at which a round's overlap with the direction counts
// While weights lie between 0 and 1, a group is being found and each round matters. This much of that is chance.
constexpr double kUndecided = 0.05;
constexpr double kUndecidedShare = 0.002;

constexpr double kMostSaved = 1e30;
constexpr double kNoDirection = kMostSaved;  // as the allowance, in a pool

// In a pool, a source reports so seldom that most miss every round between two solves. Chance leaves some directions of
// such a window over the threshold, and a round shares too few sources with any direction to check it. Rounds that are
// a crowd are left out, as their shift limit asks whether the window is within noise.
bool is_pool(const Window& window, double values) noexcept {
    const Totals& totals = window.totals();
    return values < kMostShare * totals.columns * static_cast<double>(window.size()) && totals.busiest < kTuning.crowd;
}

}  // namespace

bool CarriedTrust::absorb(Window& round, std::span<const double> weights, Team team) {
    auto& [next, direction, weighted, image] = static_cast<Work&>(work_);
    direction_.reserve(state_.known_sources);
    direction_.gather(round.sources(), direction);
    next = state_;
    --next.rounds_left;
    next.used = true;
    if (state_.allowance == kNoDirection) return true;

    weighted.resize(round.size());
    image.resize(round.size());
    const double mean = kernels().dot(weights.data(), direction.data(), round.size()) / std::max(sum_of(weights), 1e-9);
    for (std::size_t i = 0; i < round.size(); ++i) weighted[i] = weights[i] * (direction[i] - mean);
    round.multiply(weighted, image, team);
    const double length2 = kernels().dot(weighted.data(), weighted.data(), round.size());
    const double energy = kernels().dot(weighted.data(), image.data(), round.size());
    if (!(length2 > 1e-12)) return false;

    // For noise, this over the noise's variance is chi-square, with a degree of freedom for each column.
    const double overlap = energy / length2;
    const double columns = round.totals().columns;
    if (overlap > state_.noise * std::pow(std::sqrt(columns) + kSurprise / std::sqrt(2.0), 2)) return false;
    next.allowance -= overlap / state_.mass;
    if (next.allowance < 0) return false;
    const double unit = energy > 1e-12 * length2 ? 1 / std::sqrt(energy) : 0;
    kernels().combine_rows(image.data(), 1, image.size(), image.size(), &unit, direction.data());
    return true;
}

void CarriedTrust::renew(const Window& window, std::size_t known_sources, double round_columns,
                         const TrustSolver::Verdict& verdict, std::span<const double> weights,
                         std::span<const double> top_projections) {
    work_.next = {};
    const double columns = window.totals().columns;
    const double values = sum_of(window.counts());
    const bool solve_is_costly = static_cast<double>(window.size()) > kManySources && values > kManyValues;
    const double rounds =
        std::min(solve_is_costly ? double{kMostRounds} : kFewRounds, kMostShare * columns / round_columns);
    if (verdict.exceeded || rounds < 1) return;
    const double mass = sum_of(weights);
    const double undecided = mass - kernels().dot(weights.data(), weights.data(), weights.size());
    const bool settled = verdict.headroom > 0 && undecided <= kUndecided + kUndecidedShare * mass;
    const bool pool = is_pool(window, values);
    if (!settled && !pool) return;
    direction_.reserve(known_sources);
    work_.direction.assign(top_projections.begin(), top_projections.end());
    work_.direction.resize(window.size());
    work_.next = {static_cast<std::uint64_t>(rounds),         known_sources, window.size(), mass, verdict.noise,
                  pool ? kNoDirection : verdict.headroom / 2, false};
}

void CarriedTrust::commit(std::size_t known_sources, std::span<const Source> sources) noexcept {
    state_ = work_.next;
    if (!state_.used) direction_.clear();
    if (state_.rounds_left > 0) direction_.scatter(known_sources, sources, work_.direction);
}

void CarriedTrust::drop() noexcept {
    state_ = {};
    direction_.clear();
}

void CarriedTrust::save(Writer& writer) const {
    for (const std::uint64_t count : {state_.rounds_left, state_.known_sources, state_.sources}) writer.number(count);
    for (const double number : {state_.mass, state_.noise, state_.allowance}) writer.number(number);
    writer.flag(state_.used);
    direction_.save(writer);
}

void CarriedTrust::load(Reader& reader, std::size_t known_sources) {
    state_.rounds_left = reader.count(kMostRounds);
    state_.known_sources = reader.count(known_sources);
    state_.sources = reader.count(known_sources);
    for (double* number : {&state_.mass, &state_.noise, &state_.allowance}) {
        *number = reader.number<double>();
        Reader::require(*number >= 0 && *number <= kMostSaved, "the carried trust is out of range");
    }
    state_.used = reader.flag();
    Reader::require(state_.rounds_left == 0 || (state_.sources > 0 && state_.mass > 0 && state_.noise > 0),
                    "trust is carried from no solve");
    direction_.load(reader, known_sources, -kMostSaved, kMostSaved);
}

}  // namespace orme
