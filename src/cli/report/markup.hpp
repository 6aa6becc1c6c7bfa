// The pieces that the report's page and its drawings share.
#pragma once

#include <string>
#include <vector>

#include "common/remarks.hpp"
#include "common/text.hpp"

namespace orme::cli {

// Every drawing has the same width and margins, so that their rounds line up.
constexpr double kWidth = 960;
constexpr double kLeft = 170;
constexpr double kRight = kWidth - 10;
constexpr double kAxisHeight = 24;

// The user's text as text, cut to `longest` characters. Nothing of theirs enters the page but through this.
std::string escaped(Text text, std::size_t longest = kShortText);
// Likewise, for running text: a line does not break at the hyphen of a name, a date or a flag.
std::string prose(Text text, std::size_t longest = kLongestSentence);

std::string section(Text css_class, Text title, Text body);
std::string aside(Text markup);
// What is wider than the window then scrolls by itself.
std::string scrolling(Text markup);
// Behind a click.
std::string foldable(Text summary, Text markup);

std::string pixels(double value);
std::string open_svg(Text css_class, double height, Text escaped_description);
std::string svg_text(Text css_class, double x, double y, Text escaped_text);
// The middle of a bin. `place` may have a fraction: -0.5 is the left edge.
double x_of(double place, std::size_t bins);
// Of `count` things that are shared evenly among the bins.
std::size_t bin_of(std::size_t index, std::size_t count, std::size_t bins);
// The label of each bin's first round.
std::vector<Text> labels_of(const std::vector<std::string>& rounds, std::size_t bins);

// Neighbouring bins with one value.
struct Stretch {
    std::size_t begin;
    std::size_t end;
    int value;
};
std::vector<Stretch> stretches_in(const std::vector<int>& values);
// The outline of a stretch, for a path.
std::string box(const Stretch& stretch, std::size_t bins, double top, double height);

std::string tick_below(double x, double y, Text escaped_label);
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
