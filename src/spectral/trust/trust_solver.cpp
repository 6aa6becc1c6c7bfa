#include "spectral/trust/trust_solver.hpp"

#include <algorithm>
#include <cmath>

#include "core/normal.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kRounding = 1e-9;
constexpr double kLeastLoss = 1e-3;  // that is worth a step

double square(double value) noexcept { return value * value; }

double largest_minority(std::size_t sources) noexcept { return std::floor((static_cast<double>(sources) - 1) / 2); }

}  // namespace

TrustSolver::Verdict TrustSolver::solve(Window& window, const TrustRules& rules, std::optional<double> noise,
                                        const StartVector& start_vector, WarmStarts warm, Weights weights, Team team) {
    if (noise && is_plainly_within_noise(window, rules.epsilon, *noise, weights.kept)) return {*noise, false, true};
    if (!noise) measure_attendance(window, rules.epsilon);
    measure_noise(window, noise);
    const std::size_t size = window.size();
    for (auto* values : {&scores_, &worst_, &loss_}) values->resize(size);
    order_.reserve(size);
    const auto directions = static_cast<std::size_t>(kTuning.directions);
    const auto steps = static_cast<std::size_t>(kTuning.steps);
    suspicious_.reserve(std::min<std::size_t>(size, 256) * directions * steps);  // so that small rounds never allocate
    suspicious_.clear();
    start_.assign(weights.kept.begin(), weights.kept.end());

    const auto sources = static_cast<double>(size);
    const auto most_lost = [&](double epsilons) {
        return std::min(sum_of(weights.overruled) + std::max(1.0, epsilons * epsilon_ * sources),
                        largest_minority(size));
    };
    Verdict verdict = {noise_, false, false};
    for (std::size_t step = 0; step < steps && size >= 3; ++step) {
        const double mass = sum_of(weights.kept);
        if (mass <= sources - largest_minority(size) + kRounding) break;
        const std::size_t found = top_.find({window, factors_, weights.kept}, threshold(mass), directions, start_vector,
                                            step == 0 ? warm.first : warm.later, team, warm.stale);
        verdict.within_noise = found == 0;
        if (verdict.within_noise) {
            // Giving weight back, below, may raise the variance again.
            if (!warm.first.empty() && sources - mass <= most_lost(kTuning.kept_budget) + kRounding)
                verdict.headroom = top_.headroom(threshold(mass));
            break;
        }
        for (std::size_t k = 0; fill_ < kTuning.sparse_fill && k < found; ++k)
            discount_absence(window, weights.kept, top_.projections(k));
        if (rules.may_overrule && overrule(found, weights, mass)) {
            verdict.exceeded = true;
        } else if (!shrink(found, weights.kept, mass, most_lost(2) - (sources - mass))) {
            break;
        }
    }
    strictest_.assign(weights.kept.begin(), weights.kept.end());
    if (!suspicious_.empty()) verdict.exceeded |= give_back(weights.kept, most_lost(kTuning.kept_budget));
    return verdict;
}

void TrustSolver::measure_attendance(const Window& window, double epsilon) {
    if (epsilon != epsilon_) tail_allowance_ = -epsilon * std::log(epsilon);
    epsilon_ = epsilon;
    const std::span<const double> counts = window.counts();
    const Totals& totals = window.totals();
    const bool even = std::adjacent_find(counts.begin(), counts.end(), std::not_equal_to<>()) == counts.end();
    if (!even) work_.assign(counts.begin(), counts.end());
    typical_ = even ? counts[0] : median_of(work_);
    fill_ = typical_ / totals.columns;
    round_share_ = std::clamp(totals.busiest / static_cast<double>(counts.size()), std::min(fill_, 1.0), 1.0);

    // Reporting often is no fault, so no row is longer than the typical one.
    factors_.resize(even ? 0 : counts.size());
    for (std::size_t i = 0; i < factors_.size(); ++i) factors_[i] = std::sqrt(std::min(1.0, typical_ / counts[i]));
}

// No direction's variance exceeds the weighted mean of the rows' squared lengths, so a short round needs no search.
bool TrustSolver::is_plainly_within_noise(const Window& window, double epsilon, double least_noise,
                                          std::span<const double> weights) {
    measure_attendance(window, epsilon);
    noise_ = least_noise;
    const double mass = sum_of(weights);
    return kernels().dot(weights.data(), window.energies().data(), weights.size()) < mass * threshold(mass);
}

void TrustSolver::measure_noise(const Window& window, std::optional<double> noise) {
    const Totals& totals = window.totals();
    work_.assign(window.energies().begin(), window.energies().end());
    for (std::size_t i = 0; i < factors_.size(); ++i) work_[i] *= factors_[i] * factors_[i];
    // The median source may have seen no rare event, so tied columns bring their own measure.
    const double typical_energy = median_of(work_);
    const double energy = std::max(typical_energy / typical_, totals.tied_noise / totals.columns);
    noise_ = std::max(energy, noise.value_or(typical_ > kTuning.few_values ? kTuning.least_noise : 1));
    const double chance_agreement = kTuning.chance_agreement / static_cast<double>(window.size());
    floor_ = std::sqrt(noise_ * fill_ + typical_energy * chance_agreement * chance_agreement);
}

// The most variance that noise alone could give a direction.
double TrustSolver::edge(double mass) const noexcept {
    return noise_ * (noise_edge(mass, mass * round_share_, typical_) + kTuning.edge_slack * tail_allowance_ * fill_);
}

double TrustSolver::threshold(double mass) const noexcept {
    return std::max(edge(mass), kTuning.least_variance * noise_ * typical_ / mass);
}

// A minority causes a direction's variance if the mean score along it is above this.
double TrustSolver::allowed_score(double mass) const noexcept { return 1 + tail_allowance_ + 2 / std::sqrt(mass); }

// A direction that lies in a few rounds sets apart everyone who was there, from all who were not. So each projection is
// shrunk until its own noise is no more than a typical source's.
void TrustSolver::discount_absence(Window& window, std::span<const double> weights, std::span<double> projections) {
    const auto factor = [&](std::size_t i) { return factors_.empty() ? 1 : factors_[i]; };
    for (std::size_t i = 0; i < weights.size(); ++i) scores_[i] = factor(i) * weights[i] * projections[i];
    window.exposure(scores_, loss_);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        projections[i] *= std::sqrt(fill_ / std::max(fill_, loss_[i] * factor(i) * factor(i)));
    }
}

// Takes all weight from a group that is larger than epsilon allows, yet plainly apart from the majority. Returns
// whether there was one.
bool TrustSolver::overrule(std::size_t found, Weights weights, double mass) {
    const std::size_t size = worst_.size();
    bool has_group = false;
    for (std::size_t k = 0; k < found && top_.variance(k) > 2 * edge(mass); ++k) {
        if (!score_against_majority(top_.projections(k), weights.kept, mass)) continue;
        if (!has_group) std::fill(worst_.begin(), worst_.end(), 0.0);
        has_group = true;
        raise_worst();
    }
    if (!has_group) return false;
    for (std::size_t i = 0; i < size; ++i)
        loss_[i] = worst_[i] > square(kTuning.overrule_distance) ? weights.kept[i] : 0;
    spend(largest_minority(size) - (static_cast<double>(size) - mass));
    if (sum_of(loss_) < kLeastLoss) return false;
    for (std::size_t i = 0; i < size; ++i) {
        if (loss_[i] == 0) continue;
        start_[i] = weights.kept[i] -= loss_[i];
        weights.overruled[i] = 1 - weights.kept[i];
    }
    return true;
}

// Scores by the shortest interval that holds a majority, which stands until half the sources are bad. Returns whether a
// group that is plainly apart causes the direction's variance.
bool TrustSolver::score_against_majority(std::span<const double> projections, std::span<const double> weights,
                                         double mass) {
    const std::size_t size = projections.size();
    const auto is_group = [&](double centre, double distance) {
        const auto apart =
            std::ranges::count_if(projections, [=](double p) { return std::abs(p - centre) > distance; });
        return static_cast<double>(apart) > kTuning.kept_budget * epsilon_ * static_cast<double>(size);
    };
    // The interval holds the median and reaches under 0.7 scales from its middle, so most directions need no sort.
    work_.assign(projections.begin(), projections.end());
    if (!is_group(median_of(work_), (kTuning.overrule_distance - 0.7) * floor_)) return false;

    std::sort(work_.begin(), work_.end());
    const std::size_t span = size / 2;
    std::size_t first = 0;
    for (std::size_t i = 1; i + span < size; ++i) {
        if (work_[i + span] - work_[i] < work_[first + span] - work_[first]) first = i;
    }
    const double centre = (work_[first] + work_[first + span]) / 2;
    const double deviations = normal_quantile(0.5 + 0.5 * static_cast<double>(span) / static_cast<double>(size + 1));
    const double scale = std::max((work_[first + span] - centre) / deviations, floor_);
    return is_group(centre, kTuning.overrule_distance * scale) &&
           set_scores(projections, centre, scale, weights) / mass > 2 * allowed_score(mass);
}

// Lowers the weights of those far out along the suspicious directions. Returns whether any weight went.
bool TrustSolver::shrink(std::size_t found, std::span<double> weights, double mass, double budget) {
    if (budget <= kRounding) return false;
    std::fill(worst_.begin(), worst_.end(), 0.0);
    for (std::size_t k = 0; k < found; ++k) {
        const std::span<const double> projections = top_.projections(k);
        if (!score(projections, weights, mass)) continue;
        raise_worst();
        suspicious_.insert(suspicious_.end(), projections.begin(), projections.end());
    }
    for (std::size_t i = 0; i < weights.size(); ++i)
        loss_[i] = worst_[i] > square(kTuning.distrust_distance)
                       ? weights[i] * -std::expm1((square(kTuning.distrust_distance) - worst_[i]) / 2)
                       : 0;
    if (sum_of(loss_) < kLeastLoss) return false;
    spend(budget);
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] -= loss_[i];
    return true;
}

// Scores by the trusted sources' median and scale. Returns whether the direction is suspicious.
bool TrustSolver::score(std::span<const double> projections, std::span<const double> weights, double mass) {
    work_.resize(weights.size());
    std::size_t trusted = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        work_[trusted] = projections[i];
        trusted += weights[i] > kTrusted ? 1 : 0;
    }
    if (2 * trusted <= weights.size()) {
        std::ranges::copy(projections, work_.begin());
        trusted = weights.size();
    }
    const UnsortedSample sample({work_.data(), trusted}, scores_.data());
    const ScaleRule& rule = scale_rules_.among(trusted, epsilon_);
    const double scale = std::max(sample.distance(rule.ranks.outer) * rule.outer_factor, floor_);
    return set_scores(projections, sample.median(), scale, weights) / mass > allowed_score(mass);
}

// A score is a squared distance, in scales. Returns their weighted sum.
double TrustSolver::set_scores(std::span<const double> projections, double centre, double scale,
                               std::span<const double> weights) {
    const double unit = 1 / scale;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const double distance = (projections[i] - centre) * unit;
        scores_[i] = distance * distance;
    }
    return kernels().dot(weights.data(), scores_.data(), weights.size());
}

void TrustSolver::raise_worst() noexcept {
    for (std::size_t i = 0; i < worst_.size(); ++i) worst_[i] = std::max(worst_[i], scores_[i]);
}

// Cuts the losses down to the budget. The worst sources pay first, and equals pay alike.
void TrustSolver::spend(double budget) {
    constexpr double equal = 1 - 1e-6;
    if (sum_of(loss_) <= budget) return;
    order_.clear();
    for (std::uint32_t i = 0; i < loss_.size(); ++i) {
        if (loss_[i] > 0) order_.push_back(i);
    }
    std::sort(order_.begin(), order_.end(), [&](std::uint32_t a, std::uint32_t b) { return worst_[a] > worst_[b]; });
    for (std::size_t first = 0, end = 0; first < order_.size(); first = end) {
        double asked = loss_[order_[end++]];
        while (end < order_.size() && worst_[order_[end]] >= worst_[order_[end - 1]] * equal)
            asked += loss_[order_[end++]];
        const double share = std::clamp(budget / asked, 0.0, 1.0);
        for (std::size_t i = first; i < end; ++i) loss_[order_[i]] *= share;
        budget -= asked;
    }
}

// Only the worst offenders stay down. Returns whether that leaves a suspicious direction over the threshold.
bool TrustSolver::give_back(std::span<double> weights, double room) {
    const std::size_t size = weights.size();
    const auto sources = static_cast<double>(size);
    const auto suspect = [&](std::size_t at) { return std::span<const double>(suspicious_).subspan(at, size); };
    const double lost = sources - sum_of(weights);
    if (lost < room - kRounding) return false;

    std::fill(worst_.begin(), worst_.end(), 0.0);
    for (std::size_t at = 0; at < suspicious_.size(); at += size) {
        score(suspect(at), weights, sources - lost);
        raise_worst();
    }
    for (std::size_t i = 0; i < size; ++i) loss_[i] = start_[i] - weights[i];
    spend(room - (sources - sum_of(start_)));
    for (std::size_t i = 0; i < size; ++i) weights[i] = start_[i] - loss_[i];

    const double mass = sum_of(weights);
    for (std::size_t at = 0; at < suspicious_.size(); at += size) {
        const std::span<const double> projections = suspect(at);
        const double mean = kernels().dot(weights.data(), projections.data(), size) / mass;
        double variance = 0;
        for (std::size_t i = 0; i < size; ++i)
            variance += weights[i] * (projections[i] - mean) * (projections[i] - mean);
        if (variance / mass > threshold(mass) && score(projections, weights, mass)) return true;
    }
    return false;
}

}  // namespace orme
