#include <array>
#include <cmath>
#include <span>

#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kNamedRows = 24;
constexpr std::size_t kGroupRows = 8;
// A panel of up to this many has a row for each source.
constexpr std::size_t kMostSingleRows = 50;
constexpr double kRowHeight = 15;
constexpr double kKeyHeight = 30;
constexpr std::size_t kLongestName = 24;
constexpr double kLabelGap = 8;

// From no trust to full trust. They differ in lightness, so the order shows without colour too.
constexpr std::array<Text, 8> kShades = {"#67000d", "#a50f15", "#d7301f", "#ef6548",
                                         "#fc8d59", "#fdbb84", "#f6dfc0", "#dcebf2"};
constexpr std::size_t kSilent = kShades.size();

using Group = std::span<const Standing>;

std::vector<Group> rows_of(const std::vector<Standing>& standings) {
    const Group all(standings);
    const std::size_t named = all.size() <= kMostSingleRows ? all.size() : kNamedRows;
    std::vector<Group> rows;
    for (std::size_t i = 0; i < named; ++i) rows.push_back(all.subspan(i, 1));
    // Groups grow by a constant factor, so the detail stays where the suspects are.
    const double growth = static_cast<double>(all.size()) / static_cast<double>(named);
    for (std::size_t row = 1, start = named; start < all.size(); ++row) {
        const double reach = static_cast<double>(named) * std::pow(growth, static_cast<double>(row) / kGroupRows);
        const std::size_t end = std::min(static_cast<std::size_t>(std::lround(reach)), all.size());
        rows.push_back(all.subspan(start, end - start));
        start = end;
    }
    return rows;
}

std::size_t shade_of(Group group, const std::vector<Average>& cells) {
    Average trust;
    for (const Standing& source : group) {
        if (source.index < cells.size()) trust.add(cells[source.index].value());
    }
    if (std::isnan(trust.value())) return kSilent;
    return std::min(static_cast<std::size_t>(std::max(trust.value(), 0.0) * kShades.size()), kShades.size() - 1);
}

// In pixels, in a broad font. The page has no script with which to measure it.
double width_of(Text text) {
    double width = 0;
    for (const char c : text) {
        const auto among = [c](Text letters) { return letters.find(c) != Text::npos; };
        if ((static_cast<unsigned char>(c) & 0xC0U) == 0x80U) continue;  // the rest of a letter
        const bool wide = !is_ascii({&c, 1}) || among("mwMW@%#&<>=+^~");
        width += wide ? 12.5 : among("ijl .,:;'|!-") ? 4.5 : c >= 'A' && c <= 'Z' ? 9.5 : 7.8;
    }
    return width;
}

std::string row_label(Group group, double y) {
    if (group.size() > 1)
        return svg_text("level aside", kLeft - kLabelGap, y, "next " + counted(group.size(), "source"));
    const Text name = group[0].name;
    std::size_t longest = kLongestName;
    while (longest > 1 && width_of(printable(name, longest)) > kLeft - kLabelGap) --longest;
    return svg_text("level source", kLeft - kLabelGap, y,
                    concat(escaped(name, longest), "<title>", escaped(name), "</title>"));
}

std::string box(double left, double right, double top) {
    return concat("M", pixels(left), " ", pixels(top), "H", pixels(right), "v", kRowHeight - 1, "H", pixels(left), "z");
}

}  // namespace

std::string trust_map(const Timeline& timeline, const std::vector<Standing>& standings) {
    const auto& bins = timeline.trust().bins;
    const std::vector<Group> rows = rows_of(standings);
    std::array<std::string, kShades.size() + 1> paths;
    std::string labels;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const double top = kKeyHeight + static_cast<double>(row) * kRowHeight;
        labels += row_label(rows[row], top + kRowHeight - 4);
        std::vector<std::size_t> shades;
        shades.reserve(bins.size());
        for (const auto& bin : bins) shades.push_back(shade_of(rows[row], bin.cells));
        for (std::size_t start = 0, end = 0; start < shades.size(); start = end) {
            while (end < shades.size() && shades[end] == shades[start]) ++end;
            paths.at(shades[start]) += box(x_of(static_cast<double>(start) - 0.5, bins.size()),
                                           x_of(static_cast<double>(end) - 0.5, bins.size()), top);
        }
    }

    constexpr double swatch = 22;
    const double key_left = kLeft + 52;
    const double key_right = key_left + swatch * kShades.size();
    const double bottom = kKeyHeight + static_cast<double>(rows.size()) * kRowHeight;
    std::string out = open_svg("map", bottom + kAxisHeight, "Trust by source and round");
    for (std::size_t shade = 0; shade < kShades.size(); ++shade) {
        const double left = key_left + swatch * static_cast<double>(shade);
        out +=
            concat(R"(<path fill=")", kShades[shade], R"(" d=")", box(left, left + swatch, 4), paths[shade], "\"/>\n");
    }
    return concat(
        out, svg_text("aside", kLeft, 15, "no trust"),
        svg_text("aside", key_right + 6, 15,
                 paths[kSilent].empty() ? "full trust" : "full trust; blank where a trusted source sent nothing"),
        labels, round_axis(labels_of(timeline.trust()), bottom), "</svg>\n");
}

}  // namespace orme::cli
