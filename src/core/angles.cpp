#include "core/angles.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "base/error.hpp"
#include "base/select.hpp"

namespace orme {
namespace {

// Whole turns cost an angle its last bits, which must not make north 359.99999999999994.
constexpr double kDigitsKept = 12;

// The mean direction lies within a quarter turn of a majority that agrees, so a cut opposite it cannot part them. Their
// median then centres the cut. It is given in the range in which most of the angles are written.
double circular_middle(std::span<double> angles, double turn) noexcept {
    const double radians = 2 * std::numbers::pi / turn;
    double east = 0;
    double north = 0;
    for (const double angle : angles) {
        east += std::sin(angle * radians);
        north += std::cos(angle * radians);
    }
    const std::size_t low = (angles.size() - 1) / 2;
    const double mean = turned_near(std::atan2(east, north) / radians, select_value(angles, low), turn);
    for (double& angle : angles) angle = turned_near(angle, mean, turn);
    const Neighbours middle = select_neighbours(angles, low, angles.size() / 2);
    return (middle.low + middle.high) / 2;
}

}  // namespace

bool unwrap_angles(std::span<double> angles, double turn, std::vector<double>& scratch) {
    bool saw_invalid = false;
    scratch.clear();
    scratch.reserve(angles.size());
    for (double& value : angles) {
        if (is_angle(value, turn)) {
            scratch.push_back(value);
        } else {
            saw_invalid = saw_invalid || !std::isnan(value);
            value = kMissing;
        }
    }
    if (scratch.empty()) return saw_invalid;
    const double middle = circular_middle(scratch, turn);
    for (double& angle : angles) angle = turned_near(angle, middle, turn);
    return saw_invalid;
}

double wrap_angle(double angle, const Settings& settings) noexcept {
    const double turn = settings.turn;
    const double least = settings.signed_angles ? -turn / 2 : 0;
    const double steps = std::pow(10.0, kDigitsKept - std::floor(std::log10(turn)));
    const double wrapped = std::round(turned_near(angle, least + turn / 2, turn) * steps) / steps;
    if (wrapped <= least || wrapped >= least + turn) return settings.signed_angles ? turn / 2 : 0;
    return wrapped == 0 ? 0 : wrapped;  // never -0
}

void require_angles_within(std::size_t dim, const Settings& settings) {
    if (settings.angles.empty() || settings.angles.back() < dim) return;
    fail(ORME_ERROR_SHAPE, "the option angles names coordinate ", settings.angles.back(),
         ", but coordinates count from 0 and a report has only ", dim);
}

Round UnwrappedRound::make(const Round& round, const Settings& settings) {
    const std::size_t rows = round.rows();
    const std::size_t dim = round.dim();
    require_angles_within(dim, settings);

    // The minimum and the maximum apply to the values as they were sent.
    bool saw_invalid = false;
    values_.resize(rows * dim);
    for (std::size_t at = 0; at < values_.size(); ++at) {
        const double value = round.at(at / dim, at % dim);
        saw_invalid = saw_invalid || round.invalid(value);
        values_[at] = round.usable(value) ? value : kMissing;
    }
    column_.resize(rows);
    for (const std::size_t coordinate : settings.angles) {
        for (std::size_t row = 0; row < rows; ++row) column_[row] = values_[row * dim + coordinate];
        saw_invalid = unwrap_angles(column_, settings.turn, scratch_) || saw_invalid;
        for (std::size_t row = 0; row < rows; ++row) values_[row * dim + coordinate] = column_[row];
    }
    warnings_ = saw_invalid ? ORME_WARN_INVALID_VALUE : 0;

    picks_.clear();
    sources_.clear();
    weights_.clear();
    for (std::uint32_t row = 0; row < rows; ++row) {
        const auto report = std::span(values_).subspan(row * dim, dim);
        if (std::ranges::all_of(report, [](double value) { return std::isnan(value); })) continue;
        picks_.push_back(row);
        sources_.push_back(round.sources[row]);
        if (!round.weights.empty()) weights_.push_back(round.weights[row]);
    }
    if (picks_.empty()) fail(ORME_ERROR_NO_DATA, "the round has no usable value: each angle is over a turn from 0");

    Round unwrapped = round;
    unwrapped.reports = {values_.data(), nullptr, ORME_F64, rows, dim, static_cast<std::ptrdiff_t>(dim)};
    unwrapped.picks = picks_;
    unwrapped.sources = sources_;
    unwrapped.weights = weights_;
    unwrapped.minimum = std::numeric_limits<double>::lowest();
    unwrapped.maximum = std::numeric_limits<double>::max();
    return unwrapped;
}

}  // namespace orme
