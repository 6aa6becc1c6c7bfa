#include "spectral/calibration/source_offsets.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kTiny = 1e-300;  // keeps 0 / 0 at 0
constexpr double kMostGap = OffsetTable::kMostGap;

// The loops over columns have no branch, so that the compiler can vectorise them.
double held(double value, double most) noexcept {
    const double raised = value < -most ? -most : value;
    return raised > most ? most : raised;
}

// The share of a mean of `seen` gaps that is no chance.
double shrinkage(double seen, double lasting, double chance) noexcept {
    return seen * lasting / (seen * lasting + chance + kTiny);
}

}  // namespace

SourceOffsets::SourceOffsets(std::uint64_t window)
    : fade_(static_cast<float>(std::max(0.0, 1 - 2 / static_cast<double>(window)))),
      most_count_(static_cast<double>(std::clamp<std::uint64_t>(window / 2, 2, INT16_MAX))) {}

double SourceOffsets::unit(std::size_t column) const noexcept {
    return table_.exponents[column] == OffsetTable::kNoUnit ? 1 : std::ldexp(1.0, table_.exponents[column]);
}

// A one-way analysis of variance. Means past the gate take no part.
SourceOffsets::Summary SourceOffsets::summarise(std::size_t first, std::size_t width,
                                                const SourceValues& trust) const noexcept {
    Summary summary{.first = first, .width = first < table_.dim() ? std::min(width, table_.dim() - first) : 0};
    const auto for_each_cell = [&](const auto& visit) {
        for (Source source = 0; summary.width > 0 && source < table_.sources(); ++source) {
            const double weight = trust[source];
            const double presence = table_.presences[source];
            const float* means = &table_.means[source * table_.dim() + first];
            const std::int16_t* counts = &table_.counts[source * table_.dim() + first];
            for (std::size_t i = 0, end = weight * presence > 0 ? summary.width : 0; i < end; ++i)
                visit(i, weight, presence, presence * std::max<int>(counts[i], 0), double{means[i]});
        }
    };
    PerColumn<double> members{};
    PerColumn<double> gaps{};
    PerColumn<double> squares{};
    for_each_cell([&](std::size_t i, double weight, double presence, double seen, double mean) {
        members[i] += seen > 0 ? weight * presence : 0;
        gaps[i] += weight * seen;
        squares[i] += weight * seen * mean * mean;
    });
    for (std::size_t i = 0; i < summary.width; ++i) {
        const double variance = table_.variances[first + i];
        summary.freedom[i] = std::max(0.0, gaps[i] - members[i]);
        summary.lasting[i] = summary.freedom[i] > 0.5 ? std::max(0.0, squares[i] - members[i] * variance) / gaps[i] : 0;
        summary.chance[i] = variance;
    }
    members = {};
    for_each_cell([&](std::size_t i, double weight, double /*presence*/, double seen, double mean) {
        const double member = weight * (seen < 1 ? seen : 1);
        members[i] += member;
        summary.centre[i] += member * mean * shrinkage(seen, summary.lasting[i], summary.chance[i]);
    });
    for (std::size_t i = 0; i < summary.width; ++i) summary.centre[i] /= members[i] + kTiny;
    return summary;
}

// The offsets that the estimate is corrected for.
void SourceOffsets::applied(const Summary& summary, Source source, PerColumn<double>& out) const noexcept {
    const double presence = table_.presences[source];
    const float* means = &table_.means[source * table_.dim() + summary.first];
    const std::int16_t* counts = &table_.counts[source * table_.dim() + summary.first];
    for (std::size_t i = 0; i < summary.width; ++i) {
        const double seen = presence * std::max<int>(counts[i], 0);
        const double offset = means[i] * shrinkage(seen, summary.lasting[i], summary.chance[i]) - summary.centre[i];
        out[i] = seen > 0 ? offset : 0;
    }
}

// A source that is distrusted, or past the gate, is not one of the crowd, so its mean is not shrunk toward it.
void SourceOffsets::best_guess(const Summary& summary, Source source, bool trusted,
                               PerColumn<double>& out) const noexcept {
    applied(summary, source, out);
    for (std::size_t i = 0, at = source * table_.dim() + summary.first; i < summary.width; ++i, ++at) {
        const bool seen = table_.presences[source] > 0 && table_.counts[at] != 0;
        if (seen && (!trusted || table_.counts[at] < 0)) out[i] = table_.means[at] - summary.centre[i];
    }
}

void SourceOffsets::remove(const StripVisit& visit, std::span<const Source> sources,
                           const SourceValues& trust) const noexcept {
    const Summary summary = summarise(visit.first, visit.width, trust);
    PerColumn<double> units;
    for (std::size_t i = 0; i < summary.width; ++i) units[i] = 2 * unit(visit.first + i);
    const auto remove_from = [&]<class T>(Strip<T> strip) {
        constexpr double most = std::numeric_limits<T>::max();
        for (std::size_t row = 0; summary.width > 0 && row < strip.rows && sources[row] < table_.sources(); ++row) {
            PerColumn<double> offsets;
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
SourceOffsets::Columns SourceOffsets::set_units(Strip<T> strip, std::size_t first, const double* centres,
                                                const Limits& limits, bool gated) noexcept {
    Columns columns{};
    for (std::size_t i = 0; i < strip.width; ++i) {
        columns.half_centre[i] = centres[i] / 2;
        std::int16_t& exponent = table_.exponents[first + i];
        double size = limits.half_bound[i];
        for (std::size_t row = 0; exponent == OffsetTable::kNoUnit && !(size > 0) && row < strip.rows; ++row)
            size = std::abs(strip.row(row)[i] / 2 - columns.half_centre[i]);
        if (exponent == OffsetTable::kNoUnit && size > 0)
            exponent = static_cast<std::int16_t>(
                std::clamp(std::ilogb(size), -OffsetTable::kMostExponent, OffsetTable::kMostExponent));
        columns.inverse_unit[i] = 1 / unit(first + i);
        columns.bound[i] = gated ? std::min(limits.half_bound[i] * columns.inverse_unit[i], kMostGap) : kMostGap;
    }
    return columns;
}

template <class T>
void SourceOffsets::average(Strip<T> strip, const Summary& summary, const Limits& limits, const Rows& rows,
                            Columns& columns, PerColumn<double>& half_corrections) const noexcept {
    PerColumn<double> inverse_bounds;
    for (std::size_t i = 0; i < strip.width; ++i) inverse_bounds[i] = 1 / (columns.bound[i] + kTiny);
    PerColumn<double> weights{};
    PerColumn<double> weighted_offsets{};
    PerColumn<double> equal_weights{};
    PerColumn<double> equal_offsets{};
    PerColumn<double> equal_gaps{};
    PerColumn<double> counted{};
    PerColumn<double> lowest{};  // gaps
    PerColumn<double> highest{};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        PerColumn<double> offsets;
        applied(summary, rows.sources[row], offsets);
        const T* values = strip.row(row);
        const double weight = rows.weights[row];
        const double equal_weight = rows.equal_weights[row];
        for (std::size_t i = 0; i < strip.width; ++i) {
            const double gap = held((values[i] * 0.5 - columns.half_centre[i]) * columns.inverse_unit[i], kMostGap);
            const double slack = 2 - std::abs(gap) * inverse_bounds[i];
            const double taper = slack > 0 ? held(slack, 1) : 0;  // 0 for NaN too
            weights[i] += weight * taper;
            weighted_offsets[i] += weight * taper * offsets[i];
            equal_weights[i] += equal_weight * taper;
            equal_offsets[i] += equal_weight * taper * offsets[i];
            equal_gaps[i] += slack > 0 ? equal_weight * taper * held(gap, columns.bound[i]) : 0;
            counted[i] += slack > 0 ? 1 : 0;
            lowest[i] = slack > 0 && gap < lowest[i] ? gap : lowest[i];
            highest[i] = slack > 0 && gap > highest[i] ? gap : highest[i];
        }
    }
    for (std::size_t i = 0; i < strip.width; ++i) {
        // Offsets that were learnt at another level may be far too large for this one. Its reports show that: they
        // agree more closely than such offsets would let them.
        const double range = highest[i] - lowest[i];
        const double deviation = std::max(limits.least_deviation[i] / 2 * columns.inverse_unit[i], range / 4);
        const double room = kTuning.offset_spread * deviation / (std::sqrt(summary.lasting[i]) + kTiny);
        const double believed = limits.least_deviation[i] > 0 ? std::min(1.0, room) : 1;
        const double most = counted[i] >= 3 ? range : kMostGap;
        const double correction = held(believed * weighted_offsets[i] / (weights[i] + kTiny), most);
        half_corrections[i] = correction / columns.inverse_unit[i];
        const double total = equal_weights[i] + kTiny;
        columns.shift[i] = held(equal_gaps[i] / total, limits.half_shift[i] * columns.inverse_unit[i]) -
                           held(believed * equal_offsets[i] / total, most);
    }
}

// The first gap is taken in full, and later ones move the mean by a clipped step. A mean past the gate, whose source is
// back inside it, was a fault that has ended: its count halves each round, until it starts afresh.
template <class T>
void SourceOffsets::learn(Strip<T> strip, const StripVisit& visit, const Summary& summary, const Columns& columns,
                          const Rows& rows, const SourceValues& trust) noexcept {
    PerColumn<double> gates;
    for (std::size_t i = 0; i < strip.width; ++i)
        gates[i] =
            std::max(columns.bound[i], kTuning.least_offset_gate * std::sqrt(summary.lasting[i] + summary.chance[i]));
    PerColumn<double> steps{};
    PerColumn<double> squares{};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        if (rows.weights[row] == 0) continue;  // it sent nothing to any shard
        const Source source = rows.sources[row];
        const double weight = trust[source];
        const double presence = table_.presences[source];
        const T* values = strip.row(row);
        float* means = &table_.means[source * table_.dim() + visit.first];
        std::int16_t* counts = &table_.counts[source * table_.dim() + visit.first];
        for (std::size_t i = 0; i < strip.width; ++i) {
            const bool was_far = counts[i] < 0;
            int seen = static_cast<int>(presence * std::abs(counts[i]) + 0.5);  // NOLINT(bugprone-incorrect-roundings)
            const double gap =
                held((values[i] * 0.5 - columns.half_centre[i]) * columns.inverse_unit[i] - columns.shift[i], kMostGap);
            const bool counts_now = !std::isnan(gap) && visit.counts[i] >= 2;
            const bool back = counts_now && was_far && std::abs(gap) <= gates[i] && std::abs(gap - means[i]) > gates[i];
            if (back) seen /= 2;
            if (!counts_now || (back && seen > 0)) {
                counts[i] = static_cast<std::int16_t>(was_far ? -seen : seen);
                continue;
            }
            const double count = std::min(seen + 1.0, most_count_);
            const double step = held(gap - means[i], 2 * gates[i]);
            const double mean = seen == 0 ? gap : means[i] + step / count;
            means[i] = static_cast<float>(mean);
            counts[i] = static_cast<std::int16_t>(std::abs(mean) > gates[i] ? -count : count);
            if (seen == 0 || was_far) continue;
            steps[i] += weight;
            squares[i] += weight * step * step * (count - 1) / count;
        }
    }
    for (std::size_t i = 0; i < strip.width; ++i) {
        float& variance = table_.variances[visit.first + i];
        const double moved = variance + (squares[i] - steps[i] * variance) / (summary.freedom[i] + steps[i] + kTiny);
        variance = static_cast<float>(std::clamp<double>(moved, 0, OffsetTable::kMostVariance));
    }
}

void SourceOffsets::correct(const StripVisit& visit, const double* centres, const Limits& limits, const Rows& rows,
                            const SourceValues& trust, PerColumn<double>& half_corrections) noexcept {
    const Summary summary = summarise(visit.first, visit.width, trust);
    const auto correct_and_learn = [&](auto strip) {
        Columns columns = set_units(strip, visit.first, centres, limits, rows.gated);
        average(strip, summary, limits, rows, columns, half_corrections);
        learn(strip, visit, summary, columns, rows, trust);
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
        const Summary summary = summarise(first, std::min(kStrip, dim - first), trust);
        PerColumn<double> sums{};
        PerColumn<double> members{};
        const auto known = [&](Source source, std::size_t i) {
            return table_.presences[source] > 0 && table_.counts[source * table_.dim() + first + i] != 0;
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
