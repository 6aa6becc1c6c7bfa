#include "spectral/passes/column_limits.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/weights.hpp"

namespace orme {
namespace {

// These were set by measurement.

// The scale.
constexpr double kScaleCap = 1.25;     // in narrow scales, which stand until half the values are bad
constexpr double kLooseCap = 4;        // in its place, without the safeguard
constexpr double kVouchedScale = 2.5;  // a tied column's cap, in vouched distances
constexpr double kFollow = 0.15;       // how far the usual scale moves toward a round's, in logarithms
constexpr double kFade = 0.9;          // of the usual scale, in a round with no spread
constexpr double kFloor = 0.8;         // of the usual scale
constexpr double kSmallCount = 20;  // the usual scale may raise a round's (kSmallCount / n)^2 times, and always twice

// A value counts in full up to the gate, and not at all past twice that.
constexpr double kGate = 1.45;  // times sqrt(n), in scales
constexpr double kLeastGate = 2.5;
constexpr double kGateGrowth = 1.5;  // its top is kRememberedClip, or this times log n: large crowds reach further
constexpr double kVouchedGate = 2;   // a tied column's least gate, in vouched distances

// The leash is the estimate's greatest distance from the centre.
constexpr double kLeash = 0.6;  // in scales, at one coordinate a round
// The past may have been spoilt by rounds with a bad majority. So in a small round with a spread of its own, the past
// may lengthen the leash only (kLeashCount / n)^2 times, and always twice.
constexpr double kLeashCount = 9;
// With so many sources and rounds, and no wide direction, a lean is the skew of honest data.
constexpr std::uint32_t kCrowd = 50;
constexpr std::uint64_t kSettledRounds = 8;
constexpr double kSkewRoom = 3;  // leashes allowed then

// With fewer tied columns than this, trust is slow to tell broken sources from rare events. So a witness must be back
// at the tie, and under the safeguard no minority of up to kSmallMinority sources can vouch.
constexpr double kManyTied = 32;
constexpr std::size_t kSmallMinority = 8;

constexpr double kFalseAlarms = 0.005;      // the share of clean normal rounds that may raise each kind of VALUES_CUT
constexpr double kDeviationOfThree = 2.15;  // in usual scales
constexpr double kLargest = std::numeric_limits<double>::max();

// The functions of one column have no branch, so that the compiler can vectorise their loops. `scale` and `usual` may
// be NaN, and then the second argument of these two is the result.
double larger(double a, double b) noexcept { return a > b ? a : b; }
double smaller(double a, double b) noexcept { return a < b ? a : b; }

// A step of kFollow in logarithms, by Pade's approximation of the power. One wild round moves it little.
double next_usual(double usual, double scale, bool enough) noexcept {
    const double ratio = smaller(larger(scale / usual, 1 / std::numbers::e), std::numbers::e);
    const double power = (1 - kFollow + (1 + kFollow) * ratio) / (1 + kFollow + (1 - kFollow) * ratio);
    const double moved = usual > 0 ? smaller(usual * power, kLargest) : scale;
    const double kept = scale == 0 ? kFade * usual : usual;
    return enough && scale > 0 ? moved : kept;
}

double lift_below(double small_count, std::uint32_t count) noexcept {
    const double ratio = small_count / static_cast<double>(static_cast<std::int32_t>(count));
    return larger(ratio * ratio, 2);
}

double most_lift(std::uint32_t count) noexcept { return lift_below(kSmallCount, count); }

// Lifts a scale that is small by chance toward the usual one, but follows a change of unit.
double steadied(double scale, double usual, double lift) noexcept {
    const double most = scale > 0 ? lift * scale : kLargest;
    return larger(smaller(larger(kFloor * usual, 0), most), larger(scale, 0));
}

double gate_for(std::uint32_t count) noexcept {
    const double n = std::max<std::uint32_t>(count, 1);
    return std::clamp(kGate * std::sqrt(n), kLeastGate, std::max(kRememberedClip, kGateGrowth * std::log(n)));
}

// About the largest of this many draws from Student's t, in all but kFalseAlarms of the rounds.
double chance_extreme(double draws, double freedom) noexcept {
    return std::sqrt(freedom * std::expm1(2 * std::log(draws / kFalseAlarms) / freedom));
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
    const PerColumn<double>& vouched = tied_.vouched(visit.first, spreads.tied, room);
    const double* usual = usual_scales_.data() + std::min(visit.first, usual_scales_.size());
    PerColumn<double> partly_known;
    if (visit.first + visit.width > usual_scales_.size()) {
        partly_known.fill(kMissing);
        std::copy(usual, usual_scales_.data() + usual_scales_.size(), partly_known.begin());
        usual = partly_known.data();
    }
    const double cap = safeguard_ ? kScaleCap : kLooseCap;
    const double least = least_scale_;
    const std::size_t width = visit.width;
    with_counts(visit, most_lift, [&](const auto& lift) {
        for (std::size_t i = 0; i < width; ++i) {
            const double most = larger(cap * spreads.narrow[i], kVouchedScale * vouched[i]);
            const double scale = scales[i] = smaller(most, spreads.wide[i]);
            units[i] = larger(steadied(scale, usual[i], lift(i)), least);
        }
    });
}

void ColumnLimits::bound(const StripVisit& visit, const Spreads& spreads, const PerColumn<double>& units,
                         PerColumn<double>& half_bounds) const noexcept {
    PerColumn<double> room;
    const PerColumn<double>& vouched = tied_.vouched(visit.first, spreads.tied, room);
    const double half_gate = gate_for(visit.counts[0]) / 2;  // a round with gaps is measured again without them
    for (std::size_t i = 0; i < visit.width; ++i)
        half_bounds[i] = larger(half_gate * units[i], kVouchedGate / 2 * vouched[i]);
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
    const bool skew = count >= kCrowd && facts.calm && facts.rounds >= kSettledRounds;
    known.leash = kLeash * (1 + std::log(facts.columns) / 2) * (skew ? kSkewRoom : 1);
    known.leash_lift = n < kSmallCount && facts.tied_columns < kManyTied ? lift_below(kLeashCount, count) : HUGE_VAL;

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
    known.least_deviation = count == 3 ? kDeviationOfThree : 0.9 + 1.75 / std::max(4.0, 2 * std::floor(n / 2));
    return known;
}

void ColumnLimits::limit(const StripVisit& visit, const Locations& locations, std::span<const std::uint8_t> trusted,
                         Limits& out) noexcept {
    const std::uint32_t tied = locations.tied[visit.first / kStrip];
    if (tied != 0) tied_.update(visit, locations, trusted);
    PerColumn<double> room;
    const PerColumn<double>& vouched = tied_.vouched(visit.first, tied, room);
    const double* scales = &locations.scales[visit.first];
    double* usual = &usual_scales_[visit.first];
    const double least = least_scale_;
    const double no_leash = safeguard_ ? 0 : HUGE_VAL;
    const std::size_t width = visit.width;
    const auto rule_for = [&](std::uint32_t count) {
        return std::pair(multiples(count, visit.worker), most_lift(count));
    };
    with_counts(visit, rule_for, [&](const auto& rule) {
        for (std::size_t i = 0; i < width; ++i) {
            const auto [times, lift] = rule(i);
            const double steady = steadied(scales[i], usual[i], lift);
            const double half = larger(steady, least) / 2;
            const double half_vouched = vouched[i] / 2;
            const double half_known = larger(usual[i] / 2, half);
            out.half_bound[i] = larger(times.gate * half, kVouchedGate * half_vouched);
            const double half_most = scales[i] > 0 ? larger(times.leash_lift * scales[i], least) / 2 : HUGE_VAL;
            out.half_shift[i] = times.leash * smaller(larger(half, half_vouched), half_most) + no_leash;
            out.half_wild_value[i] = larger(times.wild_value * half_known, out.half_bound[i]);
            out.half_wild_shift[i] = larger(times.wild_shift * half_known, out.half_shift[i]);
            out.least_deviation[i] =
                smaller(times.least_deviation * smaller(larger(usual[i], 0), steady * (1 / kFloor)), kLargest);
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
    const bool few_tied = facts.tied_columns < kManyTied;
    const std::size_t liars = std::max(share_of(epsilon_, facts.sources), few_tied && safeguard_ ? kSmallMinority : 0);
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
