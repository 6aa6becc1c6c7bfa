#include "spectral/two_pass_method.hpp"

#include <algorithm>
#include <numeric>

#include "core/intake.hpp"
#include "core/weights.hpp"

namespace orme {
namespace {

// Every reporter keeps this much weight, so that a value which only the distrusted sent still has an estimate.
constexpr double kLeastWeight = 1e-9;

// A function of spans, since after each store of a byte the compiler would have to load a vector's pointer again.
void mark_trusted(std::span<const double> weights, std::span<const std::uint32_t> rows,
                  std::span<std::uint8_t> out) noexcept {
    for (std::size_t i = 0; i < rows.size(); ++i) out[rows[i]] = weights[i] > kTrusted ? 1 : 0;
}

}  // namespace

TwoPassMethod::TwoPassMethod(const PassRules& rules, const Settings& settings)
    : calibration_(settings),
      rules_(rules),
      whole_reports_(settings.whole_reports),
      explains_(settings.explain && rules.tapers) {
    rules_.measures_residuals = settings.learns_noise;
}

std::span<double> TwoPassMethod::measure(const Round& round, Team team) {
    if (calibration_.offsets) calibration_.offsets->table().check_size(round);
    if (calibration_.offsets && rules_.measures_residuals) calibration_.offsets->begin_removal(trust_);
    rules_.finds_gaps = finds_gaps();
    rules_.had_camps = !explainer_.last().camps[0].sources.empty();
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

// A row's weight is its weight in this round, times its capped source weight. `factors`, if any, multiply the source
// weights.
void TwoPassMethod::set_weights(const Round& round, std::span<const double> factors, std::vector<double>& weights) {
    const std::span<const std::uint32_t> rows = work_.reporters.rows;
    std::vector<double>& source_weights = work_.source_weights;
    source_weights.resize(round.weights.empty() && factors.empty() ? 0 : rows.size());
    for (std::size_t i = 0; i < source_weights.size(); ++i)
        source_weights[i] = round.weights.empty() ? 1 : round.weights[rows[i]];
    if (!round.weights.empty()) cap_weights(source_weights, rules_.epsilon, work_.sorted_source_weights);
    for (std::size_t i = 0; i < factors.size(); ++i) source_weights[i] *= factors[i];
    if (!factors.empty()) cap_weights(source_weights, rules_.epsilon, work_.sorted_source_weights);
    if (source_weights.empty() && rows.size() == round.rows()) {
        weights.resize(rows.size());
        std::ranges::transform(work_.round_trust, weights.begin(),
                               [](double weight) { return std::max(weight, kLeastWeight); });
        return;
    }
    weights.assign(round.rows(), 0);
    for (std::size_t i = 0; i < rows.size(); ++i)
        weights[rows[i]] =
            std::max(work_.round_trust[i], kLeastWeight) * (source_weights.empty() ? 1 : source_weights[i]);
}

void TwoPassMethod::prepare(const Round& round, Team team) {
    find_reporters(round);
    const std::span<const std::uint32_t> rows = work_.reporters.rows;
    work_.round_trust.resize(rows.size());
    work_.warnings = work_.first_pass.warnings() | work_.dropped_warnings | weigh(round, team, work_.round_trust);

    auto& [noise, offsets] = calibration_;
    if (noise) {
        work_.noise_factors.resize(rows.size());
        noise->weigh(round, work_.first_pass, work_.reporters, work_.trusted_before, work_.round_trust,
                     work_.noise_factors);
    }
    if (offsets) {
        offsets->reserve(round);
        set_weights(round, {}, work_.weights_without_noise);
    }
    auto& [weights, trusted] = work_.weighting;
    set_weights(round, work_.noise_factors, weights);
    trusted.assign(round.rows(), 0);
    mark_trusted(work_.round_trust, rows, trusted);
    if (whole_reports_) {
        work_.warnings |= limit_reports(work_.whole_reports, work_.weighting, team);
        const double total = sum_of(weights);
        for (double& weight : weights) weight /= total;
    }
    explainer_.begin(round, work_.first_pass);
    LimitRecord record;
    if (explains_ && whole_reports_) explainer_.record_reports(round, work_.whole_reports, weights);
    if (explains_ && !whole_reports_) record = explainer_.expect_cuts(round, work_.first_pass.locations());
    work_.second_pass.prepare(work_.tiles, work_.weighting, rules_.tapers, whole_reports_, record);
}

bool TwoPassMethod::correct(const StripVisit& visit, const double* centres, const Limits& limits,
                            PerColumn<double>& half_corrections) noexcept {
    if (!calibration_.offsets) return false;
    calibration_.offsets->correct(visit, centres, limits, rules_.tapers, half_corrections);
    return true;
}

void TwoPassMethod::commit(const Round& round, Team /*team*/, Results& results) noexcept {
    remember(round);
    auto& [noise, offsets] = calibration_;
    if (noise) noise->commit(round, work_.reporters);
    if (offsets) offsets->begin(round, {work_.weighting.weights, work_.weights_without_noise}, trust_);
    results.warnings |= work_.warnings;
    work_.second_pass.run(round, work_.tiles, work_.first_pass.locations(), *this, results);
    explainer_.commit(work_.first_pass.locations());
    if (offsets) offsets->end_round(work_.reporters.sources);

    const auto& [rows, sources] = work_.reporters;
    results.reporters.assign(sources.begin(), sources.end());
    std::vector<double>& weights = results.round_weights;
    weights.resize(rows.size());
    work_.second_pass.shares(rows, weights);
    double total = sum_of(weights);
    if (total == 0) {  // a shard whose slice holds no value
        for (std::size_t i = 0; i < rows.size(); ++i) total += weights[i] = work_.weighting.weights[rows[i]];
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
