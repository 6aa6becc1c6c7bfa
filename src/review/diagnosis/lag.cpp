#include "review/diagnosis/lag.hpp"

#include "base/circle.hpp"
#include "review/diagnosis/fits.hpp"

namespace orme::review {
namespace {

constexpr std::ptrdiff_t kLongestLag = 32;
constexpr std::size_t kFewestForLag = 12;
// The search for a whole number of rounds looks at no more readings than this.
constexpr std::size_t kMostSearched = 512;
// And the regression for a fraction of a round at no more than this.
constexpr std::size_t kMostRegressed = 8192;
// In standard errors.
constexpr double kPlain = 3.5;
// A whole number of rounds is taken only if it leaves at most this share of the gaps' variance.
constexpr double kMostLeft = 0.5;
// And only on this much evidence, as twice a log-likelihood ratio, since many lags are tried on many sources.
constexpr double kLagEvidence = 30;
// A smaller fraction of a round is not worth a search.
constexpr double kLeastSearched = 0.5;

}  // namespace

Lags::Lags(const Readings& readings) : readings_(readings), levels_(readings.fit().panel().rounds(), kUnknown) {
    const Fit& fit = readings.fit();
    const double turn = fit.panel().turn / fit.panel().unit;
    double last = 0;
    for (std::size_t round = 0; round < levels_.size(); ++round) {
        if (fit.panel().count(round) == 0) continue;
        last = levels_[round] = turn > 0 ? turned_near(fit.level(round), last, turn) : fit.level(round);
    }
}

// NaN unless the round so much earlier has a level.
double Lags::level_before(std::size_t round, std::ptrdiff_t shift) const noexcept {
    const std::size_t earlier = round - static_cast<std::size_t>(shift);
    if (earlier >= levels_.size()) return kUnknown;
    return readings_.time(round) - readings_.time(earlier) == static_cast<double>(shift) ? levels_[earlier] : kUnknown;
}

// The report less the level `shift` rounds before it.
double Lags::gap_at(Readings::Place place, std::ptrdiff_t shift) const noexcept {
    const Fit& fit = readings_.fit();
    if (std::isinf(fit.doubt(place.report))) return kUnknown;
    const double value = fit.panel().values[place.report];
    if (shift == 0) return value - fit.others(place.report);
    return value - fit.level(place.round) + levels_[place.round] - level_before(place.round, shift);
}

// A small lag makes a gap of minus that lag times the level's last change. The others' noise is in both, so the
// regression uses the change from the round before to the round after as an instrument.
Lag Lags::fraction_beyond(Places places, std::ptrdiff_t shift) const {
    struct Point {
        double gap;
        double change;
        double instrument;
    };
    std::vector<Point> points;
    const std::size_t stride = 1 + places.size() / kMostRegressed;
    points.reserve(places.size() / stride + 1);
    Point sum{0, 0, 0};
    for (std::size_t i = 0; i < places.size(); i += stride) {
        const Readings::Place place = places[i];
        const double before = level_before(place.round, shift + 1);
        const Point point{gap_at(place, shift), level_before(place.round, shift) - before,
                          level_before(place.round, shift - 1) - before};
        if (std::isnan(point.gap + point.change + point.instrument)) continue;
        points.push_back(point);
        sum = {sum.gap + point.gap, sum.change + point.change, sum.instrument + point.instrument};
    }
    if (points.size() < kFewestForLag) return {};
    const auto count = static_cast<double>(points.size());
    double with_gap = 0;
    double with_change = 0;
    for (Point& point : points) {
        point = {point.gap - sum.gap / count, point.change - sum.change / count,
                 point.instrument - sum.instrument / count};
        with_gap += point.instrument * point.gap;
        with_change += point.instrument * point.change;
    }
    if (!(with_change > 0)) return {};
    const double lag = -with_gap / with_change;
    double variance = 0;  // White's, as the noise may follow the level
    double before = 0;
    double after = 0;
    for (const Point& point : points) {
        const double left = point.gap + lag * point.change;
        variance += square(point.instrument * left / with_change);
        before += square(point.gap);
        after += square(left);
    }
    const bool plain = square(lag) > square(kPlain) * variance * count / (count - kFewestForLag / 2.0);
    return plain ? Lag{lag, 1 - after / before} : Lag{};
}

// The variance of the gaps from the level so many rounds before, as a share of what is left without a lag: that of the
// plain gaps, or of the values if they ignore the level. It is 1 if the readings are too few to show a difference.
double Lags::share_left(Places places, std::ptrdiff_t shift) const {
    const std::size_t stride = 1 + places.size() / kMostSearched;
    Moments lagged;
    Moments plain;
    Moments values;
    for (std::size_t i = 0; i < places.size(); i += stride) {
        const double gap = gap_at(places[i], shift);
        if (std::isnan(gap)) continue;
        lagged.add(gap);
        plain.add(gap_at(places[i], 0));
        values.add(gap + level_before(places[i].round, shift));
    }
    const double share = lagged.squares / std::min(plain.squares, values.squares);
    const bool most = 3 * lagged.count * static_cast<double>(stride) >= 2 * static_cast<double>(places.size());
    return most && lagged.count >= kFewestForLag && -lagged.count * std::log(share) > kLagEvidence ? share : 1;
}

// The least share of the gaps' variance that a step, a ramp or a gain leaves. On a level that only rises for a while,
// each of them looks like a lag.
double Lags::share_left_by_rivals(std::size_t source) const {
    const std::vector<Reading> series = readings_.of(source);
    const double least = std::min(
        {fit_step(series).residual, fit_ramp(series).residual, fit_gain(series, readings_.baseline().spread).residual});
    return least / fit_constant(series).residual;
}

Lag Lags::of(std::size_t source) const {
    const Places places = readings_.places_of(source);
    if (places.size() < kFewestForLag) return {};
    Lag lag = fraction_beyond(places, 0);
    const bool suspect = readings_.fit().sources()[source].traits.worst() > 1;
    std::ptrdiff_t best = 0;
    double least = kMostLeft;
    for (std::ptrdiff_t size = 1; size <= kLongestLag && (suspect || std::abs(lag.rounds) > kLeastSearched); ++size) {
        for (const std::ptrdiff_t shift : {size, -size}) {
            // A level that repeats fits again a period later, so a longer lag must be plainly better.
            const double left = share_left(places, shift);
            if (left >= (best == 0 || std::abs(shift - best) == 1 ? 1 : kMostLeft) * least) continue;
            least = left;
            best = shift;
        }
    }
    if (best != 0) {
        const Lag rest = fraction_beyond(places, best);
        lag = {static_cast<double>(best) + std::clamp(rest.rounds, -1.0, 1.0), 1 - least * (1 - rest.explained)};
    }
    if (lag.rounds == 0) return {};
    const double margin = std::exp(-kSignificant / static_cast<double>(places.size()));
    return 1 - lag.explained < margin * share_left_by_rivals(source) ? lag : Lag{};
}

}  // namespace orme::review
