// A strip of a drawing, with values up the side and rounds along the bottom.
#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "common/text.hpp"

namespace orme::cli {

// A value for each point along the bottom. NaN is a gap.
using Curve = std::vector<double>;

// Cut to a size at which sums and differences stay finite.
double drawable(double value);

struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void include(const Curve& curve);
    // One wild report can carry a curve anywhere, so it may stretch the range only by `most` times its length.
    void stretch_toward(const Curve& curve, double most);
    void pad();
};

struct Tick {
    double value;
    std::string label;
};

// Round numbers in the range, no more than about `most` of them.
std::vector<Tick> ticks_in(Range range, double most);

// Where so many points lie, in pixels.
std::vector<double> evenly_spaced(std::size_t count);

// Points are put on a grid of a few pixels and each drawn once, which bounds the size of the page.
std::string dots(Text css_class, std::vector<std::pair<double, double>> places);

class Axes {
public:
    // `xs` gives the place of each point of a curve, in pixels.
    Axes(Range range, double top, double height, std::vector<double> xs);

    std::string grid() const;
    // A value off the scale is drawn at the edge. A gap breaks the line, and a lone point is a dot.
    std::string line(Text css_class, const Curve& curve) const;
    std::string band(const Curve& lower, const Curve& upper) const;
    bool holds(const Curve& curve) const;
    double y_of(double value) const;

private:
    std::string place(const Curve& curve, std::size_t i) const;

    Range range_;
    double top_;
    double height_;
    std::vector<double> xs_;
};

}  // namespace orme::cli
