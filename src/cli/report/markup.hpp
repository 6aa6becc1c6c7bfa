// The pieces that the report's page and its drawings share.
#pragma once

#include <string>
#include <vector>

#include "common/text.hpp"

namespace orme::cli {

// Every drawing has the same width and margins, so that their rounds line up.
constexpr double kWidth = 960;
constexpr double kLeft = 130;
constexpr double kRight = kWidth - 10;
constexpr double kAxisHeight = 24;

// The user's text as text, cut to `longest` characters. Nothing of theirs enters the page in another way.
std::string escaped(Text text, std::size_t longest = kShortText);

std::string pixels(double value);
std::string open_svg(Text css_class, double height, Text escaped_description);
std::string svg_text(Text css_class, double x, double y, Text escaped_text);
// The middle of a bin. `place` may have a fraction: -0.5 is the left edge.
double x_of(double place, std::size_t bins);
// As many of the bins' labels as fit, under the line at `y`.
std::string round_axis(const std::vector<Text>& labels, double y);

template <class Bins>
std::vector<Text> labels_of(const Bins& all) {
    std::vector<Text> labels;
    labels.reserve(all.bins.size());
    for (const auto& bin : all.bins) labels.emplace_back(bin.label);
    return labels;
}

}  // namespace orme::cli
