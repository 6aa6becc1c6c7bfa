#include "read/checks/directions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "read/cells/vocabulary.hpp"

namespace orme::cli {
namespace {

struct Circle {
    double start;
    double turn;
    Text flag;
    Text more_flags;
    Text example;

    // It may be rounded, as 3.142 is.
    bool holds(double value) const { return std::abs(value - start - turn / 2) <= turn * 0.501; }
};

constexpr double kPi = std::numbers::pi;
// Small numbers fit on a circle of degrees too, so the smaller circles come first.
constexpr std::array<Circle, 4> kCircles = {{
    {0, 2 * kPi, "--radians", "", "radians, 6.2 and 0.1 must average about 0, not 3.15"},
    {-kPi, 2 * kPi, "--radians", "", "radians, 3.1 and -3.1 must average about 3.14, not 0"},
    {0, 360, "--angles", "", "degrees of a circle, 359 and 1 must average 0, not 180"},
    {-180, 360, "--angles", " --signed-angles", "degrees of a circle, 179 and -179 must average 180, not 0"},
}};

// The reports lie at both ends of the circle, and nowhere else. One by itself must be very near, or it is just wrong.
bool straddles(const Circle& circle, const std::vector<double>& values) {
    std::array<std::size_t, 2> sides{};
    double furthest = 0;
    for (const double value : values) {
        const double share = (value - circle.start) / circle.turn;
        if (value == 0) return false;  // as a dead sensor reads
        ++sides.at(share < 0.5 ? 0 : 1);
        furthest = std::max(furthest, std::min(share, 1 - share));
    }
    const std::size_t fewest = std::min(sides[0], sides[1]);
    return fewest > 0 && furthest < (fewest > 1 ? 1.0 / 8 : 1.0 / 36);
}

const Circle* circle_of(std::span<const Round> sample, std::size_t column, bool is_named) {
    std::vector<std::vector<double>> rounds;
    std::vector<double> all;
    for (const Round& round : sample) {
        std::vector<double>& values = rounds.emplace_back();
        for (std::size_t at = column; at < round.values.size(); at += round.dim) {
            if (!std::isnan(round.values[at])) values.push_back(round.values[at]);
        }
        all.insert(all.end(), values.begin(), values.end());
    }
    const bool is_whole = std::ranges::all_of(all, [](double value) { return value == std::trunc(value); });
    const auto count = [&](auto test) { return static_cast<std::size_t>(std::ranges::count_if(all, test)); };
    for (const Circle& circle : kCircles) {
        const std::size_t outside = count([&](double value) { return !circle.holds(value); });
        // Only codes for a missing value may lie outside, and they lie far.
        const std::size_t codes = count([](double value) { return !is_angle(value); });
        if (outside > (is_named ? codes : 0) || outside * 5 > all.size() || (circle.turn < 360 && is_whole)) continue;
        if (is_named &&
            count([&](double value) { return circle.holds(value) && std::abs(value) > circle.turn / 8; }) > 0)
            return &circle;
        if (std::ranges::any_of(rounds, [&](const auto& values) { return straddles(circle, values); })) return &circle;
    }
    return nullptr;
}

}  // namespace

std::string unmarked_directions(const Stages& stages, std::span<const Round> sample) {
    const std::vector<std::string>& names = stages.parser.names();
    const Head& head = stages.table.head();
    const bool sources_say_so =
        !stages.columns.is_long() &&
        std::ranges::all_of(stages.plan.values, [&](Column column) { return is_angle_name(head.names[column]); });
    const Circle* first = nullptr;
    std::string found;
    for (std::size_t column = 0; column < names.size() && !sample.empty(); ++column) {
        if (stages.parser.angles()[column]) continue;
        const Circle* const circle = circle_of(sample, column, sources_say_so || is_angle_name(names[column]));
        if (circle == nullptr || (first != nullptr && circle->flag != first->flag)) continue;
        if (first == nullptr) first = circle;
        found += concat(found.empty() ? "" : ",", names[column]);
    }
    if (first == nullptr) return "";
    return concat("if ", quote(found), " is in ", first->example, "; give ", first->flag, " ", shell_word(found),
                  first->more_flags);
}

}  // namespace orme::cli
