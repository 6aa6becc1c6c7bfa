#include "review/sorted_reports.hpp"

#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/large_arrays.hpp"
#include "core/angles.hpp"
#include "core/weights.hpp"
#include "review/statistics.hpp"

namespace orme::review {
namespace {

// A source seldom reports if it is in under this share of the rounds.
constexpr double kSeldom = 0.1;

void check_sizes(const CallerReports& reports) {
    if (reports.dim == 0) fail(ORME_ERROR_SHAPE, "dim is 0, but a report needs at least one value");
    if (reports.dim > ORME_MAX_REVIEW_DIM) {
        fail(ORME_ERROR_LIMIT, "dim is ", reports.dim, ", but the limit of a review is ", ORME_MAX_REVIEW_DIM);
    }
    if (reports.sources > ORME_MAX_SOURCES) {
        fail(ORME_ERROR_LIMIT, "sources is ", reports.sources, ", but the limit is ", ORME_MAX_SOURCES);
    }
    for (const auto& [name, count] :
         {std::pair{"reports", reports.count}, {"rounds", reports.rounds}, {"sources", reports.sources}}) {
        if (count <= ORME_MAX_REVIEW_VALUES / reports.dim) continue;
        fail(ORME_ERROR_LIMIT, name, " is ", count, " and dim is ", reports.dim, ", but the limit of their product is ",
             ORME_MAX_REVIEW_VALUES);
    }
    if (reports.count == 0) fail(ORME_ERROR_NO_DATA, "there is no report to review");
    if (reports.when == nullptr) fail(ORME_ERROR_ARGUMENT, "when is NULL");
    if (reports.who == nullptr) fail(ORME_ERROR_ARGUMENT, "who is NULL");
    if (reports.values == nullptr) fail(ORME_ERROR_ARGUMENT, "values is NULL");
}

// Whether the row has a value and a weight. Throws if it is malformed.
bool is_present(const CallerReports& reports, std::size_t row) {
    if (reports.when[row] >= reports.rounds) {
        fail_at_row(row, ORME_ERROR_ARGUMENT, "row ", row, " is in round ", reports.when[row],
                    ", but rounds count from 0 and there are ", reports.rounds);
    }
    if (reports.who[row] >= reports.sources) {
        fail_at_row(row, ORME_ERROR_ARGUMENT, "row ", row, " is from source ", reports.who[row],
                    ", but sources count from 0 and there are ", reports.sources);
    }
    const double weight = reports.weights != nullptr ? reports.weights[row] : 1;
    if (!std::isfinite(weight) || weight < 0) {
        fail_at_row(row, ORME_ERROR_ARGUMENT, "row ", row, " has weight ", weight,
                    ", but a weight must be finite and at least 0");
    }
    const std::span values(reports.values + row * reports.dim, reports.dim);
    return weight > 0 && !std::all_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}

// A stable counting sort.
void sort_by(std::vector<std::uint32_t>& rows, const std::size_t* keys, std::size_t key_count) {
    std::vector<std::uint32_t> next(key_count + 1, 0);
    for (const std::uint32_t row : rows) ++next[keys[row] + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<std::uint32_t> sorted(rows.size());
    for (const std::uint32_t row : rows) sorted[next[keys[row]]++] = row;
    rows.swap(sorted);
}

void scale_to_mean_one(std::span<double> weights) {
    const double mean = std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size());
    for (double& weight : weights) weight /= mean;
}

}  // namespace

SortedReports::SortedReports(const CallerReports& reports, const Settings& settings)
    : reports_(reports), settings_(settings) {
    check_sizes(reports);
    require_angles_within(reports.dim, settings);
    reserve_large(order_, reports.count);
    for (std::uint32_t row = 0; row < reports.count; ++row) {
        if (is_present(reports, row)) order_.push_back(row);
    }
    if (order_.empty()) fail(ORME_ERROR_NO_DATA, "there is nothing to review: each value is missing or has weight 0");
    sort();
    index();
}

void SortedReports::sort() {
    const auto before = [&](std::uint32_t a, std::uint32_t b) {
        return std::pair(reports_.when[a], reports_.who[a]) < std::pair(reports_.when[b], reports_.who[b]);
    };
    if (std::is_sorted(order_.begin(), order_.end(), before)) return;
    if (reports_.rounds + reports_.sources > 8 * order_.size()) {
        std::stable_sort(order_.begin(), order_.end(), before);
    } else {
        sort_by(order_, reports_.who, reports_.sources);
        sort_by(order_, reports_.when, reports_.rounds);
    }
}

void SortedReports::index() {
    places_.assign(reports_.sources, 0);  // at first, their counts of reports
    for (std::uint32_t at = 0; at < order_.size(); ++at) {
        const std::uint32_t row = order_[at];
        if (at == 0 || reports_.when[row] != rounds_.back()) {
            rounds_.push_back(static_cast<std::uint32_t>(reports_.when[row]));
            starts_.push_back(at);
        } else if (reports_.who[row] == reports_.who[order_[at - 1]]) {
            has_duplicates_ = true;
            if (settings_.duplicates.value_or(Duplicates::error) != Duplicates::error) continue;
            fail_at_row(row, ORME_ERROR_ARGUMENT, "rows ", order_[at - 1], " and ", row, " are both from source ",
                        reports_.who[row], " in round ", reports_.when[row],
                        "; set the option duplicates to mean, first or last");
        }
        ++places_[reports_.who[row]];
    }
    starts_.push_back(static_cast<std::uint32_t>(order_.size()));
    for (Source source = 0; source < places_.size(); ++source) {
        if (places_[source] == 0) continue;
        report_counts_.push_back(std::exchange(places_[source], static_cast<Source>(sources_.size())));
        sources_.push_back(source);
    }
}

bool SortedReports::ordered() const {
    if (settings_.ordered) return *settings_.ordered;
    const auto seldom = std::count_if(report_counts_.begin(), report_counts_.end(), [&](std::uint32_t count) {
        return count < kSeldom * static_cast<double>(rounds_.size());
    });
    return 2 * static_cast<std::size_t>(seldom) <= report_counts_.size();
}

std::pair<double, double> SortedReports::valid_range(std::size_t coordinate) const noexcept {
    if (!std::binary_search(settings_.angles.begin(), settings_.angles.end(), coordinate)) {
        return {settings_.minimum, settings_.maximum};
    }
    return {std::max(settings_.minimum, -settings_.turn), std::min(settings_.maximum, settings_.turn)};
}

// Calls visit(rows) with the rows of each source in the round: one, unless there are duplicates.
template <class Visit>
void SortedReports::for_each_source(std::size_t round, const Visit& visit) const {
    const std::size_t last = starts_[round + 1];
    for (std::size_t begin = starts_[round], end = begin; begin < last; begin = end) {
        ++end;
        while (has_duplicates_ && end < last && reports_.who[order_[end]] == reports_.who[order_[begin]]) ++end;
        visit(std::span(order_).subspan(begin, end - begin));
    }
}

Panel SortedReports::panel(std::size_t coordinate) const {
    const std::pair<double, double> range = valid_range(coordinate);
    const Duplicates rule = settings_.duplicates.value_or(Duplicates::error);
    Panel panel;
    panel.sources = sources_.size();
    if (std::binary_search(settings_.angles.begin(), settings_.angles.end(), coordinate)) panel.turn = settings_.turn;
    panel.starts.reserve(starts_.size());
    reserve_large(panel.who, order_.size());
    reserve_large(panel.values, order_.size());
    std::vector<double> scratch;
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        for_each_source(round, [&](std::span<const std::uint32_t> rows) {
            double merged = 0;
            double weight = 0;
            double count = 0;
            for (const std::uint32_t row : rows) {
                double next = value(row, coordinate);
                if (!(next >= range.first && next <= range.second) || (count > 0 && rule == Duplicates::first))
                    continue;
                const double own_weight = reports_.weights != nullptr ? reports_.weights[row] : 1;
                if (++count == 1 || rule == Duplicates::last) {
                    merged = next;
                    weight = own_weight;
                    continue;
                }
                if (panel.turn > 0) next = turned_near(next, merged, panel.turn);
                merged += next / count - merged / count;
                weight += own_weight / count - weight / count;
                if (panel.turn > 0 && !is_angle(merged, panel.turn)) merged = turned_near(merged, 0, panel.turn);
            }
            if (count == 0) return;
            panel.who.push_back(places_[reports_.who[rows[0]]]);
            panel.values.push_back(merged);
            if (reports_.weights != nullptr) panel.weights.push_back(weight);
        });
        const std::size_t first = panel.starts.back();
        panel.end_round();
        if (first == panel.size()) continue;
        if (panel.turn > 0) unwrap_angles(std::span(panel.values).subspan(first), panel.turn, scratch);
        if (reports_.weights == nullptr) continue;
        cap_weights(std::span(panel.weights).subspan(first), settings_.epsilon, scratch);
        scale_to_mean_one(std::span(panel.weights).subspan(first));
    }
    return panel;
}

bool SortedReports::mark(std::size_t coordinate, std::span<const std::uint8_t> faulty,
                         std::span<std::uint8_t> out) const {
    const std::pair<double, double> range = valid_range(coordinate);
    bool saw_invalid = false;
    std::size_t report = 0;
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        for_each_source(round, [&](std::span<const std::uint32_t> rows) {
            bool in_panel = false;
            for (const std::uint32_t row : rows) {
                const double sent = value(row, coordinate);
                if (std::isnan(sent)) continue;
                const bool valid = sent >= range.first && sent <= range.second;
                out[row * reports_.dim + coordinate] = valid ? faulty[report] : 1;
                (valid ? in_panel : saw_invalid) = true;
            }
            report += in_panel ? 1 : 0;
        });
    }
    return saw_invalid;
}

}  // namespace orme::review
