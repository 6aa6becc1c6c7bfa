#include "report/timeline.hpp"

#include <cmath>
#include <limits>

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

double median(std::vector<double>& values) {
    const auto upper = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), upper, values.end());
    return values.size() % 2 == 1 ? *upper : *upper / 2 + *std::max_element(values.begin(), upper) / 2;
}

}  // namespace

void Average::add(double value, double count) {
    if (!std::isfinite(value) || count == 0) return;
    count_ += count;
    const double share = count / count_;
    mean_ = mean_ * (1 - share) + value * share;
}

double Average::value() const { return count_ > 0 ? mean_ : std::numeric_limits<double>::quiet_NaN(); }

Timeline::Timeline(std::vector<std::string> value_names, const Estimator& estimator)
    : value_names_(std::move(value_names)), estimator_(estimator), rated_(estimator.rates_sources()) {
    if (!rated_ || orme_round_count(estimator.get()) == 0) return;
    estimator.report_counts(counts_);
    estimator.trust(scratch_);
    for (const double trust : scratch_) spells_.push_back({nullptr, nullptr, 0, trust < kDistrusted});
}

void Timeline::add(const Round& round, std::span<const double> estimate, std::span<const double> error) {
    add_points(round, estimate, error);
    if (rated_) add_trust(round.label);
    ++rounds_;
}

void Timeline::add_points(const Round& round, std::span<const double> estimate, std::span<const double> error) {
    std::vector<Point>& points = cells_for(points_, rounds_, round.label, kMostPoints);
    points.resize(std::min(round.dim, kMostCharts));
    for (std::size_t column = 0; column < points.size(); ++column) {
        Average mean;
        scratch_.clear();
        for (std::size_t at = column; at < round.values.size(); at += round.dim) {
            mean.add(round.values[at]);
            if (std::isfinite(round.values[at])) scratch_.push_back(round.values[at]);
        }
        points[column].estimate.add(estimate[column]);
        points[column].error.add(error[column]);
        points[column].mean.add(mean.value());
        if (!scratch_.empty()) points[column].median.add(median(scratch_));
    }
}

void Timeline::add_trust(const std::string& label) {
    const std::size_t sources = orme_source_count(estimator_.get());
    const std::size_t most = std::clamp(kMostTrustCells / (sources + 1), kFewestTrustBins, kMostTrustBins);
    std::vector<Average>& cells = cells_for(trust_, rounds_, label, most);
    if (sources == 0) return;
    counts_.swap(earlier_counts_);
    estimator_.report_counts(counts_);
    estimator_.trust(scratch_);
    earlier_counts_.resize(sources);
    cells.resize(sources);
    spells_.resize(sources);
    const auto now = std::make_shared<const std::string>(label);
    for (std::size_t source = 0; source < sources; ++source) {
        const bool down = scratch_[source] < kDistrusted;
        if (down || counts_[source] > earlier_counts_[source]) cells[source].add(scratch_[source]);
        Spell& spell = spells_[source];
        if (down && !spell.down) spell.fell = now;
        if (down != spell.down) spell.recovered = down ? nullptr : now;
        spell.down = down;
        spell.rounds += down ? 1 : 0;
    }
}

}  // namespace orme::cli
