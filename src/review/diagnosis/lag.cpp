#include "review/diagnosis/lag.hpp"

#include "base/circle.hpp"

namespace orme::review {
namespace {

constexpr std::ptrdiff_t kLongestLag = 32;
constexpr std::size_t kFewestReadings = 12;
// The search for a whole number of rounds looks at no more readings than this.
constexpr std::size_t kMostSearched = 1024;
// In standard errors.
constexpr double kPlain = 3.5;
// A whole number of rounds is taken only if it leaves at most this share of the gaps' variance.
constexpr double kMostLeft = 0.5;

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
double Lags::fraction_beyond(Places places, std::ptrdiff_t shift) const {
    struct Point {
        double gap;
        double change;
        double instrument;
    };
    std::vector<Point> points;
    points.reserve(places.size());
    Point sum{0, 0, 0};
    for (const Readings::Place place : places) {
        const double before = level_before(place.round, shift + 1);
        const Point point{gap_at(place, shift), level_before(place.round, shift) - before,
                          level_before(place.round, shift - 1) - before};
        if (std::isnan(point.gap + point.change + point.instrument)) continue;
        points.push_back(point);
        sum = {sum.gap + point.gap, sum.change + point.change, sum.instrument + point.instrument};
    }
    if (points.size() < kFewestReadings) return 0;
    const auto count = static_cast<double>(points.size());
    double with_gap = 0;
    double with_change = 0;
    for (Point& point : points) {
        point = {point.gap - sum.gap / count, point.change - sum.change / count,
                 point.instrument - sum.instrument / count};
        with_gap += point.instrument * point.gap;
        with_change += point.instrument * point.change;
    }
    if (!(with_change > 0)) return 0;
    const double lag = -with_gap / with_change;
    double variance = 0;  // White's, as the noise may follow the level
    for (const Point& point : points)
        variance += square(point.instrument * (point.gap + lag * point.change) / with_change);
    return square(lag) > square(kPlain) * variance * count / (count - kFewestReadings / 2.0) ? lag : 0;
}

// The variance of the gaps from the level so many rounds before.
double Lags::misfit(Places places, std::ptrdiff_t shift) const {
    const std::size_t stride = 1 + places.size() / kMostSearched;
    double count = 0;
    double first = 0;
    double sum = 0;
    double squares = 0;
    for (std::size_t i = 0; i < places.size(); i += stride) {
        const double gap = gap_at(places[i], shift);
        if (std::isnan(gap)) continue;
        if (++count == 1) first = gap;
        sum += gap - first;
        squares += square(gap - first);
    }
    const bool enough =
        count >= kFewestReadings && 2 * count * static_cast<double>(stride) >= static_cast<double>(places.size());
    return enough ? std::max(squares - sum * sum / count, 0.0) / count : kInfinity;
}

Lag Lags::of(std::size_t source) const {
    const Places places = readings_.places_of(source);
    const double fraction = fraction_beyond(places, 0);
    const bool suspect = readings_.fit().sources()[source].traits.worst() > 1;
    if (places.size() < kFewestReadings || (fraction == 0 && !suspect)) return {};

    const double plain = misfit(places, 0);
    std::ptrdiff_t best = 0;
    double least = kMostLeft * plain;
    for (std::ptrdiff_t size = 1; size <= kLongestLag && std::isfinite(plain); ++size) {
        for (const std::ptrdiff_t shift : {size, -size}) {
            // A level that repeats fits again a period later, so a longer lag must be plainly better.
            const double left = misfit(places, shift);
            if (left >= (best == 0 || std::abs(shift - best) == 1 ? 1 : kMostLeft) * least) continue;
            least = left;
            best = shift;
        }
    }
    if (best == 0) return {std::clamp(fraction, -1.0, 1.0), 0};
    return {static_cast<double>(best) + std::clamp(fraction_beyond(places, best), -0.5, 0.5), 1 - least / plain};
}

}  // namespace orme::review
