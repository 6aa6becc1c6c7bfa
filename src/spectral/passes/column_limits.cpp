#include "spectral/passes/column_limits.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "core/weights.hpp"
#include "core/written_step.hpp"
#include "spectral/passes/column_rules.hpp"

namespace orme {
namespace {

using namespace column_rules;

double scale_lift(std::uint32_t count) noexcept { return most_lift(kTuning.lift_count, count); }

// About the largest of this many draws from Student's t, in all but kTuning.false_alarms of the rounds.
double chance_extreme(double draws, double freedom) noexcept {
    return std::sqrt(freedom * std::expm1(2 * std::log(draws / kTuning.false_alarms) / freedom));
}

// Calls `body` with a function that gives what `make` makes of a column's count. With no gaps that is a constant.
template <class Make, class Body>
void with_counts(const StripVisit& visit, const Make& make, const Body& body) noexcept {
    if (visit.complete) {
        const auto constant = [made = make(visit.counts[0])](std::size_t) -> const auto& { return made; };
        with_long_vectors([&] { body(constant); });
    } else {
        body([&](std::size_t column) { return make(visit.counts[column]); });
    }
}

template <class Rule>
void set_limits(std::size_t width, const Rule rule, double least, double no_limit, const double* __restrict scales,
                const double* __restrict confirmed, double* __restrict usual, Limits& __restrict out) noexcept {
#pragma omp simd
    for (std::size_t i = 0; i < width; ++i) {
        const auto& [times, lift] = rule(i);
        const double lifted = lifted_scale(scales[i], usual[i], lift);
        const double scale = larger(lifted, least);
        const double most_scale = scales[i] > 0 ? larger(times.shift_lift * scales[i], least) : HUGE_VAL;
        const double half_bound = half_gate(times.gate, scale, confirmed[i]);
        const double half_shift = half_shift_limit(times.shift_limit, scale, confirmed[i], most_scale) + no_limit;
        const double half_known = larger(usual[i], scale) / 2;
        const double deviation = smaller(larger(usual[i], 0), lifted * (1 / kTuning.usual_floor));
        out.half_bound[i] = half_bound;
        out.half_shift[i] = half_shift;
        out.half_wild_value[i] = larger(times.wild_value * half_known, half_bound);
        out.half_wild_shift[i] = larger(times.wild_shift * half_known, half_shift);
        out.least_deviation[i] = smaller(times.least_deviation * deviation, kLargest);
        usual[i] = next_usual_scale(usual[i], scales[i], times.count >= 3);
    }
}

}  // namespace

void ColumnLimits::scale(const StripVisit& visit, const Spreads& spreads, double* __restrict scales,
                         PerColumn<double>& units) const noexcept {
    const double* usual = usual_scales_.data() + std::min(visit.first, usual_scales_.size());
    PerColumn<double> partly_known;
    if (visit.first + visit.width > usual_scales_.size()) {
        partly_known.fill(kMissing);
        std::copy(usual, usual_scales_.data() + usual_scales_.size(), partly_known.begin());
        usual = partly_known.data();
    }
    const double cap = safeguard_ ? kTuning.scale_cap : kTuning.loose_cap;
    const double least = least_scale_;
    const std::size_t width = visit.width;
    with_counts(visit, scale_lift, [=, &spreads, &units](const auto lift) {
#pragma omp simd
        for (std::size_t i = 0; i < width; ++i) {
            const double own = scales[i] = own_scale(spreads.inner[i], spreads.outer[i], cap);
            units[i] = larger(lifted_scale(own, usual[i], lift(i)), least);
        }
    });
}

void ColumnLimits::bound(const StripVisit& visit, const Spreads& spreads, const PerColumn<double>& units,
                         PerColumn<double>& half_bounds) const noexcept {
    PerColumn<double> room;
    const PerColumn<double>& confirmed = tied_.confirmed(visit.first, spreads.tied, room);
    const double gate = gate_for(visit.counts[0]);  // a round with missing values is measured again without them
    for (std::size_t i = 0; i < visit.width; ++i) half_bounds[i] = half_gate(gate, units[i], confirmed[i]);
}

const ColumnLimits::Multiples& ColumnLimits::multiples(std::uint32_t count, std::size_t worker) noexcept {
    Multiples& known = work_.known[worker][count % work_.known[worker].size()];
    if (known.round != work_.facts.rounds || known.count != count) known = multiples_for(count, work_.facts);
    return known;
}

ColumnLimits::Multiples ColumnLimits::multiples_for(std::uint32_t count, const RoundFacts& facts) noexcept {
    Multiples known;
    const double n = std::max<std::uint32_t>(count, 1);
    known.round = facts.rounds;
    known.count = count;
    known.gate = gate_for(count);
    known.shift_limit = shift_limit_for(count, facts.columns, facts.within_noise);
    known.shift_lift = n < kTuning.lift_count && facts.tied_columns < kTuning.many_tied
                           ? most_lift(kTuning.shift_lift_count, count)
                           : HUGE_VAL;

    // A scale from few values is often small by chance, and a cut that chance explains earns no warning. Past rounds
    // add what the usual scale knows.
    const double rounds_known = std::min(4.0, 1 + std::log(static_cast<double>(facts.rounds)) / 2);
    const double freedom = std::max(1.0, std::floor(n / 2)) * rounds_known;
    const double low_bias = 1 + 2 / n;
    known.wild_value = low_bias * chance_extreme(n * facts.columns, freedom);
    const double mean_from_median = std::sqrt((std::numbers::pi / 2 - 1) / n);  // its deviation, for normal values
    known.wild_shift = low_bias * mean_from_median * chance_extreme(facts.columns, freedom);
    // The scatter of few values is often small by chance too, so the standard error leans on the usual scale. That is a
    // geometric mean, which reads low when values are few.
    known.least_deviation = count == 3 ? kTuning.deviation_of_three : 0.9 + 1.75 / std::max(4.0, 2 * std::floor(n / 2));
    return known;
}

// Witnesses take rounds to gather. Until then one written step off a tie needs none, unless the column's past shows
// that it moves in finer steps. In a crowd, more must be off the tie than can be liars.
void ColumnLimits::confirm_written_steps(const StripVisit& visit, const Locations& locations,
                                         std::span<const std::uint8_t> trusted,
                                         PerColumn<double>& confirmed) const noexcept {
    for (std::uint32_t tied = locations.tied[visit.first / kStrip]; tied != 0; tied &= tied - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(tied));
        const std::size_t column = visit.first + i;
        const double usual = usual_scales_[column] > 0 ? usual_scales_[column] : 1;
        const double most = std::min({1.0, tied_.usual_step(column), kTuning.written_step * usual});
        if (most <= confirmed[i]) continue;
        WrittenStep step;
        std::size_t off_tie = 0;
        const auto read = [&](auto strip) {
            for (std::size_t row = 0; row < strip.rows; ++row) {
                const double value = strip.row(row)[i];
                if (trusted[row] == 0 || std::isnan(value)) continue;
                step.add(value);
                off_tie += value != locations.centres[column] ? 1 : 0;
            }
        };
        std::visit(read, visit.strip);
        if (visit.counts[i] >= kTuning.crowd && off_tie <= share_of(epsilon_, visit.counts[i])) continue;
        confirmed[i] = std::max(confirmed[i], std::min(step.size(), most));
    }
}

void ColumnLimits::limit(const StripVisit& visit, const Locations& locations, std::span<const std::uint8_t> trusted,
                         Limits& out) noexcept {
    const std::uint32_t tied = locations.tied[visit.first / kStrip];
    if (tied != 0) tied_.update(visit, locations, trusted);
    PerColumn<double> room;
    const PerColumn<double>& witnessed = tied_.confirmed(visit.first, tied, room);
    const bool few_tied = tied != 0 && work_.facts.tied_columns < kTuning.many_tied;
    if (few_tied) confirm_written_steps(visit, locations, trusted, room = witnessed);
    const PerColumn<double>& confirmed = few_tied ? room : witnessed;
    const double no_limit = safeguard_ ? 0 : HUGE_VAL;
    const auto rule_for = [&](std::uint32_t count) {
        return std::pair(multiples(count, visit.worker), scale_lift(count));
    };
    with_counts(visit, rule_for, [&](const auto& rule) {
        set_limits(visit.width, rule, least_scale_, no_limit, &locations.scales[visit.first], confirmed.data(),
                   &usual_scales_[visit.first], out);
    });
    for (std::uint32_t split = locations.split[visit.first / kStrip]; split != 0; split &= split - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(split));
        const double edge = locations.edges[visit.first + i];
        // In a tied column the usual scale is too small to say that a gap is no chance.
        if ((tied >> i & 1U) == 0) out.half_shift[i] = std::min(out.half_shift[i], std::max(edge, least_scale_) / 2);
        // A gap that chance made leaves too small a scale, and what that cuts earns no warning.
        if (edge == HUGE_VAL) out.half_wild_value[i] = out.half_wild_shift[i] = HUGE_VAL;
    }
}

void ColumnLimits::reserve(const Round& round, const Reporters& reporters, const Locations& locations,
                           std::size_t workers) {
    usual_scales_.reserve(round.dim());
    make_workspaces(work_.known, workers);
    tied_.reserve(round, reporters, locations, workers);
}

void ColumnLimits::begin(const Round& round, const Reporters& reporters, const SourceValues& trust,
                         const RoundFacts& facts) noexcept {
    work_.facts = facts;
    if (usual_scales_.size() < round.dim()) usual_scales_.resize(round.dim(), kMissing);
    const bool few_tied = facts.tied_columns < kTuning.many_tied;
    const std::size_t liars = std::max(share_of(epsilon_, facts.sources),
                                       few_tied && safeguard_ ? static_cast<std::size_t>(kTuning.small_minority) : 0);
    tied_.begin(reporters, trust, facts.rounds, {std::min(liars, (facts.sources - 1) / 2), few_tied});
}

void ColumnLimits::save(Writer& writer) const {
    writer.array(usual_scales_);
    tied_.save(writer);
}

void ColumnLimits::load(Reader& reader, std::size_t known_sources, std::uint64_t rounds) {
    usual_scales_ = reader.array<double>(ORME_MAX_DIM);
    Reader::require(std::ranges::none_of(usual_scales_, [](double scale) { return scale < 0 || scale > kLargest; }),
                    "a usual scale is out of range");
    tied_.load(reader, known_sources, rounds);
}

}  // namespace orme
