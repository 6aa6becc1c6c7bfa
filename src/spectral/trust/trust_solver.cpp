#include "spectral/trust/trust_solver.hpp"

#include <algorithm>
#include <cmath>

namespace orme {
namespace {

// These were set by measurement; docs/methods.md says what each step is for.
constexpr std::size_t kDirections = 8;  // examined at each step
constexpr std::size_t kSteps = 8;
constexpr double kSlack = 0.5;  // over the noise edge, in leeways
constexpr double kCut = 2.75;   // robust deviations before a source starts to lose weight
constexpr double kKeep = 1.1;   // weight that stays removed, in epsilon n
// The median energy understates the noise when each source has sent only a few values.
constexpr double kFewValues = 8;
constexpr double kLeastNoise = 0.25;
constexpr double kSparseFill = 0.25;  // below this, most sources are absent from most directions
constexpr double kRounding = 1e-9;

}  // namespace

TrustSolver::Verdict TrustSolver::solve(Window& window, double epsilon, std::optional<double> noise,
                                        const StartVector& start_vector, WarmStarts warm, std::span<double> weights,
                                        Team team) {
    epsilon_ = epsilon;
    leeway_ = -epsilon * std::log(epsilon);
    measure_attendance(window);
    if (noise && is_plainly_calm(window, *noise, weights)) return {*noise, false};
    measure_noise(window, noise);
    const std::size_t size = window.size();
    for (auto* values : {&scores_, &worst_, &loss_}) values->resize(size);
    order_.reserve(size);
    suspects_.reserve(std::min<std::size_t>(size, 256) * kDirections * kSteps);  // so that small rounds never allocate
    suspects_.clear();
    start_.assign(weights.begin(), weights.end());

    const auto sources = static_cast<double>(size);
    const double least_mass = sources - std::min(std::max(1.0, 2 * epsilon * sources), std::floor((sources - 1) / 2));
    for (std::size_t step = 0; step < kSteps; ++step) {
        const double mass = sum_of(weights);
        if (mass <= least_mass + kRounding) break;
        const std::size_t wide = top_.find({window, factors_, weights}, threshold(mass), kDirections, start_vector,
                                           step == 0 ? warm.first : warm.later, team);
        if (wide == 0) break;
        std::fill(worst_.begin(), worst_.end(), 0.0);
        for (std::size_t k = 0; k < wide; ++k) {
            const std::span<double> projections = top_.projections(k);
            if (fill_ < kSparseFill) discount_absence(window, weights, projections);
            if (!score(projections, weights, mass)) continue;
            raise_worst();
            suspects_.insert(suspects_.end(), projections.begin(), projections.end());
        }
        for (std::size_t i = 0; i < size; ++i) {
            loss_[i] = worst_[i] > kCut * kCut ? weights[i] * -std::expm1((kCut * kCut - worst_[i]) / 2) : 0;
        }
        if (sum_of(loss_) < 1e-3) break;
        spend(mass - least_mass);
        for (std::size_t i = 0; i < size; ++i) weights[i] -= loss_[i];
    }
    return {noise_, !suspects_.empty() && settle(weights, sources - least_mass)};
}

void TrustSolver::measure_attendance(const Window& window) {
    const std::span<const double> counts = window.counts();
    const Totals& totals = window.totals();
    const bool even = std::adjacent_find(counts.begin(), counts.end(), std::not_equal_to<>()) == counts.end();
    if (!even) work_.assign(counts.begin(), counts.end());
    typical_ = even ? counts[0] : median_of(work_);
    fill_ = typical_ / totals.columns;
    crowd_ = std::clamp(totals.busiest / static_cast<double>(counts.size()), std::min(fill_, 1.0), 1.0);

    // Reporting often is no fault, so no row is longer than the typical one.
    factors_.resize(even ? 0 : counts.size());
    for (std::size_t i = 0; i < factors_.size(); ++i) factors_[i] = std::sqrt(std::min(1.0, typical_ / counts[i]));
}

// No direction's variance exceeds the weighted mean of the rows' squared lengths, so a narrow round needs no search.
bool TrustSolver::is_plainly_calm(const Window& window, double least_noise, std::span<const double> weights) noexcept {
    noise_ = least_noise;
    const double mass = sum_of(weights);
    return kernels().dot(weights.data(), window.energies().data(), weights.size()) < mass * threshold(mass);
}

void TrustSolver::measure_noise(const Window& window, std::optional<double> noise) {
    const Totals& totals = window.totals();
    work_.assign(window.energies().begin(), window.energies().end());
    for (std::size_t i = 0; i < factors_.size(); ++i) work_[i] *= factors_[i] * factors_[i];
    // The median source may have seen no rare event, so tied columns bring their own measure.
    const double energy = std::max(median_of(work_) / typical_, totals.tied_noise / totals.columns);
    noise_ = std::max(energy, noise.value_or(typical_ > kFewValues ? kLeastNoise : 1));
}

double TrustSolver::threshold(double mass) const noexcept {
    return noise_ * (noise_edge(mass, mass * crowd_, typical_) + kSlack * leeway_ * fill_);
}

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

// Squares each source's robust distance along a direction. A minority makes it wide if their mean is well above 1.
bool TrustSolver::score(std::span<const double> projections, std::span<const double> weights, double mass) {
    work_.clear();
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] > kTrusted) work_.push_back(projections[i]);
    }
    if (2 * work_.size() <= weights.size()) work_.assign(projections.begin(), projections.end());
    const Spread spread = select_spread(work_, epsilon_);
    const double scale = scale_rules_.among(work_.size(), epsilon_)(spread.narrow, spread.wide);
    const double unit = 1 / std::max(scale, std::sqrt(noise_ * fill_));
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const double distance = (projections[i] - spread.centre) * unit;
        scores_[i] = distance * distance;
    }
    return kernels().dot(weights.data(), scores_.data(), weights.size()) / mass > 1 + leeway_ + 2 / std::sqrt(mass);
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

// Only the worst offenders stay down. Returns whether that leaves a direction both wide and suspicious.
bool TrustSolver::settle(std::span<double> weights, double most_lost) {
    const std::size_t size = weights.size();
    const auto sources = static_cast<double>(size);
    const auto suspect = [&](std::size_t at) { return std::span<const double>(suspects_).subspan(at, size); };
    const double lost = sources - sum_of(weights);
    const double room = std::max(1.0, kKeep * epsilon_ * sources);
    if (lost < std::min(room, most_lost) - kRounding) return false;

    std::fill(worst_.begin(), worst_.end(), 0.0);
    for (std::size_t at = 0; at < suspects_.size(); at += size) {
        score(suspect(at), weights, sources - lost);
        raise_worst();
    }
    for (std::size_t i = 0; i < size; ++i) loss_[i] = start_[i] - weights[i];
    spend(room - (sources - sum_of(start_)));
    for (std::size_t i = 0; i < size; ++i) weights[i] = start_[i] - loss_[i];

    const double mass = sum_of(weights);
    for (std::size_t at = 0; at < suspects_.size(); at += size) {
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
