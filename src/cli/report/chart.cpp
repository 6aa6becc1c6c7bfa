#include <array>
#include <charconv>
#include <cmath>

#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

using Series = std::vector<double>;

constexpr double kTop = 16;
constexpr double kMainHeight = 190;
constexpr double kGap = 30;
constexpr double kDifferenceHeight = 100;
constexpr double kLeastTickSpace = 18;
constexpr double kBandErrors = 2;
// Sums and differences of values up to this size stay finite.
constexpr double kLargest = 1e300;

struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void include(const Series& series) {
        for (const double value : series) {
            if (std::isnan(value)) continue;
            low = std::min(low, value);
            high = std::max(high, value);
        }
    }

    // One wild report carries the plain mean anywhere, so it may stretch the range only so far.
    void stretch_toward(const Series& series, double reach) {
        const Range limit{low - reach * (high - low), high + reach * (high - low)};
        include(series);
        if (!(limit.low < limit.high)) return;
        low = std::max(low, limit.low);
        high = std::min(high, limit.high);
    }

    void pad() {
        if (low > high) low = high = 0;
        const double least = std::max(1e-9 * std::max(std::abs(low), std::abs(high)), 1 / kLargest);
        const double margin = high - low > least ? 0.04 * (high - low) : std::max(std::abs(low) / 10, 1.0);
        low -= margin;
        high += margin;
    }
};

// Enough digits to tell ticks `step` apart, and none of the rounding error in `value`.
std::string tick_label(double value, double step) {
    if (std::abs(value) < step / 2) return "0";
    const double exponent = std::floor(std::log10(step));
    if (std::abs(value) < 1e9 && exponent > -7) return with_decimals(value, static_cast<int>(std::max(0.0, -exponent)));
    std::array<char, 32> digits{};
    const int precision =
        static_cast<int>(std::clamp(std::floor(std::log10(std::abs(value))) - exponent + 1, 1.0, 12.0));
    return {
        digits.data(),
        std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, precision).ptr};
}

class Panel {
public:
    Panel(Range range, double top, double height) : range_(range), top_(top), height_(height) { range_.pad(); }

    std::string grid() const {
        const double rough = (range_.high - range_.low) / (height_ / kLeastTickSpace);
        const double power = std::pow(10.0, std::floor(std::log10(rough)));
        const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
        std::string out;
        const double first = std::ceil(range_.low / step);
        for (int i = 0; (first + i) * step <= range_.high; ++i) {
            const double value = (first + i) * step;
            out += concat(R"(<path class="grid" d="M)", kLeft, " ", pixels(y_of(value)), "H", kRight, "\"/>");
            out += svg_text("level", kLeft - 8, y_of(value) + 4, tick_label(value, step));
        }
        return out;
    }

    // A value off the scale is drawn at the edge. A gap breaks the line, and a lone point is a dot.
    std::string line(Text css_class, const Series& series) const {
        std::string path;
        for (std::size_t i = 0; i < series.size(); ++i) {
            if (std::isnan(series[i])) continue;
            const bool starts = i == 0 || std::isnan(series[i - 1]);
            path += concat(starts ? "M" : "L", place(series, i), starts ? "h0.1" : "");
        }
        return concat(R"(<path class="line )", css_class, R"(" d=")", path, "\"/>\n");
    }

    std::string band(const Series& lower, const Series& upper) const {
        std::string path;
        for (std::size_t start = 0, end = 0; start < lower.size(); start = ++end) {
            for (; end < lower.size() && !std::isnan(lower[end]); ++end)
                path += concat(end == start ? "M" : "L", place(upper, end));
            for (std::size_t i = end; i > start; --i) path += concat("L", place(lower, i - 1));
        }
        return concat(R"(<path class="band" d=")", path, "\"/>\n");
    }

    bool holds(const Series& series) const {
        return std::ranges::none_of(series, [&](double value) { return value < range_.low || value > range_.high; });
    }

private:
    double y_of(double value) const {
        return top_ + height_ * (range_.high - std::clamp(value, range_.low, range_.high)) / (range_.high - range_.low);
    }
    std::string place(const Series& series, std::size_t i) const {
        return concat(pixels(x_of(static_cast<double>(i), series.size())), " ", pixels(y_of(series[i])));
    }

    Range range_;
    double top_;
    double height_;
};

struct Lines {
    Series estimate, lower, upper, mean, median;

    // With `relative`, as differences from the estimate.
    Lines(const Bins<Point>& points, std::size_t column, bool relative) {
        const auto tame = [](const Average& average) { return std::clamp(average.value(), -kLargest, kLargest); };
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
        for (const Series* series : {&estimate, &lower, &upper, &median}) range.include(*series);
        range.stretch_toward(mean, reach);
        const Panel panel(range, top, height);
        return concat(panel.grid(), panel.band(lower, upper), panel.line("mean", mean), panel.line("median", median),
                      panel.line("estimate", estimate),
                      panel.holds(mean) ? "" : svg_text("aside end", kRight, top - 6, "the mean leaves the scale"));
    }
};

}  // namespace

std::string estimate_chart(const Timeline& timeline, std::size_t column) {
    const double main_top = kTop + 12;
    const double difference_top = main_top + kMainHeight + kGap;
    const double bottom = difference_top + kDifferenceHeight;
    return concat(open_svg("chart", bottom + kAxisHeight,
                           "The estimate of " + escaped(timeline.value_names()[column]) + " by round"),
                  svg_text("name", kLeft, main_top - 6, escaped(timeline.value_names()[column])),
                  Lines(timeline.points(), column, false).draw(main_top, kMainHeight, 0.5),
                  svg_text("aside", kLeft, difference_top - 6, "difference from the estimate"),
                  Lines(timeline.points(), column, true).draw(difference_top, kDifferenceHeight, 2),
                  round_axis(labels_of(timeline.points()), bottom), "</svg>\n");
}

}  // namespace orme::cli
