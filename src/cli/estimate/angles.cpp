#include "estimate/angles.hpp"

#include <numbers>

#include "read/reports/report.hpp"

namespace orme::cli {

Angles::Angles(const std::vector<bool>& is_angle) {
    for (std::size_t column = 0; column < is_angle.size(); ++column) {
        if (is_angle[column]) columns_.push_back(column);
    }
    turns_.resize(columns_.size());
}

// The mean direction lies within 90 degrees of a majority that agrees, so a cut opposite it cannot part them. Their
// median then centres the cut.
double Angles::middle_of(std::size_t column) {
    constexpr double radians = std::numbers::pi / 180;
    scratch_.clear();
    for (std::size_t at = column; at < round_.values.size(); at += round_.dim) {
        double& value = round_.values[at];
        if (is_angle(value)) {
            scratch_.push_back(value);
        } else if (!std::isnan(value)) {
            impossible_.add([&] { return concat(value, " in the round ", quote(round_.label)); });
            value = std::numeric_limits<double>::quiet_NaN();
        }
    }
    if (scratch_.empty()) return 180;
    std::ranges::sort(scratch_);  // so that the order of the rows changes no bit
    double east = 0;
    double north = 0;
    for (const double value : scratch_) {
        east += std::sin(value * radians);
        north += std::cos(value * radians);
    }
    const double mean = std::atan2(east, north) / radians;
    for (double& value : scratch_) value = turned_near(value, mean);
    std::ranges::sort(scratch_);
    return (scratch_[(scratch_.size() - 1) / 2] + scratch_[scratch_.size() / 2]) / 2;
}

const Round& Angles::turned(const Round& round) {
    if (columns_.empty()) return round;
    round_ = round;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        turns_[i] = std::round(180 - middle_of(columns_[i]));
        for (std::size_t at = columns_[i]; at < round_.values.size(); at += round_.dim) {
            round_.values[at] = turned_near(round_.values[at] + turns_[i], 180);
        }
    }
    return round_;
}

const Round& Angles::turn_back(const Round& pushed, std::span<double> estimate) {
    if (columns_.empty()) return pushed;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        // Turning loses the last bits, which must not make north 359.99999999999994.
        constexpr double grain = 1e10;
        double& direction = estimate[columns_[i]];
        direction = std::round(turned_near(direction - turns_[i], 180) * grain) / grain;
        if (direction <= 0 || direction >= 360) direction = 0;
        for (std::size_t at = columns_[i]; at < round_.values.size(); at += round_.dim) {
            round_.values[at] = turned_near(round_.values[at] - turns_[i], direction);
        }
    }
    return round_;
}

std::string Angles::warning() const {
    if (impossible_.count == 0) return "";
    return concat("left out ", counted(impossible_.count, "angle"), " past 360 degrees, first ", impossible_.first);
}

}  // namespace orme::cli
