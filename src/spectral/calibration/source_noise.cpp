#include "spectral/calibration/source_noise.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/passes/spread.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kMostSum = 1e30;  // beyond any real run

}  // namespace

SourceNoise::SourceNoise(std::uint64_t window, bool with_offsets)
    : fade_(std::max(0.0, 1 - 2 / static_cast<double>(window))), to_skip_(with_offsets ? 2 : 0) {}

// Past what chance gives a chi-square with so many degrees of freedom.
bool SourceNoise::Record::has_turned_loud() const noexcept {
    const double allowed = std::max(1.5, 1 + 4 * std::sqrt(2 / recent_values) + 12 / recent_values);
    return recent_energy / recent_values > allowed * energy / values;
}

void SourceNoise::take_in(const FirstPass& pass, const Reporters& reporters,
                          std::span<const std::uint8_t> trusted_before) {
    const auto& [rows, sources] = reporters;
    double values = 0;
    double trusted_values = 0;
    double trusted_energy = 0;
    for (const std::uint32_t row : rows) {
        values += pass.count(row);
        trusted_values += trusted_before[row] * pass.count(row);
        trusted_energy += trusted_before[row] * pass.measure(row, RowMeasures::kResidualEnergy);
    }
    const double n = pass.column_count() * trusted_values / values;  // in a column's mean
    for (std::size_t i = 0; i < rows.size(); ++i) {
        Record& record = work_.records[i] = sources[i] < records_.size() ? records_[sources[i]] : Record{};
        if (n < 1.5) continue;  // a lone value has no residual
        if (record.skipped < to_skip_) {
            ++record.skipped;
            continue;
        }
        const double count = pass.count(rows[i]);
        const double energy = pass.measure(rows[i], RowMeasures::kResidualEnergy);
        // A residual holds the mean's noise too, and a member of the mean hides 2 / n of its own. Two split it evenly.
        const double rest = energy - count * trusted_energy / trusted_values / (n - 1);
        const double own = trusted_before[rows[i]] == 0 ? rest : n > 2.5 ? rest / (1 - 2 / n) : energy * n / (n - 1);
        record = {fade_ * record.values + count,
                  fade_ * record.own_energy + own,
                  fade_ * record.energy + energy,
                  kTuning.recent_noise_fade * record.recent_values + count,
                  kTuning.recent_noise_fade * record.recent_energy + energy,
                  record.skipped};
    }
}

void SourceNoise::weigh(const Round& round, const FirstPass& pass, const Reporters& reporters,
                        std::span<const std::uint8_t> trusted_before, std::span<const double> weights,
                        std::span<double> factors) {
    make_room(records_, round.known_sources);
    work_.records.resize(factors.size());
    take_in(pass, reporters, trusted_before);
    work_.variances.clear();
    work_.variances.reserve(factors.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
        if (weights[i] > kTrusted && work_.records[i].values > 0)
            work_.variances.push_back(work_.records[i].variance());
    }
    const double typical = work_.variances.empty() ? 0 : median_of(work_.variances);
    for (std::size_t i = 0; i < factors.size(); ++i) {
        Record& record = work_.records[i];
        factors[i] = 1;
        if (typical == 0 || record.values == 0) continue;
        // A quiet past is no credit to spend: once it stops being true, the weight must be earned again.
        if (record.variance() < typical && record.has_turned_loud()) {
            record.values = record.recent_values;
            record.energy = record.recent_energy;
            record.own_energy = std::min(record.recent_energy, typical * record.values);
        }
        factors[i] = std::min(kTuning.most_noise_factor,
                              (record.values + kTuning.noise_prior) /
                                  (record.values * record.variance() / typical + kTuning.noise_prior));
        factors[i] = std::max(factors[i], std::numeric_limits<double>::epsilon());
    }
}

void SourceNoise::commit(const Round& round, const Reporters& reporters) noexcept {
    records_.resize(round.known_sources);
    for (std::size_t i = 0; i < work_.records.size(); ++i) records_[reporters.sources[i]] = work_.records[i];
}

void SourceNoise::ratios(const SourceValues& trust, std::span<double> out) const {
    std::vector<double> variances;
    for (Source source = 0; source < records_.size(); ++source) {
        if (trust[source] > kTrusted && records_[source].values > 0) variances.push_back(records_[source].variance());
    }
    const double typical = variances.empty() ? 0 : median_of(variances);
    std::ranges::fill(out, kMissing);
    for (std::size_t source = 0; typical > 0 && source < records_.size(); ++source) {
        if (records_[source].values > 0) out[source] = std::sqrt(records_[source].variance()) / std::sqrt(typical);
    }
}

void SourceNoise::release(Source source) noexcept {
    if (source < records_.size()) records_[source] = {};
}

void SourceNoise::forget(Source source) noexcept {
    if (source < records_.size()) records_.erase(records_.begin() + source);
}

void SourceNoise::save(Writer& writer) const {
    writer.count(records_.size());
    for (const auto& [values, own_energy, energy, recent_values, recent_energy, skipped] : records_) {
        for (const double sum : {values, own_energy, energy, recent_values, recent_energy, skipped}) writer.number(sum);
    }
}

void SourceNoise::load(Reader& reader, std::size_t known_sources) {
    const std::size_t size = reader.count(known_sources);
    reader.expect(size, sizeof(Record));
    records_.resize(size);
    for (auto& [values, own_energy, energy, recent_values, recent_energy, skipped] : records_) {
        for (double* sum : {&values, &own_energy, &energy, &recent_values, &recent_energy, &skipped}) {
            *sum = reader.number<double>();
            Reader::require(std::abs(*sum) <= kMostSum && (*sum >= 0 || sum == &own_energy),
                            "a source's noise is out of range");
        }
        Reader::require(values == 0 || (values >= 1 && recent_values >= 1), "a source's noise rests on no value");
    }
}

}  // namespace orme
