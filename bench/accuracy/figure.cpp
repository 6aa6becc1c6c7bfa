#include "figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>

namespace bench {
namespace {

constexpr double kLeft = 60;
constexpr double kRight = 500;
constexpr double kTop = 40;
constexpr double kBottom = 330;
constexpr double kLineHeight = 20;
// Okabe and Ito's colours, which stay apart for the colour-blind.
constexpr std::array kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"};

struct Axis {
    double low;
    double high;
    double from;
    double to;

    long operator()(double value) const {
        return std::lround(from + (to - from) * std::log(value / low) / std::log(high / low));
    }
};

template <class Text>
void label(std::ostream& out, double x, double y, const char* anchor, const Text& text) {
    out << R"(<text x=")" << x << R"(" y=")" << y << R"(" text-anchor=")" << anchor << R"(">)" << text << "</text>\n";
}

void draw_grid(std::ostream& out, const Figure& figure, const Axis& x, const Axis& y) {
    const auto rule = [&](double left, double top, char way, double to) {
        out << R"(<path stroke="#ddd" d="M)" << left << ' ' << top << way << to << "\"/>\n";
    };
    for (const double value : figure.xs) {
        rule(x(value), kTop, 'V', kBottom);
        label(out, x(value), kBottom + kLineHeight, "middle", value);
    }
    for (int power = static_cast<int>(std::floor(std::log10(y.low))); std::pow(10, power) <= y.high; ++power) {
        for (const double digit : {1, 2, 5}) {
            const double value = digit * std::pow(10, power);
            if (value < y.low || value > y.high) continue;
            rule(kLeft, y(value), 'H', kRight);
            label(out, kLeft - 6, y(value) + 4, "end", value);
        }
    }
    label(out, (kLeft + kRight) / 2, kBottom + 2 * kLineHeight, "middle", figure.x_name);
    label(out, kLeft, kLineHeight, "start", figure.title);
}

}  // namespace

void Figure::add(const std::string& name, double value, bool is_guide) {
    const auto found = std::find_if(series.begin(), series.end(), [&](const Series& one) { return one.name == name; });
    (found != series.end() ? *found : series.emplace_back(Series{name, {}, is_guide})).values.push_back(value);
}

void Figure::write_table(std::ostream& out) const {
    out << "| " << x_name;
    for (const double x : xs) out << " | " << x;
    out << " |\n";
    for (std::size_t i = 0; i <= xs.size(); ++i) out << "| --- ";
    out << "|\n" << std::fixed;
    for (const Series& one : series) {
        out << "| " << one.name;
        for (const double value : one.values) out << " | " << std::setprecision(value < 0.1 ? 3 : 2) << value;
        out << " |\n";
    }
    out << std::defaultfloat << std::setprecision(6);
}

void Figure::write_svg(std::ostream& out) const {
    const Axis x{xs.front(), xs.back(), kLeft, kRight};
    Axis y{HUGE_VAL, 0, kBottom, kTop};
    for (const Series& one : series) {
        const auto [least, most] = std::minmax_element(one.values.begin(), one.values.end());
        y.low = std::min(y.low, *least / 1.2);
        y.high = std::max(y.high, *most * 1.2);
    }
    out << R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 380" font-family="sans-serif" font-size="13">)"
        << "\n<title>" << title << "</title>\n"
        << R"(<rect width="780" height="380" fill="#fff"/>)" << '\n';
    draw_grid(out, *this, x, y);
    for (std::size_t i = 0; i < series.size(); ++i) {
        const Series& one = series[i];
        const double key = kTop + kLineHeight * static_cast<double>(i);
        out << R"(<path fill="none" stroke-width="2" stroke=")" << kColours.at(i % kColours.size())
            << (one.is_guide ? R"(" stroke-dasharray="6 4)" : "") << R"(" d="M)" << kRight + 20 << ' ' << key << "h24";
        for (std::size_t at = 0; at < xs.size(); ++at) {
            out << (at == 0 ? 'M' : 'L') << x(xs[at]) << ' ' << y(one.values[at]);
        }
        out << "\"/>\n";
        label(out, kRight + 50, key + 4, "start", one.name);
    }
    out << "</svg>\n";
}

}  // namespace bench
