#include "diverse/clipped_mean.hpp"

#include <cmath>
#include <numeric>

#include "base/select.hpp"
#include "diverse/constants.hpp"

namespace orme::diverse {
namespace {

// Nearer to the mean than this share of the radius, a report's direction is mostly rounding, so its cosines shrink.
constexpr double kLeastResolved = 1e-3;
// So that weights which are 1 but for rounding count as 1.
constexpr double kWeightSlack = 1e-6;

}  // namespace

void squared_majority_distances(InnerProducts products, std::vector<double>& scratch, std::vector<double>& out) {
    scratch.resize(products.rows);
    out.resize(products.rows);
    for (std::size_t i = 0; i < products.rows; ++i) {
        for (std::size_t j = 0; j < products.rows; ++j) scratch[j] = products.squared_distance(i, j);
        out[i] = select_value(scratch, products.rows / 2);
    }
}

void ClippedMean::start(InnerProducts products) {
    products_ = products;
    const std::size_t rows = products.rows;
    for (std::vector<double>* list : {&shares_, &nearness_, &with_mean_, &inverse_distances_}) list->resize(rows);
    order_.resize(rows);
    kept_.resize(rows);

    squared_majority_distances(products, scratch_, distances_);
    for (double& distance : distances_) distance = std::sqrt(distance);
    scratch_.assign(distances_.begin(), distances_.end());
    const double limit = kDropRatio * upper_median_of(scratch_);
    for (std::size_t i = 0; i < rows; ++i) kept_[i] = distances_[i] <= limit ? 1 : 0;
    dropped_ = static_cast<std::size_t>(std::ranges::count(kept_, 0));
}

// share = weight * nearness * min(1, radius / distance). Over half of the reports are kept, and over half lie within
// the radius, so some share is above 0.
void ClippedMean::fit(std::span<const double> weights, double epsilon) {
    for (int step = 0; step < kClippingSteps; ++step) {
        const double limit = radius(weights, epsilon);
        for (std::size_t i = 0; i < products_.rows; ++i) {
            const double radii = distances_[i] <= limit ? 1 : distances_[i] / limit;
            nearness_[i] = kept_[i] != 0 ? std::clamp(2 - radii / kFarRadii, 0.0, 1.0) : 0;
            shares_[i] = weights[i] * nearness_[i] / radii;
        }
        const double total = std::accumulate(shares_.begin(), shares_.end(), 0.0);
        for (double& share : shares_) share /= total;
        measure_distances(kLeastResolved * limit);
    }
}

double ClippedMean::radius(std::span<const double> weights, double epsilon) {
    const std::size_t rows = products_.rows;
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    std::ranges::sort(order_, [&](std::size_t a, std::size_t b) {
        return distances_[a] != distances_[b] ? distances_[a] > distances_[b] : a < b;
    });
    const std::size_t middle = (rows - 1) / 2;
    double left = std::max(1.0, std::floor(epsilon * static_cast<double>(rows) + kWeightSlack)) + kWeightSlack;
    std::size_t clipped = 0;
    while (clipped < middle && weights[order_[clipped]] <= left) left -= weights[order_[clipped++]];
    return std::min(distances_[order_[clipped]], kLongestRadius * distances_[order_[middle]]);
}

// |report - mean|^2 = <report, report> - 2 <report, mean> + <mean, mean>
void ClippedMean::measure_distances(double least_resolved) {
    const std::size_t rows = products_.rows;
    for (std::size_t i = 0; i < rows; ++i) {
        double sum = 0;
        for (std::size_t j = 0; j < rows; ++j) sum += shares_[j] * products_(i, j);
        with_mean_[i] = sum;
    }
    mean_square_ = std::inner_product(shares_.begin(), shares_.end(), with_mean_.begin(), 0.0);
    for (std::size_t i = 0; i < rows; ++i) {
        distances_[i] = std::sqrt(std::max(0.0, products_(i, i) - 2 * with_mean_[i] + mean_square_));
        inverse_distances_[i] = least_resolved > 0 ? 1 / std::max(distances_[i], least_resolved) : 0;
    }
}

double ClippedMean::cosine(std::size_t i, std::size_t j) const noexcept {
    const double product = products_(i, j) - (with_mean_[i] + with_mean_[j]) + mean_square_;
    const double cosine = product * inverse_distances_[i] * inverse_distances_[j];
    return std::isnan(cosine) ? 0 : std::clamp(cosine, -1.0, 1.0);
}

}  // namespace orme::diverse
