#include "report/timeline.hpp"

#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "base/select.hpp"

namespace orme::cli {
namespace {

// Even numbers, near what a page's width can show.
constexpr std::size_t kMostPoints = 600;
constexpr std::size_t kMostTrustBins = 240;
// With very many sources, trust is kept in fewer bins.
constexpr std::size_t kMostTrustCells = std::size_t{1} << 23U;
constexpr std::size_t kFewestTrustBins = 8;

void merge(Average& into, const Average& other) { into.add(other); }

void merge(Point& into, const Point& other) {
    for (Average Point::*part : {&Point::estimate, &Point::error, &Point::mean, &Point::median})
        (into.*part).add(other.*part);
}

// The cells of the bin for this round. When there would be more than `most` bins, they are merged in pairs.
template <class Cell>
std::vector<Cell>& cells_for(Bins<Cell>& all, std::uint64_t round, const std::string& label, std::size_t most) {
    auto& bins = all.bins;
    while (round / all.stride >= most) {
        for (std::size_t i = 0; i < bins.size(); i += 2) {
            auto pair = std::move(bins[i]);
            if (i + 1 < bins.size()) {
                const std::vector<Cell>& later = bins[i + 1].cells;
                pair.cells.resize(std::max(pair.cells.size(), later.size()));
                for (std::size_t cell = 0; cell < later.size(); ++cell) merge(pair.cells[cell], later[cell]);
            }
            bins[i / 2] = std::move(pair);
        }
        bins.resize((bins.size() + 1) / 2);
        all.stride *= 2;
    }
    if (round / all.stride == bins.size()) bins.push_back({label, {}});
    return bins.back().cells;
}

}  // namespace

void Average::add(double value, double count) {
    if (!std::isfinite(value) || count == 0) return;
    count_ += count;
    const double share = count / count_;
    mean_ = mean_ * (1 - share) + value * share;
}

double Average::value() const { return count_ > 0 ? mean_ : std::numeric_limits<double>::quiet_NaN(); }

Timeline::Timeline(std::span<const ValueColumn> all_columns)
    : columns_(all_columns.begin(),
               all_columns.begin() + static_cast<std::ptrdiff_t>(std::min(all_columns.size(), kMostCharts))),
      columns_left_out_(all_columns.size() - columns_.size()),
      largest_gaps_(columns_.size()) {}

Timeline::Timeline(const Review& review) : Timeline(review.panel.columns) {
    const Panel& panel = review.panel;
    std::vector<std::size_t> rounds(panel.rounds.size());
    std::iota(rounds.begin(), rounds.end(), std::size_t{0});
    sorted_by_estimate_ = !review.ordered;
    if (sorted_by_estimate_) {
        std::ranges::stable_sort(rounds, {}, [&](std::size_t round) {
            return std::isnan(review.estimate(round, 0)) ? HUGE_VAL : review.estimate(round, 0);
        });
    }
    for (const std::size_t round : rounds) {
        const std::size_t reports = panel.starts[round + 1] - panel.starts[round];
        add(panel.rounds[round],
            std::span(panel.values).subspan(panel.starts[round] * panel.dim(), reports * panel.dim()),
            review.estimates_in(round), review.errors_in(round));
    }
}

void Timeline::add(const std::string& label, std::span<const double> values, std::span<const double> estimate,
                   std::span<const double> error) {
    std::vector<Point>& points = cells_for(points_, rounds_++, label, kMostPoints);
    points.resize(columns_.size());
    for (std::size_t column = 0; column < points.size(); ++column) {
        // Angles that share a bin are kept on one side of the circle's cut.
        const double level = columns_[column].beside(points[column].estimate.value(), estimate[column]);
        Average mean;
        scratch_.clear();
        for (std::size_t at = column; at < values.size(); at += estimate.size()) {
            const double value = columns_[column].beside(level, values[at]);
            mean.add(value);
            if (std::isfinite(value)) scratch_.push_back(value);
        }
        if (const double gap = std::abs(mean.value() - level); gap > largest_gaps_[column].size)
            largest_gaps_[column] = {gap, label};
        points[column].estimate.add(level);
        points[column].error.add(error[column]);
        points[column].mean.add(mean.value());
        if (!scratch_.empty()) points[column].median.add(median_of(scratch_));
    }
}

void TrustTimeline::add(const Round& round, const Estimator& estimator) {
    const std::size_t sources = orme_source_count(estimator.get());
    const std::size_t most = std::clamp(kMostTrustCells / (sources + 1), kFewestTrustBins, kMostTrustBins);
    std::vector<Average>& cells = cells_for(trust_, rounds_++, round.label, most);
    if (sources == 0) return;
    estimator.trust(latest_);
    while (names_.size() < sources) names_.emplace_back(orme_source_name(estimator.get(), names_.size()));
    cells.resize(sources);
    rounds_distrusted_.resize(sources);
    for (std::size_t source = 0; source < sources; ++source) {
        if (latest_[source] >= kDistrusted) continue;
        cells[source].add(latest_[source]);
        ++rounds_distrusted_[source];
    }
    for (const char* const name : round.names) {
        std::size_t source = 0;
        if (orme_find_source(estimator.get(), name, &source) == ORME_OK && latest_[source] >= kDistrusted)
            cells[source].add(latest_[source]);
    }
}

std::vector<std::size_t> TrustTimeline::least_trusted_first() const {
    std::vector<std::size_t> order(names_.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
        return std::tie(latest_[a], rounds_distrusted_[b], names_[a]) <
               std::tie(latest_[b], rounds_distrusted_[a], names_[b]);
    });
    return order;
}

}  // namespace orme::cli
