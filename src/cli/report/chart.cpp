#include <cmath>

#include "report/axes.hpp"
#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr double kTop = 16;
constexpr double kMainHeight = 190;
constexpr double kGap = 30;
constexpr double kDifferenceHeight = 100;
constexpr double kBandErrors = 2;

struct Lines {
    Curve estimate, lower, upper, mean, median;

    // With `relative`, as differences from the estimate.
    Lines(const Bins<Point>& points, std::size_t column, bool relative) {
        const auto tame = [](const Average& average) { return drawable(average.value()); };
        for (const auto& bin : points.bins) {
            const Point& point = bin.cells[column];
            const double origin = relative ? tame(point.estimate) : 0;
            estimate.push_back(tame(point.estimate) - origin);
            lower.push_back(estimate.back() - kBandErrors * tame(point.error));
            upper.push_back(estimate.back() + kBandErrors * tame(point.error));
            mean.push_back(tame(point.mean) - origin);
            median.push_back(tame(point.median) - origin);
        }
    }

    std::string draw(double top, double height, double reach) const {
        Range range;
        for (const Curve* curve : {&estimate, &lower, &upper, &median}) range.include(*curve);
        range.stretch_toward(mean, reach);
        const Axes axes(range, top, height, evenly_spaced(estimate.size()));
        return concat(axes.grid(), axes.band(lower, upper), axes.line("mean", mean), axes.line("median", median),
                      axes.line("estimate", estimate),
                      axes.holds(mean) ? "" : svg_text("aside end", kRight, top - 6, "the mean leaves the scale"));
    }
};

}  // namespace

std::string estimate_chart(const Timeline& timeline, std::size_t column) {
    const double main_top = kTop + 12;
    const double difference_top = main_top + kMainHeight + kGap;
    const double bottom = difference_top + kDifferenceHeight;
    return concat(open_svg("chart", bottom + kAxisHeight,
                           concat("The estimate of ", escaped(timeline.columns()[column].name), " by round")),
                  svg_text("name", kLeft, main_top - 6, escaped(timeline.columns()[column].name)),
                  Lines(timeline.points(), column, false).draw(main_top, kMainHeight, 0.5),
                  svg_text("aside", kLeft, difference_top - 6, "difference from the estimate"),
                  Lines(timeline.points(), column, true).draw(difference_top, kDifferenceHeight, 2),
                  round_axis(labels_of(timeline.points()), bottom), "</svg>\n");
}

}  // namespace orme::cli
