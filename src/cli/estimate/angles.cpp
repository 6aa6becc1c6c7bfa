#include "estimate/angles.hpp"

#include <cstdlib>

#include "base/circle.hpp"
#include "base/text.hpp"
#include "common/failure.hpp"

namespace orme::cli {

Angles::Angles(std::vector<ValueColumn> columns, const ReadOptions& options, const Estimator& model)
    : columns_(std::move(columns)), options_(options), shifts_(columns_.size()) {
    Settings wanted;
    add_angle_settings(columns_, wanted);
    const std::string saved = model.option("angles");
    if (!saved.empty()) {
        std::string names;
        bool differs = !wanted.empty() && std::strtod(model.option("turn").c_str(), nullptr) != options.turn();
        for (const ValueColumn& column : columns_) {
            const bool was_angle = std::ranges::count(split(saved, ','), concat(column.place)) > 0;
            if (was_angle) names += concat(names.empty() ? "" : ",", column.name);
            differs = differs || was_angle != (column.turn > 0);
        }
        if (differs) {
            refuse("the state was made with ", model.option("turn") == "360" ? "--angles " : "--radians ",
                   shell_word(names), "; give just that, or start a new state file");
        }
    } else if (!wanted.empty()) {
        wanted["window"] = "1";
        middle_finder_ = Estimator::create(wanted);
    }
    std::erase_if(columns_, [](const ValueColumn& column) { return column.turn == 0; });
}

const Round& Angles::prepared(const Round& round) {
    if (columns_.empty()) return round;
    round_ = round;
    for (const ValueColumn& column : columns_) {
        for (std::size_t at = column.place; at < round_.values.size(); at += round_.dim) {
            double& value = round_.values[at];
            if (std::isnan(value) || orme::is_angle(value, column.turn)) continue;
            impossible_.add([&] { return concat(value, " in the round ", quote(round_.label)); });
            value = std::numeric_limits<double>::quiet_NaN();
        }
    }
    if (!middle_finder_ || round_.names.empty() || !middle_finder_->push(round_)) return round_;
    middle_finder_->estimate(shifts_);
    for (const ValueColumn& column : columns_) {
        double& shift = shifts_[column.place];
        shift = std::round(column.turn / 2 - shift);
        for (std::size_t at = column.place; at < round_.values.size(); at += round_.dim) {
            round_.values[at] = orme::turned_near(round_.values[at] + shift, column.turn / 2, column.turn);
        }
    }
    return round_;
}

void Angles::finish(const Round& round, std::span<double> estimate) const {
    for (const ValueColumn& column : columns_) {
        const bool is_signed =
            options_.signed_angles ||
            (!options_.radians.empty() && !are_unsigned(round.values, round.dim, column.place, column.turn));
        double& direction = estimate[column.place];
        const bool is_in_range = is_signed ? direction <= column.turn / 2 : direction >= 0;
        if (is_in_range && !middle_finder_) continue;
        // Turning loses the last bits, which must not make north 359.99999999999994.
        constexpr double grain = 1e10;
        const double middle = is_signed ? 0 : column.turn / 2;
        direction =
            std::round(orme::turned_near(direction - shifts_[column.place], middle, column.turn) * grain) / grain;
        if (direction == 0 || direction >= column.turn) direction = 0;
    }
}

std::string Angles::warning() const {
    if (impossible_.count == 0) return "";
    return concat("left out ", counted(impossible_.count, "angle"),
                  options_.radians.empty() ? " past 360 degrees" : " past a full turn", ", first ", impossible_.first);
}

}  // namespace orme::cli
