#include "report/markup.hpp"

#include <cmath>

namespace orme::cli {

std::string escaped(Text text, std::size_t longest) {
    std::string out;
    for (const char c : printable(text, longest)) {
        const bool special = Text("&<>\"'").find(c) != Text::npos;
        out += special ? concat("&#", static_cast<int>(c), ";") : std::string(1, c);
    }
    return out;
}

std::string prose(Text text, std::size_t longest) {
    constexpr std::size_t longest_word = 32;  // a longer one may not fit a narrow window
    const std::string shown = printable(text, longest);
    std::string out;
    for (std::size_t start = 0, end = 0; start < shown.size(); start = end + 1) {
        end = std::min(shown.find(' ', start), shown.size());
        const Text word = Text(shown).substr(start, end - start);
        const bool whole = word.size() <= longest_word && word.find('-') != Text::npos;
        out += concat(whole ? R"(<span class="whole">)" : "", escaped(word, word.size()), whole ? "</span>" : "",
                      end < shown.size() ? " " : "");
    }
    return out;
}

std::string section(Text css_class, Text title, Text body) {
    return concat(R"(<section class=")", css_class, "\">\n<h2>", title, "</h2>\n", body, "</section>\n");
}

std::string aside(Text markup) { return concat(R"(<p class="aside">)", markup, "</p>\n"); }

std::string scrolling(Text markup) { return concat(R"(<div class="scroll">)", markup, "</div>\n"); }

std::string foldable(Text summary, Text markup) {
    return concat("<details><summary>", summary, "</summary>\n", markup, "</details>\n");
}

std::string pixels(double value) { return concat(std::round(value * 10) / 10); }

std::string open_svg(Text css_class, double height, Text escaped_description) {
    return concat(R"(<svg class=")", css_class, R"(" viewBox="0 0 )", kWidth, " ", pixels(height),
                  R"(" role="img" aria-label=")", escaped_description, "\">\n");
}

std::string svg_text(Text css_class, double x, double y, Text escaped_text) {
    return concat(R"(<text class=")", css_class, R"(" x=")", pixels(x), R"(" y=")", pixels(y), "\">", escaped_text,
                  "</text>\n");
}

double x_of(double place, std::size_t bins) {
    return kLeft + (place + 0.5) * (kRight - kLeft) / static_cast<double>(bins);
}

std::size_t bin_of(std::size_t index, std::size_t count, std::size_t bins) {
    return static_cast<std::size_t>(std::uint64_t{index} * bins / count);
}

std::vector<Text> labels_of(const std::vector<std::string>& rounds, std::size_t bins) {
    std::vector<Text> labels;
    for (std::size_t round = 0; round < rounds.size(); ++round)
        labels.resize(bin_of(round, rounds.size(), bins) + 1, rounds[round]);
    return labels;
}

std::vector<Stretch> stretches_in(const std::vector<int>& values) {
    std::vector<Stretch> stretches;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (i == 0 || values[i] != values[i - 1]) stretches.push_back({i, i, values[i]});
        ++stretches.back().end;
    }
    return stretches;
}

std::string box(const Stretch& stretch, std::size_t bins, double top, double height) {
    const std::string left = pixels(x_of(static_cast<double>(stretch.begin) - 0.5, bins));
    return concat("M", left, " ", pixels(top), "H", pixels(x_of(static_cast<double>(stretch.end) - 0.5, bins)), "v",
                  pixels(height), "H", left, "z");
}

std::string tick_below(double x, double y, Text escaped_label) {
    return concat(R"(<path class="tick" d="M)", pixels(x), " ", pixels(y), "v4\"/>",
                  svg_text("round", x, y + 17, escaped_label));
}

std::string round_axis(const std::vector<Text>& labels, double y) {
    constexpr std::size_t longest = 26;
    constexpr double letter_width = 7.5;  // a byte, which also leaves room for wide scripts
    constexpr double gap = 30;
    std::size_t widest = 0;
    for (const Text label : labels) widest = std::max(widest, printable(label, longest).size());
    const double width = static_cast<double>(widest) * letter_width;
    const auto step =
        static_cast<std::size_t>(std::ceil((width + gap) * static_cast<double>(labels.size()) / (kRight - kLeft)));
    std::string out;
    for (std::size_t i = 0; i < labels.size(); i += std::max<std::size_t>(step, 1)) {
        const double x = x_of(static_cast<double>(i), labels.size());
        if (i > 0 && x + width / 2 > kWidth) break;
        out += tick_below(x, y, escaped(labels[i], longest));
    }
    return out;
}

}  // namespace orme::cli
