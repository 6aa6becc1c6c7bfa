#include "spectral/two_pass_method.hpp"

#include "core/intake.hpp"
#include "core/weights.hpp"

namespace orme {
namespace {

// Every reporter keeps this much say, so that a value which only the distrusted sent still has an estimate.
constexpr double kLeastSay = 1e-9;

}  // namespace

std::span<double> TwoPassMethod::measure(const Round& round, Team team) {
    work_.trusted_before.resize(round.rows());
    for (std::size_t row = 0; row < round.rows(); ++row) {
        work_.trusted_before[row] = trust_[round.sources[row]] > kTrusted ? 1 : 0;
    }
    return work_.first_pass.run(round, team, work_.tiles, rules_, *this, work_.trusted_before);
}

void TwoPassMethod::find_reporters(const Round& round) {
    auto& [rows, sources] = work_.reporters;
    rows.resize(round.rows());
    sources.resize(round.rows());
    std::size_t found = 0;
    for (std::uint32_t row = 0; row < round.rows(); ++row) {
        rows[found] = row;
        sources[found] = round.sources[row];
        found += work_.first_pass.count(row) > 0 ? 1 : 0;
    }
    rows.resize(found);
    sources.resize(found);
    if (found == 0) fail_without_data((work_.first_pass.warnings() & ORME_WARN_INVALID_VALUE) != 0);
}

void TwoPassMethod::prepare(const Round& round, Team team) {
    find_reporters(round);
    const std::span<const std::uint32_t> rows = work_.reporters.rows;
    work_.weights.resize(rows.size());
    work_.warnings = work_.first_pass.warnings() | weigh(round, team, work_.weights);

    work_.claims.resize(round.weights.empty() ? 0 : rows.size());
    for (std::size_t i = 0; i < work_.claims.size(); ++i) work_.claims[i] = round.weights[rows[i]];
    cap_weights(work_.claims, rules_.epsilon, work_.sorted_claims);

    auto& [says, trusted] = work_.row_says;
    says.assign(round.rows(), 0);
    trusted.assign(round.rows(), 0);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        says[rows[i]] = std::max(work_.weights[i], kLeastSay) * (work_.claims.empty() ? 1 : work_.claims[i]);
        trusted[rows[i]] = work_.weights[i] > kTrusted ? 1 : 0;
    }
    work_.second_pass.prepare(work_.tiles, work_.row_says, rules_.tapers);
}

void TwoPassMethod::commit(const Round& round, Team /*team*/, Results& results) noexcept {
    remember(round);
    results.warnings |= work_.warnings;
    work_.second_pass.run(round, work_.tiles, work_.first_pass.locations(), *this, results);

    const auto& [rows, sources] = work_.reporters;
    results.reporters.assign(sources.begin(), sources.end());
    std::vector<double>& weights = results.round_weights;
    weights.resize(rows.size());
    work_.second_pass.shares(rows, weights);
    double total = sum_of(weights);
    if (total == 0) {  // a shard whose slice holds no value
        for (std::size_t i = 0; i < rows.size(); ++i) total += weights[i] = work_.row_says.says[rows[i]];
    }
    for (double& weight : weights) weight /= total;
}

void TwoPassMethod::trust(std::span<double> out) const noexcept {
    for (Source source = 0; source < out.size(); ++source) out[source] = trust_[source];
}

}  // namespace orme
