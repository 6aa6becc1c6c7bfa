#include "common/figures.hpp"
#include "report/axes.hpp"
#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr double kScatterTop = 28;
constexpr double kScatterBottom = kScatterTop + 280;
constexpr double kLineHeight = 17;
constexpr double kTickLabelWidth = 70;
constexpr std::size_t kLongestName = 28;
constexpr std::size_t kMostNames = 30;
constexpr double kLeastUnit = 1e-290;

// Linear up to about `unit` and logarithmic beyond, so that one wild source does not squeeze the rest into a point.
class Scale {
public:
    Scale(Range range, double unit, double from, double to) : unit_(unit), from_(from), to_(to) {
        range_ = {compress(range.low), compress(range.high)};
        range_.pad();
    }

    double place(double value) const {
        return from_ + (to_ - from_) * (compress(value) - range_.low) / (range_.high - range_.low);
    }

    // Round numbers in the range, at least `space` pixels apart. Powers of ten have the first claim.
    std::vector<double> ticks(double space) const {
        std::vector<double> ticks{0};
        const int first = static_cast<int>(std::floor(std::log10(unit_))) - 1;
        for (const double digit : {1, 5, 2}) {
            for (int exponent = first + (digit == 1 ? 1 : 0); exponent < first + kDecades; ++exponent) {
                for (const double sign : {1, -1}) {
                    const double value = sign * digit * std::pow(10.0, exponent);
                    const auto near = [&](double tick) { return std::abs(place(tick) - place(value)) < space; };
                    const bool inside = compress(value) > range_.low && compress(value) < range_.high;
                    if (inside && std::isfinite(value) && std::ranges::none_of(ticks, near)) ticks.push_back(value);
                }
            }
        }
        return ticks;
    }

private:
    static constexpr int kDecades = 60;

    double compress(double value) const { return std::asinh(drawable(value / unit_)); }

    Range range_;
    double unit_;
    double from_;
    double to_;
};

struct Dot {
    Text name;
    bool suspect;
    double offset;
    double noise;
};

std::string grid(const Scale& across, const Scale& up) {
    std::string out;
    for (const double tick : across.ticks(kTickLabelWidth)) {
        const double x = across.place(tick);
        out += concat(R"(<path class=")", tick == 0 ? "zero" : "grid", R"(" d="M)", pixels(x), " ", kScatterTop, "V",
                      kScatterBottom, "\"/>", svg_text("round", x, kScatterBottom + kLineHeight, rounded(tick)));
    }
    for (const double tick : up.ticks(kLineHeight + 4)) {
        const double y = up.place(tick);
        out += concat(R"(<path class=")", tick == 1 ? "zero" : "grid", R"(" d="M)", kLeft, " ", pixels(y), "H", kRight,
                      "\"/>", svg_text("level", kLeft - 8, y + 4, rounded(tick)));
    }
    return out;
}

std::string draw_dots(const std::vector<Dot>& all, bool suspects, const Scale& across, const Scale& up) {
    std::vector<std::pair<double, double>> places;
    for (const Dot& dot : all) {
        if (dot.suspect == suspects) places.emplace_back(across.place(dot.offset), up.place(dot.noise));
    }
    return dots(suspects ? "suspect" : "sound", places);
}

// Each name goes on the side of its dot that faces the middle, unless another is in the way.
std::string name_suspects(const std::vector<Dot>& all, const Scale& across, const Scale& up) {
    constexpr double letter_width = 12.5;  // of the broadest
    constexpr double margin = 7;
    struct Box {
        double left, right, y;
    };
    std::vector<Box> taken;
    std::string out;
    for (const Dot& dot : all) {
        if (!dot.suspect || taken.size() == kMostNames) break;
        const double x = across.place(dot.offset);
        const double width = letter_width * static_cast<double>(printable(dot.name, kLongestName).size());
        const bool leftward = x > (kLeft + kRight) / 2;
        const double left = leftward ? x - margin - width : x + margin;
        const Box box{left, left + width, up.place(dot.noise) + 4};
        const auto overlaps = [&](const Box& other) {
            return box.left < other.right && other.left < box.right && std::abs(box.y - other.y) < kLineHeight;
        };
        if (std::ranges::any_of(taken, overlaps)) continue;
        taken.push_back(box);
        out += svg_text(leftward ? "named end" : "named", leftward ? box.right : box.left, box.y,
                        escaped(dot.name, kLongestName));
    }
    return out;
}

}  // namespace

std::string offset_noise_plot(const Review& review, std::size_t column) {
    std::vector<Dot> all;
    Curve sizes;
    Range offsets{0, 0};
    Range noises{0, 2};
    for (const Verdict& verdict : review.ranking) {
        const double offset = review.offsets[verdict.source * review.panel.dim() + column];
        const double noise = review.noises[verdict.source * review.panel.dim() + column];
        if (!std::isfinite(offset) || !std::isfinite(noise)) continue;
        all.push_back({review.name_of(verdict), verdict.suspect && verdict.column == column, offset, noise});
        if (offset != 0) sizes.push_back(std::abs(offset));
        offsets.include({offset});
        noises.include({noise});
    }
    if (sizes.empty()) return "";
    std::ranges::sort(sizes);
    const double unit = std::max(drawable(2 * sizes[(sizes.size() - 1) / 2]), kLeastUnit);
    offsets.include({-unit, unit});
    const Scale across(offsets, unit, kLeft, kRight - kTickLabelWidth / 2);
    const Scale up(noises, 1, kScatterBottom, kScatterTop);
    return concat(open_svg("scatter", kScatterBottom + 2 * kLineHeight + 8, "Each source's offset and noise"),
                  svg_text("aside", kLeft, kScatterTop - 12, "noise, over the typical source's"),
                  svg_text("aside end", kRight, kScatterBottom + 2 * kLineHeight + 2,
                           concat("offset in ", escaped(review.panel.columns[column].name))),
                  grid(across, up), draw_dots(all, false, across, up), draw_dots(all, true, across, up),
                  name_suspects(all, across, up), "</svg>\n");
}

}  // namespace orme::cli
