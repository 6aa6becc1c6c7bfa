#include "spectral/passes/column_limits.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "core/weights.hpp"
#include "spectral/passes/written_step.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

constexpr double kLargest = std::numeric_limits<double>::max();

// The functions of one column have no branch, so that the compiler can vectorise their loops. `scale` and `usual` may
// be NaN, and then the second argument of these two is the result.
double larger(double a, double b) noexcept { return a > b ? a : b; }
double smaller(double a, double b) noexcept { return a < b ? a : b; }

// A step of kTuning.usual_rate in logarithms, by Pade's approximation of the power. One wild round moves it little.
double next_usual(double usual, double scale, bool enough) noexcept {
    const double ratio = smaller(larger(scale / usual, 1 / std::numbers::e), std::numbers::e);
    const double power = (1 - kTuning.usual_rate + (1 + kTuning.usual_rate) * ratio) /
                         (1 + kTuning.usual_rate + (1 - kTuning.usual_rate) * ratio);
    const double moved = usual > 0 ? smaller(usual * power, kLargest) : scale;
    const double kept = scale == 0 ? kTuning.usual_fade * usual : usual;
    return enough && scale > 0 ? moved : kept;
}

double lift_below(double small_count, std::uint32_t count) noexcept {
    const double ratio = small_count / static_cast<double>(static_cast<std::int32_t>(count));
    return larger(ratio * ratio, 2);
}

double most_lift(std::uint32_t count) noexcept { return lift_below(kTuning.lift_count, count); }

// Lifts a scale that is small by chance toward the usual one, but follows a change of unit.
double steadied(double scale, double usual, double lift) noexcept {
    const double most = scale > 0 ? lift * scale : kLargest;
    return larger(smaller(larger(kTuning.usual_floor * usual, 0), most), larger(scale, 0));
}

double gate_for(std::uint32_t count) noexcept {
    const double n = std::max<std::uint32_t>(count, 1);
    return std::clamp(kTuning.gate * std::sqrt(n), kTuning.least_gate,
                      std::max(kTuning.history_clip, kTuning.gate_growth * std::log(n)));
}

// About the largest of this many draws from Student's t, in all but kTuning.false_alarms of the rounds.
double chance_extreme(double draws, double freedom) noexcept {
    return std::sqrt(freedom * std::expm1(2 * std::log(draws / kTuning.false_alarms) / freedom));
}

// Calls `body` with a function that gives what `make` makes of a column's count. With no gaps that is a constant.
template <class Make, class Body>
void with_counts(const StripVisit& visit, const Make& make, const Body& body) noexcept {
    if (visit.complete) {
        body([made = make(visit.counts[0])](std::size_t) { return made; });
    } else {
        body([&](std::size_t column) { return make(visit.counts[column]); });
    }
}

}  // namespace

void ColumnLimits::scale(const StripVisit& visit, const Spreads& spreads, double* __restrict scales,
                         PerColumn<double>& units) const noexcept {
    PerColumn<double> room;
    const PerColumn<double>& confirmed = tied_.confirmed(visit.first, spreads.tied, room);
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
    with_counts(visit, most_lift, [&](const auto& lift) {
        for (std::size_t i = 0; i < width; ++i) {
            const double most = larger(cap * spreads.inner[i], kTuning.confirmed_scale * confirmed[i]);
            const double scale = scales[i] = smaller(most, spreads.outer[i]);
            units[i] = larger(steadied(scale, usual[i], lift(i)), least);
        }
    });
}

void ColumnLimits::bound(const StripVisit& visit, const Spreads& spreads, const PerColumn<double>& units,
                         PerColumn<double>& half_bounds) const noexcept {
    PerColumn<double> room;
    const PerColumn<double>& confirmed = tied_.confirmed(visit.first, spreads.tied, room);
    const double half_gate = gate_for(visit.counts[0]) / 2;  // a round with gaps is measured again without them
    for (std::size_t i = 0; i < visit.width; ++i)
        half_bounds[i] = larger(half_gate * units[i], kTuning.confirmed_gate / 2 * confirmed[i]);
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
    const bool skew =
        count >= kTuning.crowd && facts.within_noise && static_cast<double>(facts.rounds) >= kTuning.settled_rounds;
    known.shift_limit = kTuning.shift_limit * (1 + std::log(facts.columns) / 2) * (skew ? kTuning.skew_room : 1);
    known.shift_lift = n < kTuning.lift_count && facts.tied_columns < kTuning.many_tied
                           ? lift_below(kTuning.shift_lift_count, count)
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
// that it moves in finer steps.
void ColumnLimits::confirm_written_steps(const StripVisit& visit, std::uint32_t tied,
                                         std::span<const std::uint8_t> trusted,
                                         PerColumn<double>& confirmed) const noexcept {
    for (; tied != 0; tied &= tied - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(tied));
        const std::size_t column = visit.first + i;
        const double usual = usual_scales_[column] > 0 ? usual_scales_[column] : 1;
        const double most = std::min({1.0, tied_.usual_step(column), kTuning.written_step * usual});
        if (most <= confirmed[i]) continue;
        WrittenStep step;
        std::visit(
            [&](auto strip) {
                for (std::size_t row = 0; row < strip.rows; ++row) {
                    if (trusted[row] != 0 && !std::isnan(strip.row(row)[i])) step.add(strip.row(row)[i]);
                }
            },
            visit.strip);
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
    if (few_tied) confirm_written_steps(visit, tied, trusted, room = witnessed);
    const PerColumn<double>& confirmed = few_tied ? room : witnessed;
    const double* scales = &locations.scales[visit.first];
    double* usual = &usual_scales_[visit.first];
    const double least = least_scale_;
    const double no_limit = safeguard_ ? 0 : HUGE_VAL;
    const std::size_t width = visit.width;
    const auto rule_for = [&](std::uint32_t count) {
        return std::pair(multiples(count, visit.worker), most_lift(count));
    };
    with_counts(visit, rule_for, [&](const auto& rule) {
        for (std::size_t i = 0; i < width; ++i) {
            const auto [times, lift] = rule(i);
            const double steady = steadied(scales[i], usual[i], lift);
            const double half = larger(steady, least) / 2;
            const double half_confirmed = confirmed[i] / 2;
            const double half_known = larger(usual[i] / 2, half);
            out.half_bound[i] = larger(times.gate * half, kTuning.confirmed_gate * half_confirmed);
            const double half_most = scales[i] > 0 ? larger(times.shift_lift * scales[i], least) / 2 : HUGE_VAL;
            out.half_shift[i] = times.shift_limit * smaller(larger(half, half_confirmed), half_most) + no_limit;
            out.half_wild_value[i] = larger(times.wild_value * half_known, out.half_bound[i]);
            out.half_wild_shift[i] = larger(times.wild_shift * half_known, out.half_shift[i]);
            out.least_deviation[i] = smaller(
                times.least_deviation * smaller(larger(usual[i], 0), steady * (1 / kTuning.usual_floor)), kLargest);
            usual[i] = next_usual(usual[i], scales[i], times.count >= 3);
        }
    });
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
