#include "spectral/trust/directions.hpp"

#include <algorithm>
#include <cmath>

#include "base/storage.hpp"

namespace orme {
namespace {

// A direction is good enough once its residual is this share of its variance: any direction of high variance shows who
// causes it.
constexpr double kTolerance = 5e-3;
// Columns are multiplied in float, so a remainder below this share of the top variance is rounding.
constexpr double kExhausted = 1e-5;

// A search that makes up for several rounds takes this many steps before it finds nothing.
constexpr std::size_t kStaleSteps = 4;

// Steps before the first look. Where they are costly, few are enough: each search goes on from the last round's, and
// takes more steps by itself once it nears the threshold.
// A stale search follows one that left the window within noise, and rounds that were each checked against that.
std::size_t least_steps(const Window& window, bool stale) noexcept {
    const auto rows = static_cast<double>(window.size());
    const double values = sum_of(window.counts());
    const double cost = std::min(rows * rows, values);
    const std::size_t steps = cost <= 0x1p20 ? 12 : cost <= 0x1p23 ? 6 : cost <= 0x1p24 ? 3 : 1;
    constexpr double row_cost = 128;  // a step's work for each row, in values of the window
    return stale && cost > 0x1p12 && values + row_cost * rows > 0x1p17 ? std::min(steps, kStaleSteps) : steps;
}

double dot(std::span<const double> a, const double* b) noexcept { return kernels().dot(a.data(), b, a.size()); }

}  // namespace

double noise_edge(double mass, double column_mass, double row_count) noexcept {
    const double a = std::sqrt(column_mass);
    const double b = std::sqrt(row_count);
    return ((a + b) * (a + b) + 3 * (a + b) * std::cbrt(1 / a + 1 / b)) / mass;
}

// The constant part finds whoever pulls the mean off the median, and the rest whoever is loud.
void StartVector::aim(Window& round, Team team) {
    const std::span<const double> energies = round.energies();
    const auto loudest = std::max_element(energies.begin(), energies.end());
    values_.assign(round.size(), 0);
    if (*loudest == 0) return;
    loudness_.resize(round.size());
    std::transform(energies.begin(), energies.end(), loudness_.begin(), [&](double e) { return 1 + e / *loudest; });
    round.multiply(loudness_, values_, team);
    if (dot(values_, values_.data()) > 0) return;
    // A round that is symmetric to the last bit cancels out.
    std::fill(loudness_.begin(), loudness_.end(), 0.0);
    loudness_[static_cast<std::size_t>(loudest - energies.begin())] = 1;
    round.multiply(loudness_, values_, team);
}

std::size_t TopDirections::find(const Covariance& covariance, double threshold, std::size_t most,
                                const StartVector& start_vector, std::span<double> warm, Team team, bool stale) {
    if (!start(covariance, start_vector, warm)) return 0;
    for (std::size_t look = least_steps(covariance.window, stale);;) {
        extend(covariance, team);
        const bool over =
            ritz_.size() == Tridiagonal::kMostSize || ritz_.remainder() <= kExhausted * ritz_.largest_entry();
        if (!over && ritz_.size() < look) continue;
        ritz_.solve();
        const bool too_early = stale && ritz_.size() < kStaleSteps && ritz_.value(0) <= threshold;
        if (over || (!too_early && settled(threshold, most))) return read_out(threshold, most, warm);
        look += divide_up(look, 3);
    }
}

double TopDirections::headroom(double threshold) const noexcept {
    const bool seen = ritz_.size() > 0 && ritz_.value(0) > 1e-6 * threshold;
    return seen ? threshold - ritz_.value(0) - ritz_.residual(0) : 0;
}

// Adds a unit of these projections, weighted and centred, to the first basis vector, on the side that lengthens it.
void TopDirections::add_start(std::span<const double> projections, double amount) {
    const double mean = dot(projections, shares_.data());
    for (std::size_t i = 0; i < size_; ++i)
        work_[i] = roots_[i] * ((i < projections.size() ? projections[i] : 0) - mean);
    const double length = std::sqrt(dot(work_, work_.data()));
    if (!(length > 1e-9 * std::abs(mean) && length > 1e-100)) return;
    const double factor = std::copysign(amount / length, dot(work_, basis_.data()));
    kernels().combine_rows(work_.data(), 1, size_, size_, &factor, basis_.data());
}

bool TopDirections::start(const Covariance& covariance, const StartVector& start_vector, std::span<const double> warm) {
    size_ = covariance.window.size();
    // Small rounds get all their room at once, so that a longer search later allocates nothing.
    constexpr std::size_t small = 1024;
    for (auto* rows : {&basis_, &images_, &projections_})
        rows->reserve(std::min(size_, small) * (Tridiagonal::kMostSize + 1));
    shares_.resize(size_);
    roots_.resize(size_);
    work_.resize(size_);
    const double unit = 1 / sum_of(covariance.weights);
    for (std::size_t i = 0; i < size_; ++i) {
        shares_[i] = covariance.weights[i] * unit;
        roots_[i] = std::sqrt(shares_[i]);
    }
    ritz_.clear();
    basis_.assign(size_, 0);
    add_start(warm, 1);
    add_start(start_vector.values(), 1);
    // A trace of something broad, lest both of those be blind to an older chunk.
    if (covariance.window.totals().columns > 1) add_start(covariance.window.energies(), 0.05);
    const double length = std::sqrt(dot(basis_, basis_.data()));
    if (length == 0) return false;
    for (double& value : basis_) value /= length;
    return true;
}

void TopDirections::extend(const Covariance& covariance, Team team) {
    const std::size_t step = ritz_.size();
    make_room(basis_, (step + 2) * size_);
    make_room(images_, (step + 1) * size_);
    basis_.resize((step + 2) * size_);
    images_.resize((step + 1) * size_);
    const double* current = &basis_[step * size_];
    const std::span<double> next(&basis_[(step + 1) * size_], size_);
    const std::span<double> image(&images_[step * size_], size_);
    const auto scale_rows = [&](std::span<double> values) {
        for (std::size_t i = 0; i < covariance.factors.size(); ++i) values[i] *= covariance.factors[i];
    };

    const double pull = dot(roots_, current);
    for (std::size_t i = 0; i < size_; ++i) work_[i] = roots_[i] * current[i] - shares_[i] * pull;
    scale_rows(work_);
    covariance.window.multiply(work_, image, team);
    scale_rows(image);
    const double mean = dot(shares_, image.data());
    for (std::size_t i = 0; i < size_; ++i) {
        image[i] -= mean;
        next[i] = roots_[i] * image[i];
    }

    // Once against the last two vectors, where all but rounding lies, and once more against all.
    std::array<double, Tridiagonal::kMostSize> overlaps{};
    double diagonal = 0;
    for (const std::size_t first : {step - std::min<std::size_t>(step, 1), std::size_t{0}}) {
        for (std::size_t j = first; j <= step; ++j) overlaps[j] = -dot(next, &basis_[j * size_]);
        kernels().combine_rows(&basis_[first * size_], step + 1 - first, size_, size_, &overlaps[first], next.data());
        diagonal -= overlaps[step];
    }
    const double remainder = std::sqrt(dot(next, next.data()));
    const double unit = remainder > 0 ? 1 / remainder : 0;
    for (double& value : next) value *= unit;
    ritz_.append(diagonal, remainder);
}

// Each direction over the threshold must have converged, and the next must be surely under it.
bool TopDirections::settled(double threshold, std::size_t most) const noexcept {
    for (std::size_t k = 0; k < std::min(most, ritz_.size()); ++k) {
        const double value = ritz_.value(k);
        if (value + ritz_.residual(k) <= threshold) return true;
        if (ritz_.residual(k) > kTolerance * value) return false;
        if (value <= threshold) return true;
    }
    return true;
}

// One step alone would hand on little more than its start. The start was half warm and half fresh, so the next basis
// vector has about the same variance, and the top direction in their plane is their sum.
void TopDirections::look_ahead(std::span<double> warm) const noexcept {
    for (std::size_t i = 0; i < warm.size(); ++i) {
        warm[i] = roots_[i] > 0 ? (basis_[i] + basis_[size_ + i]) / roots_[i] : 0;
    }
}

std::size_t TopDirections::read_out(double threshold, std::size_t most, std::span<double> warm) {
    std::size_t found = 0;
    while (found < std::min(most, ritz_.size()) && ritz_.value(found) > threshold) ++found;
    // The first under the threshold goes into the warm start too: it is the next to cross.
    const std::size_t kept = std::min(found + (warm.empty() ? 0 : 1), ritz_.size());
    projections_.assign(kept * size_, 0);
    std::fill(warm.begin(), warm.end(), 0.0);
    for (std::size_t k = 0; k < kept && ritz_.value(k) > 1e-6 * threshold; ++k) {
        const double unit = 1 / std::sqrt(ritz_.value(k));
        std::array<double, Tridiagonal::kMostSize> mix{};
        for (std::size_t j = 0; j < ritz_.size(); ++j) mix[j] = ritz_.vector(k)[j] * unit;
        kernels().combine_rows(images_.data(), ritz_.size(), size_, size_, mix.data(), projections(k).data());
        kernels().combine_rows(projections(k).data(), 1, size_, warm.size(), &unit, warm.data());
    }
    if (found == 0 && ritz_.size() == 1 && ritz_.remainder() > kExhausted * ritz_.largest_entry()) look_ahead(warm);
    for (double& value : warm) value = std::clamp(value, -kMostWarm, kMostWarm);
    return found;
}

}  // namespace orme
