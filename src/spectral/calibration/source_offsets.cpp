#include "spectral/calibration/source_offsets.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/vectorised.hpp"
#include "spectral/passes/column_rules.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kTinyDivisor = 1e-300;  // keeps 0 / 0 at 0
constexpr double kMostGap = OffsetTable::kMostGap;
constexpr double kLeastOffsetWeight = 1e-30;  // a float holds it, and the heaviest is about 1

using column_rules::larger;
using column_rules::smaller;

// The loops over columns have no branch, so that the compiler can vectorise them.
double held(double value, double most) noexcept {
    const double raised = value < -most ? -most : value;
    return raised > most ? most : raised;
}

double unit_of(std::int64_t exponent) noexcept {
    return std::bit_cast<double>((exponent == OffsetTable::kNoUnit ? 1023 : exponent + 1023) << 52U);  // 2^exponent
}

}  // namespace

SourceOffsets::SourceOffsets(std::uint64_t window)
    : fade_(static_cast<float>(std::max(0.0, 1 - 2 / static_cast<double>(window)))),
      most_count_(static_cast<double>(std::clamp<std::uint64_t>(window / 2, 2, INT16_MAX))) {}

void SourceOffsets::list_members(const SourceValues& trust, std::vector<OffsetRow>& out) const {
    out.clear();
    for (Source source = 0; source < table_.sources(); ++source) {
        if (trust[source] * table_.presences[source] > 0) out.push_back(table_.row(source, trust[source]));
    }
}

void SourceOffsets::begin_removal(const SourceValues& trust) { list_members(trust, work_.members); }

void SourceOffsets::reserve(const Round& round) {
    table_.reserve(round);
    make_room(work_.members, round.known_sources);
    make_room(work_.reporters, round.rows());
}

void SourceOffsets::begin(const Round& round, const Rows& rows, const SourceValues& trust) noexcept {
    table_.grow(round);
    list_members(trust, work_.members);
    work_.reporters.clear();
    for (std::uint32_t row = 0; row < round.rows(); ++row) {
        if (rows.weights[row] == 0) continue;
        OffsetRow& added = work_.reporters.emplace_back(table_.row(round.sources[row], trust[round.sources[row]]));
        added.weight = static_cast<float>(std::max(rows.weights[row], kLeastOffsetWeight));
        added.equal_weight = static_cast<float>(std::max(rows.equal_weights[row], kLeastOffsetWeight));
        added.row = row;
    }
}

// A one-way analysis of variance. Means past the gate take no part.
template <class T>
SourceOffsets::Summary<T> SourceOffsets::summarise(std::span<const OffsetRow> members, std::size_t first,
                                                   std::size_t width) const noexcept {
    Summary<T> summary;
    summary.first = first;
    summary.width = first < table_.dim() ? std::min(width, table_.dim() - first) : 0;
    const Kernels& kernel = kernels();
    const OffsetRows rows = {members, first, summary.width};
    MeanSums sums;
    kernel.add_means(rows, sums);
    const std::size_t known = summary.width;
    const float* variances = table_.variances.data() + std::min(first, table_.dim());
#pragma omp simd
    for (std::size_t i = 0; i < known; ++i) {
        const double variance = variances[i];
        const double freedom = larger(sums.gaps[i] - sums.members[i], 0);
        const double measured = larger(sums.squares[i] - sums.members[i] * variance, 0) / sums.gaps[i];
        const double lasting = freedom > 0.5 ? measured : 0;
        const double prior_gaps = larger(variance / (lasting + kTinyDivisor), std::numeric_limits<T>::min());
        const double in_range = prior_gaps < std::numeric_limits<T>::max() ? prior_gaps : HUGE_VAL;
        summary.freedom[i] = freedom;
        summary.lasting[i] = lasting;
        summary.chance[i] = variance;
        summary.model.prior_gaps[i] = static_cast<T>(lasting > 0 ? in_range : HUGE_VAL);
    }
    ShrunkSums<T> shrunk;
    kernel.strips<T>().add_shrunk(rows, summary.model, shrunk);
    for (std::size_t i = 0; i < summary.width; ++i)
        summary.model.centre[i] = shrunk.means[i] / (shrunk.members[i] + std::numeric_limits<T>::min());
    return summary;
}

template <class T>
void SourceOffsets::best_guess(const Summary<T>& summary, Source source, bool trusted,
                               PerColumn<T>& out) const noexcept {
    kernels().strips<T>().guess_offsets(table_.row(source, 0), summary.first, summary.width, trusted, summary.model,
                                        out);
}

void SourceOffsets::remove(const StripVisit& visit, std::span<const Source> sources,
                           const SourceValues& trust) const noexcept {
    const auto remove_from = [&]<class T>(Strip<T> strip) {
        const Summary<T> summary = summarise<T>(work_.members, visit.first, visit.width);
        PerColumn<double> units;
        for (std::size_t i = 0; i < summary.width; ++i) units[i] = 2 * unit_of(table_.exponents[visit.first + i]);
        constexpr double most = std::numeric_limits<T>::max();
        for (std::size_t row = 0; summary.width > 0 && row < strip.rows && sources[row] < table_.sources(); ++row) {
            PerColumn<T> offsets;
            best_guess(summary, sources[row], trust[sources[row]] > kTrusted, offsets);
            T* values = strip.row(row);
            for (std::size_t i = 0; i < summary.width; ++i)
                values[i] = static_cast<T>(held(values[i] - offsets[i] * units[i], most));
        }
    };
    std::visit(remove_from, visit.strip);
}

// A column's unit is its first bound, or failing that its first gap.
template <class T>
GapFrame<T> SourceOffsets::set_units(Strip<T> strip, std::size_t first, const double* centres, const Limits& limits,
                                     bool gated) noexcept {
    constexpr int most_exponent = std::min(OffsetTable::kMostExponent, std::numeric_limits<T>::max_exponent - 2);
    GapFrame<T> frame;
    const std::span<std::int16_t> exponents(&table_.exponents[first], strip.width);
    const bool some_new = std::ranges::count(exponents, OffsetTable::kNoUnit) > 0;
    for (std::size_t i = 0; some_new && i < strip.width; ++i) {
        if (exponents[i] != OffsetTable::kNoUnit) continue;
        double size = limits.half_bound[i];
        for (std::size_t row = 0; !(size > 0) && row < strip.rows; ++row)
            size = std::abs(strip.row(row)[i] / 2 - centres[i] / 2);
        if (size > 0)
            exponents[i] = static_cast<std::int16_t>(std::clamp(std::ilogb(size), -most_exponent, most_exponent));
    }
    const double least_bound = gated ? 0 : kMostGap;
#pragma omp simd
    for (std::size_t i = 0; i < strip.width; ++i) {
        frame.inverse_unit[i] = inverse_of<T>(unit_of(exponents[i]));
        const double bound = larger(smaller(kMostGap, limits.half_bound[i] * frame.inverse_unit[i]), least_bound);
        frame.half_centre[i] = static_cast<T>(centres[i] / 2);
        frame.bound[i] = static_cast<T>(bound);
        frame.inverse_bound[i] = inverse_of<T>(bound + kTinyDivisor);
    }
    return frame;
}

template <class T>
void SourceOffsets::average(Strip<T> strip, const Summary<T>& summary, const Limits& limits, GapFrame<T>& frame,
                            PerColumn<double>& half_corrections) const noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    GapSums<T> sums;
    kernel.add_gaps(strip, {work_.reporters, summary.first, strip.width}, summary.model, frame, sums);
#pragma omp simd
    for (std::size_t i = 0; i < strip.width; ++i) {
        // Offsets that were learnt at another level may be far too large for this one. Its reports show that: they
        // agree more closely than such offsets would let them.
        const double range = sums.highest[i] - sums.lowest[i];
        const double deviation = larger(range / 4, limits.least_deviation[i] / 2 * frame.inverse_unit[i]);
        const double room = kTuning.offset_spread * deviation / (std::sqrt(summary.lasting[i]) + kTinyDivisor);
        const double believed = limits.least_deviation[i] > 0 ? smaller(room, 1) : 1;
        const double most = sums.counted[i] >= 3 ? range : kMostGap;
        const double correction = held(believed * sums.weighted_offsets[i] / (sums.weights[i] + kTinyDivisor), most);
        half_corrections[i] = correction / frame.inverse_unit[i];
        const double total = sums.equal_weights[i] + kTinyDivisor;
        const double shift = held(sums.equal_gaps[i] / total, limits.half_shift[i] * frame.inverse_unit[i]) -
                             held(believed * sums.equal_offsets[i] / total, most);
        frame.shift[i] = static_cast<T>(shift);
    }
}

template <class T>
void SourceOffsets::learn(Strip<T> strip, const StripVisit& visit, const Summary<T>& summary,
                          GapFrame<T>& frame) noexcept {
#pragma omp simd
    for (std::size_t i = 0; i < strip.width; ++i) {
        const double deviation = std::sqrt(summary.lasting[i] + summary.chance[i]);
        frame.gate[i] = static_cast<T>(larger(kTuning.least_offset_gate * deviation, frame.bound[i]));
        frame.shift[i] = visit.counts[i] >= 2 ? frame.shift[i] : static_cast<T>(kMissing);  // a lone value has no gap
    }
    const StripKernels<T>& kernel = kernels().strips<T>();
    StepSums<T> sums;
    kernel.learn_gaps(strip, {work_.reporters, visit.first, strip.width}, static_cast<T>(most_count_), frame, sums);
    float* variances = &table_.variances[visit.first];
#pragma omp simd
    for (std::size_t i = 0; i < strip.width; ++i) {
        const double variance = variances[i];
        const double moved = variance + (sums.squares[i] - variance * sums.steps[i]) /
                                            (summary.freedom[i] + sums.steps[i] + kTinyDivisor);
        variances[i] = static_cast<float>(smaller(larger(moved, 0), OffsetTable::kMostVariance));
    }
}

void SourceOffsets::correct(const StripVisit& visit, const double* centres, const Limits& limits, bool gated,
                            PerColumn<double>& half_corrections) noexcept {
    const auto correct_and_learn = [&]<class T>(Strip<T> strip) {
        const Summary<T> summary = summarise<T>(work_.members, visit.first, visit.width);
        GapFrame<T> frame = set_units(strip, visit.first, centres, limits, gated);
        average(strip, summary, limits, frame, half_corrections);
        learn(strip, visit, summary, frame);
    };
    with_long_vectors([&] { std::visit(correct_and_learn, visit.strip); });
}

// The reporters' presences have gone into their counts.
void SourceOffsets::end_round(std::span<const Source> sources) noexcept {
    for (float& presence : table_.presences) presence = presence < 1e-6F ? 0 : presence * fade_;
    for (const Source source : sources) table_.presences[source] = 1;
}

void SourceOffsets::read(const SourceValues& trust, std::span<double> out, std::size_t dim) const {
    std::vector<OffsetRow> trusted_rows;
    list_members(trust, trusted_rows);
    std::ranges::fill(out, 0.0);
    for (std::size_t first = 0; first < std::min(dim, table_.dim()); first += kStrip) {
        const Summary<double> summary = summarise<double>(trusted_rows, first, std::min(kStrip, dim - first));
        PerColumn<double> sums{};
        PerColumn<double> members{};
        const auto known = [&](Source source, std::size_t i) {
            return table_.presences[source] > 0 && table_.counts[source * table_.pitch() + first + i] != 0;
        };
        for (Source source = 0; source < table_.sources(); ++source) {
            PerColumn<double> offsets;
            best_guess(summary, source, trust[source] > kTrusted, offsets);
            std::copy_n(offsets.begin(), summary.width, &out[source * dim + first]);
            for (std::size_t i = 0; trust[source] > kTrusted && i < summary.width; ++i) {
                sums[i] += offsets[i];
                members[i] += known(source, i) ? 1 : 0;
            }
        }
        for (std::size_t i = 0; i < summary.width; ++i) {
            const double centre = sums[i] / std::max(members[i], 1.0);
            const double to_user = 2 * unit_of(table_.exponents[first + i]);
            for (Source source = 0; source < table_.sources(); ++source) {
                double& offset = out[source * dim + first + i];
                offset = known(source, i) ? held((offset - centre) * to_user, std::numeric_limits<double>::max()) : 0;
            }
        }
    }
}

}  // namespace orme
