#include "spectral/calibration/source_offsets.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kTinyDivisor = 1e-300;  // keeps 0 / 0 at 0
constexpr double kMostGap = OffsetTable::kMostGap;

// The loops over columns have no branch, so that the compiler can vectorise them.
double held(double value, double most) noexcept {
    const double raised = value < -most ? -most : value;
    return raised > most ? most : raised;
}

}  // namespace

SourceOffsets::SourceOffsets(std::uint64_t window)
    : fade_(static_cast<float>(std::max(0.0, 1 - 2 / static_cast<double>(window)))),
      most_count_(static_cast<double>(std::clamp<std::uint64_t>(window / 2, 2, INT16_MAX))) {}

double SourceOffsets::unit(std::size_t column) const noexcept {
    const int exponent = table_.exponents[column] == OffsetTable::kNoUnit ? 0 : table_.exponents[column];
    return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52U);  // 2^exponent
}

// A one-way analysis of variance. Means past the gate take no part.
template <class T>
SourceOffsets::Summary<T> SourceOffsets::summarise(std::size_t first, std::size_t width,
                                                   const SourceValues& trust) const noexcept {
    Summary<T> summary;
    summary.first = first;
    summary.width = first < table_.dim() ? std::min(width, table_.dim() - first) : 0;
    const Kernels& kernel = kernels();
    const auto for_each_member = [&](const auto& visit) {
        for (Source source = 0; summary.width > 0 && source < table_.sources(); ++source) {
            if (trust[source] * table_.presences[source] > 0)
                visit(table_.row(source, first, summary.width), trust[source]);
        }
    };
    MeanSums sums;
    for_each_member([&](const OffsetRow& row, double weight) { kernel.add_means(row, weight, sums); });
    for (std::size_t i = 0; i < summary.width; ++i) {
        const double variance = table_.variances[first + i];
        const double lasting = std::max(0.0, sums.squares[i] - sums.members[i] * variance) / sums.gaps[i];
        summary.freedom[i] = std::max(0.0, sums.gaps[i] - sums.members[i]);
        summary.lasting[i] = summary.freedom[i] > 0.5 ? lasting : 0;
        summary.chance[i] = variance;
        const double prior_gaps =
            std::max<double>(variance / (summary.lasting[i] + kTinyDivisor), std::numeric_limits<T>::min());
        const bool finite = summary.lasting[i] > 0 && prior_gaps < std::numeric_limits<T>::max();
        summary.model.prior_gaps[i] = static_cast<T>(finite ? prior_gaps : HUGE_VAL);
    }
    ShrunkSums<T> shrunk;
    for_each_member([&](const OffsetRow& row, double weight) {
        kernel.strips<T>().add_shrunk(row, static_cast<T>(weight), summary.model, shrunk);
    });
    for (std::size_t i = 0; i < summary.width; ++i)
        summary.model.centre[i] = shrunk.means[i] / (shrunk.members[i] + std::numeric_limits<T>::min());
    return summary;
}

template <class T>
void SourceOffsets::best_guess(const Summary<T>& summary, Source source, bool trusted,
                               PerColumn<T>& out) const noexcept {
    kernels().strips<T>().guess_offsets(table_.row(source, summary.first, summary.width), trusted, summary.model, out);
}

void SourceOffsets::remove(const StripVisit& visit, std::span<const Source> sources,
                           const SourceValues& trust) const noexcept {
    const auto remove_from = [&]<class T>(Strip<T> strip) {
        const Summary<T> summary = summarise<T>(visit.first, visit.width, trust);
        PerColumn<double> units;
        for (std::size_t i = 0; i < summary.width; ++i) units[i] = 2 * unit(visit.first + i);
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
    for (std::size_t i = 0; i < strip.width; ++i) {
        std::int16_t& exponent = table_.exponents[first + i];
        double size = limits.half_bound[i];
        for (std::size_t row = 0; exponent == OffsetTable::kNoUnit && !(size > 0) && row < strip.rows; ++row)
            size = std::abs(strip.row(row)[i] / 2 - centres[i] / 2);
        if (exponent == OffsetTable::kNoUnit && size > 0)
            exponent = static_cast<std::int16_t>(std::clamp(std::ilogb(size), -most_exponent, most_exponent));
        frame.inverse_unit[i] = inverse_of<T>(unit(first + i));
    }
    for (std::size_t i = 0; i < strip.width; ++i) {
        const double bound = gated ? std::min(limits.half_bound[i] * frame.inverse_unit[i], kMostGap) : kMostGap;
        frame.half_centre[i] = static_cast<T>(centres[i] / 2);
        frame.bound[i] = static_cast<T>(bound);
        frame.inverse_bound[i] = inverse_of<T>(bound + kTinyDivisor);
    }
    return frame;
}

template <class T>
void SourceOffsets::average(Strip<T> strip, const Summary<T>& summary, const Limits& limits, const Rows& rows,
                            GapFrame<T>& frame, PerColumn<double>& half_corrections) const noexcept {
    const StripKernels<T>& kernel = kernels().strips<T>();
    GapSums<T> sums;
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const OffsetRow offsets = table_.row(rows.sources[row], summary.first, strip.width);
        // Rows lie far apart, so the processor cannot guess that the next strip will be wanted.
        if (summary.first + 2 * kStrip <= table_.dim()) {
            __builtin_prefetch(offsets.means + kStrip + kStrip / 2 - 1, 1, 2);
            __builtin_prefetch(offsets.means + 2 * kStrip - 1, 1, 2);
            __builtin_prefetch(offsets.counts + 2 * kStrip - 1, 1, 2);
        }
        kernel.add_gaps(strip.row(row), offsets, static_cast<T>(rows.weights[row]),
                        static_cast<T>(rows.equal_weights[row]), summary.model, frame, sums);
    }
    for (std::size_t i = 0; i < strip.width; ++i) {
        // Offsets that were learnt at another level may be far too large for this one. Its reports show that: they
        // agree more closely than such offsets would let them.
        const double range = sums.highest[i] - sums.lowest[i];
        const double deviation = std::max(limits.least_deviation[i] / 2 * frame.inverse_unit[i], range / 4);
        const double room = kTuning.offset_spread * deviation / (std::sqrt(summary.lasting[i]) + kTinyDivisor);
        const double believed = limits.least_deviation[i] > 0 ? std::min(1.0, room) : 1;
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
void SourceOffsets::learn(Strip<T> strip, const StripVisit& visit, const Summary<T>& summary, GapFrame<T>& frame,
                          const Rows& rows, const SourceValues& trust) noexcept {
    for (std::size_t i = 0; i < strip.width; ++i) {
        const double deviation = std::sqrt(summary.lasting[i] + summary.chance[i]);
        frame.gate[i] = std::max(frame.bound[i], static_cast<T>(kTuning.least_offset_gate * deviation));
        frame.shift[i] = visit.counts[i] >= 2 ? frame.shift[i] : static_cast<T>(kMissing);  // a lone value has no gap
    }
    const StripKernels<T>& kernel = kernels().strips<T>();
    StepSums<T> sums;
    for (std::size_t row = 0; row < strip.rows; ++row) {
        if (rows.weights[row] == 0) continue;  // it sent nothing to any shard
        const Source source = rows.sources[row];
        kernel.learn_gaps(strip.row(row), table_.writable_row(source, visit.first, strip.width),
                          static_cast<T>(trust[source]), static_cast<T>(most_count_), frame, sums);
    }
    for (std::size_t i = 0; i < strip.width; ++i) {
        float& variance = table_.variances[visit.first + i];
        const double moved = variance + (sums.squares[i] - double{variance} * sums.steps[i]) /
                                            (summary.freedom[i] + sums.steps[i] + kTinyDivisor);
        variance = static_cast<float>(std::clamp<double>(moved, 0, OffsetTable::kMostVariance));
    }
}

void SourceOffsets::correct(const StripVisit& visit, const double* centres, const Limits& limits, const Rows& rows,
                            const SourceValues& trust, PerColumn<double>& half_corrections) noexcept {
    const auto correct_and_learn = [&]<class T>(Strip<T> strip) {
        const Summary<T> summary = summarise<T>(visit.first, visit.width, trust);
        GapFrame<T> frame = set_units(strip, visit.first, centres, limits, rows.gated);
        average(strip, summary, limits, rows, frame, half_corrections);
        learn(strip, visit, summary, frame, rows, trust);
    };
    std::visit(correct_and_learn, visit.strip);
}

// The reporters' presences have gone into their counts.
void SourceOffsets::end_round(std::span<const Source> sources) noexcept {
    for (float& presence : table_.presences) presence = presence < 1e-6F ? 0 : presence * fade_;
    for (const Source source : sources) table_.presences[source] = 1;
}

void SourceOffsets::read(const SourceValues& trust, std::span<double> out, std::size_t dim) const noexcept {
    std::ranges::fill(out, 0.0);
    for (std::size_t first = 0; first < std::min(dim, table_.dim()); first += kStrip) {
        const Summary<double> summary = summarise<double>(first, std::min(kStrip, dim - first), trust);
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
            const double to_user = 2 * unit(first + i);
            for (Source source = 0; source < table_.sources(); ++source) {
                double& offset = out[source * dim + first + i];
                offset = known(source, i) ? held((offset - centre) * to_user, std::numeric_limits<double>::max()) : 0;
            }
        }
    }
}

}  // namespace orme
