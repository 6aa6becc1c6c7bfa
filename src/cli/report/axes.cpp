#include "report/axes.hpp"

#include <array>
#include <charconv>

#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr double kLeastTickSpace = 18;
constexpr double kDotGrid = 2;
constexpr double kLargest = 1e300;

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

}  // namespace

double drawable(double value) { return std::clamp(value, -kLargest, kLargest); }

void Range::include(const Curve& curve) {
    for (const double value : curve) {
        if (std::isnan(value)) continue;
        low = std::min(low, value);
        high = std::max(high, value);
    }
}

void Range::stretch_toward(const Curve& curve, double most) {
    const Range limit{low - most * (high - low), high + most * (high - low)};
    include(curve);
    if (!(limit.low < limit.high)) return;
    low = std::max(low, limit.low);
    high = std::min(high, limit.high);
}

void Range::pad() {
    if (low > high) low = high = 0;
    const double least = std::max(1e-9 * std::max(std::abs(low), std::abs(high)), 1 / kLargest);
    const double margin = high - low > least ? 0.04 * (high - low) : std::max(std::abs(low) / 10, 1.0);
    low -= margin;
    high += margin;
}

std::vector<Tick> ticks_in(Range range, double most) {
    const double rough = (range.high - range.low) / most;
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    const double first = std::ceil(range.low / step);
    std::vector<Tick> ticks;
    for (int i = 0; (first + i) * step <= range.high; ++i)
        ticks.push_back({(first + i) * step, tick_label((first + i) * step, step)});
    return ticks;
}

std::string dots(Text css_class, std::vector<std::pair<double, double>> places) {
    const auto snap = [](double pixel) { return kDotGrid * std::round(pixel / kDotGrid); };
    for (auto& place : places) place = {snap(place.first), snap(place.second)};
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    std::string path;
    for (const auto& [x, y] : places) path += concat("M", x, " ", y, "h0.1");
    return concat(R"(<path class="dots )", css_class, R"(" d=")", path, "\"/>\n");
}

std::vector<double> evenly_spaced(std::size_t count) {
    std::vector<double> xs(count);
    for (std::size_t i = 0; i < count; ++i) xs[i] = x_of(static_cast<double>(i), count);
    return xs;
}

Axes::Axes(Range range, double top, double height, std::vector<double> xs)
    : range_(range), top_(top), height_(height), xs_(std::move(xs)) {
    range_.pad();
}

std::string Axes::grid() const {
    std::string out;
    for (const auto& [value, label] : ticks_in(range_, height_ / kLeastTickSpace)) {
        out += concat(R"(<path class="grid" d="M)", kLeft, " ", pixels(y_of(value)), "H", kRight, "\"/>");
        out += svg_text("level", kLeft - 8, y_of(value) + 4, label);
    }
    return out;
}

std::string Axes::line(Text css_class, const Curve& curve) const {
    std::string path;
    for (std::size_t i = 0; i < curve.size(); ++i) {
        if (std::isnan(curve[i])) continue;
        const bool starts = i == 0 || std::isnan(curve[i - 1]);
        path += concat(starts ? "M" : "L", place(curve, i), starts ? "h0.1" : "");
    }
    return concat(R"(<path class="line )", css_class, R"(" d=")", path, "\"/>\n");
}

std::string Axes::band(const Curve& lower, const Curve& upper) const {
    std::string path;
    for (std::size_t start = 0, end = 0; start < lower.size(); start = ++end) {
        for (; end < lower.size() && !std::isnan(lower[end]); ++end)
            path += concat(end == start ? "M" : "L", place(upper, end));
        for (std::size_t i = end; i > start; --i) path += concat("L", place(lower, i - 1));
    }
    return concat(R"(<path class="band" d=")", path, "\"/>\n");
}

bool Axes::holds(const Curve& curve) const {
    return std::ranges::none_of(curve, [&](double value) { return value < range_.low || value > range_.high; });
}

double Axes::y_of(double value) const {
    return top_ + height_ * (range_.high - std::clamp(value, range_.low, range_.high)) / (range_.high - range_.low);
}

std::string Axes::place(const Curve& curve, std::size_t i) const {
    return concat(pixels(xs_[i]), " ", pixels(y_of(curve[i])));
}

}  // namespace orme::cli
