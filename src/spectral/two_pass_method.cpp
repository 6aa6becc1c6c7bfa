#include "spectral/two_pass_method.hpp"

#include <algorithm>
#include <numeric>

#include "core/intake.hpp"
#include "core/weights.hpp"

namespace orme {
namespace {

// Every reporter keeps this much say, so that a value which only the distrusted sent still has an estimate.
constexpr double kLeastSay = 1e-9;

// A function of spans, since after each store of a byte the compiler would have to load a vector's pointer again.
void mark_trusted(std::span<const double> weights, std::span<const std::uint32_t> rows,
                  std::span<std::uint8_t> out) noexcept {
    for (std::size_t i = 0; i < rows.size(); ++i) out[rows[i]] = weights[i] > kTrusted ? 1 : 0;
}

}  // namespace

TwoPassMethod::TwoPassMethod(const PassRules& rules, const Settings& settings)
    : calibration_(settings), rules_(rules), whole_reports_(settings.whole_reports) {
    rules_.measures_residuals = settings.learns_noise;
}

std::span<double> TwoPassMethod::measure(const Round& round, Team team) {
    if (calibration_.offsets) calibration_.offsets->table().check_size(round);
    work_.sources = round.sources;
    work_.trusted_before.resize(round.rows());
    trust_.mark_above(kTrusted, round.sources, work_.trusted_before);
    return work_.first_pass.run(round, team, work_.tiles, rules_, *this, work_.trusted_before);
}

bool TwoPassMethod::drop_rows(Round& round) {
    work_.dropped_warnings = work_.first_pass.warnings() & ORME_WARN_INVALID_VALUE;
    return work_.whole_reports.drop_incomplete(round, work_.first_pass);
}

void TwoPassMethod::remove_offsets(const StripVisit& visit) noexcept {
    if (calibration_.offsets) calibration_.offsets->remove(visit, work_.sources, trust_);
}

void TwoPassMethod::find_reporters(const Round& round) {
    auto& [rows, sources] = work_.reporters;
    if (!round.sharded) {  // the intake has left out the rows without a value
        rows.resize(round.rows());
        std::iota(rows.begin(), rows.end(), 0U);
        sources.assign(round.sources.begin(), round.sources.end());
        return;
    }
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

// A row's say is its weight in this round, times its capped claim. `factors`, if any, multiply the claims.
void TwoPassMethod::set_says(const Round& round, std::span<const double> factors, std::vector<double>& says) {
    const std::span<const std::uint32_t> rows = work_.reporters.rows;
    std::vector<double>& claims = work_.claims;
    claims.resize(round.weights.empty() && factors.empty() ? 0 : rows.size());
    for (std::size_t i = 0; i < claims.size(); ++i) claims[i] = round.weights.empty() ? 1 : round.weights[rows[i]];
    if (!round.weights.empty()) cap_weights(claims, rules_.epsilon, work_.sorted_claims);
    for (std::size_t i = 0; i < factors.size(); ++i) claims[i] *= factors[i];
    if (!factors.empty()) cap_weights(claims, rules_.epsilon, work_.sorted_claims);
    if (claims.empty() && rows.size() == round.rows()) {
        says.resize(rows.size());
        std::ranges::transform(work_.weights, says.begin(), [](double weight) { return std::max(weight, kLeastSay); });
        return;
    }
    says.assign(round.rows(), 0);
    for (std::size_t i = 0; i < rows.size(); ++i)
        says[rows[i]] = std::max(work_.weights[i], kLeastSay) * (claims.empty() ? 1 : claims[i]);
}

void TwoPassMethod::prepare(const Round& round, Team team) {
    find_reporters(round);
    const std::span<const std::uint32_t> rows = work_.reporters.rows;
    work_.weights.resize(rows.size());
    work_.warnings = work_.first_pass.warnings() | work_.dropped_warnings | weigh(round, team, work_.weights);

    auto& [noise, offsets] = calibration_;
    if (noise) {
        work_.noise_says.resize(rows.size());
        noise->weigh(round, work_.first_pass, work_.reporters, work_.trusted_before, work_.weights, work_.noise_says);
    }
    if (offsets) {
        offsets->table().reserve(round);
        set_says(round, {}, work_.equal_says);
    }
    auto& [says, trusted] = work_.row_says;
    set_says(round, work_.noise_says, says);
    trusted.assign(round.rows(), 0);
    mark_trusted(work_.weights, rows, trusted);
    if (whole_reports_) {
        work_.warnings |= limit_reports(work_.whole_reports, work_.row_says, team);
        const double total = sum_of(says);
        for (double& say : says) say /= total;
    }
    work_.second_pass.prepare(work_.tiles, work_.row_says, rules_.tapers, whole_reports_);
}

bool TwoPassMethod::correct(const StripVisit& visit, const double* centres, const Limits& limits,
                            PerColumn<double>& half_corrections) noexcept {
    if (!calibration_.offsets) return false;
    const SourceOffsets::Rows rows = {work_.sources, work_.row_says.says, work_.equal_says, rules_.tapers};
    calibration_.offsets->correct(visit, centres, limits, rows, trust_, half_corrections);
    return true;
}

void TwoPassMethod::commit(const Round& round, Team /*team*/, Results& results) noexcept {
    remember(round);
    auto& [noise, offsets] = calibration_;
    if (noise) noise->commit(round, work_.reporters);
    if (offsets) offsets->table().grow(round);
    results.warnings |= work_.warnings;
    work_.second_pass.run(round, work_.tiles, work_.first_pass.locations(), *this, results);
    if (offsets) offsets->end_round(work_.reporters.sources);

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

void TwoPassMethod::offsets(std::span<double> out, std::size_t dim) const {
    if (calibration_.offsets) calibration_.offsets->read(trust_, out, dim);
}

void TwoPassMethod::noise(std::span<double> out) const {
    if (calibration_.noise) calibration_.noise->ratios(trust_, out);
}

}  // namespace orme
