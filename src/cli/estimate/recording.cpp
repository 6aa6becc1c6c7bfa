#include "estimate/recording.hpp"

#include <limits>
#include <utility>

namespace orme::cli {
namespace {

constexpr std::size_t kMostValues = std::size_t{1} << 18U;
// However many groups there are, each keeps so many values.
constexpr std::size_t kLeastValuesInGroup = 4096;
// So many rounds are kept though they pass those bounds, but never more than so many values.
constexpr std::size_t kFewestRounds = 8;
constexpr std::size_t kMostValuesOfLargeRounds = std::size_t{1} << 21U;
// Columns are given up, down to kFewestColumns, until so many rounds fit.
constexpr std::size_t kWantedRounds = 32;
constexpr std::size_t kFewestColumns = 8;
constexpr std::size_t kMostColumns = 64;
// In standard errors of the review's estimate.
constexpr double kLeastAbsenceStep = 5;

std::vector<ValueColumn> columns_to_keep(std::span<const ValueColumn> columns, std::size_t sources) {
    const std::size_t room = kMostValues / (kWantedRounds * std::max<std::size_t>(sources, 1));
    const std::size_t count = std::min(columns.size(), std::clamp(room, kFewestColumns, kMostColumns));
    std::vector<ValueColumn> kept;
    kept.reserve(count);
    for (std::size_t i = 0; i < count; ++i) kept.push_back(columns[i * columns.size() / count]);
    return kept;
}

// The mean offset of the sound sources that reported in the round. NaN if none did.
double offset_present(const Review& review, const std::vector<bool>& is_suspect, std::size_t round,
                      std::size_t column) {
    const Panel& panel = review.panel;
    double sum = 0;
    double count = 0;
    for (std::size_t report = panel.starts[round]; report < panel.starts[round + 1]; ++report) {
        if (is_suspect[panel.who[report]] || !std::isfinite(panel.value(report, column))) continue;
        sum += review.offsets[panel.who[report] * panel.dim() + column];
        count += 1;
    }
    return count > 0 ? sum / count : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

Recording::Recording(std::span<const ValueColumn> columns, std::size_t sources)
    : panel_(columns_to_keep(columns, sources)) {}

void Recording::drop_first_rounds(std::size_t count) {
    panel_.drop_first_rounds(count);
    estimates_.erase(estimates_.begin(), estimates_.begin() + static_cast<std::ptrdiff_t>(count * panel_.dim()));
    has_all_rounds_ = false;
}

void Recording::add(const Round& round, std::span<const double> estimate, std::size_t groups) {
    const auto would_pass = [&](std::size_t values) {
        return panel_.who.size() + round.names.size() > values / panel_.dim();
    };
    const std::size_t rounds = panel_.rounds.size();
    if (rounds > kFewestRounds && would_pass(std::max(kMostValues / groups, kLeastValuesInGroup))) {
        // A quarter goes at once, so that each report is moved only a few times.
        const auto quarter = std::ranges::lower_bound(panel_.starts, panel_.who.size() / 4) - panel_.starts.begin();
        drop_first_rounds(std::clamp<std::size_t>(static_cast<std::size_t>(quarter), 1, rounds - kFewestRounds));
    }
    while (would_pass(kMostValuesOfLargeRounds)) {
        has_all_rounds_ = false;
        if (panel_.rounds.empty()) return;
        drop_first_rounds(1);
    }
    panel_.add(round);
    for (const ValueColumn& column : panel_.columns) estimates_.push_back(estimate[column.place]);
}

// The review allows for who is absent, and a running estimate does not. So between two rounds the gap from one to the
// other should change by as much as the mean offset of those present does. The smaller of the two changes counts.
AbsenceStep largest_absence_step(const Review& review, std::span<const double> estimates) {
    const Panel& panel = review.panel;
    std::vector<bool> is_suspect(panel.sources.size());
    for (const Verdict& suspect : review.suspects()) is_suspect[suspect.source] = true;
    AbsenceStep largest;
    double largest_in_errors = kLeastAbsenceStep;
    for (std::size_t column = 0; column < panel.dim() && review.has_data; ++column) {
        const auto gap_in = [&](std::size_t round) {
            const double level = review.estimate(round, column);
            return panel.columns[column].beside(level, estimates[round * panel.dim() + column]) - level;
        };
        double offset = offset_present(review, is_suspect, 0, column);
        for (std::size_t round = 1; round < panel.rounds.size(); ++round) {
            const double earlier = std::exchange(offset, offset_present(review, is_suspect, round, column));
            const double expected = offset - earlier;
            const double step = gap_in(round) - gap_in(round - 1);
            if (!(expected * step > 0)) continue;
            const double error = std::max(review.errors_in(round)[column], review.errors_in(round - 1)[column]);
            const double in_errors = std::min(std::abs(expected), std::abs(step)) / error;
            if (!(in_errors > largest_in_errors)) continue;
            largest_in_errors = in_errors;
            largest = {round, column, step};
        }
    }
    return largest;
}

}  // namespace orme::cli
