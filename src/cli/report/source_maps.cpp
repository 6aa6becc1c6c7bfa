// The two drawings of sources against time.
#include <array>
#include <cmath>

#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kNamedRows = 30;
constexpr std::size_t kPooledRows = 8;
constexpr double kRowHeight = 15;
constexpr double kKeyHeight = 30;
constexpr double kLabelGap = 8;
constexpr std::size_t kMostMapBins = 260;
// A row with more episodes than this has no text for the pointer to show.
constexpr std::size_t kMostTips = 40;

// The sources from one place in the order up to another.
struct Row {
    std::size_t begin;
    std::size_t end;
    double top;

    std::size_t size() const { return end - begin; }
};

std::vector<Row> rows_for(std::size_t sources, double top) {
    const std::size_t named = sources <= kMostSingleRows ? sources : kNamedRows;
    // Pools grow by a constant factor, so the detail stays where the suspects are.
    const double growth = static_cast<double>(sources) / static_cast<double>(std::max<std::size_t>(named, 1));
    std::vector<Row> rows;
    for (std::size_t begin = 0; begin < sources; begin = rows.back().end) {
        const double pool = static_cast<double>(rows.size() + 1) - static_cast<double>(named);
        const double reach = pool > 0 ? static_cast<double>(named) * std::pow(growth, pool / kPooledRows) : 0;
        const std::size_t end = std::clamp(static_cast<std::size_t>(std::lround(reach)), begin + 1, sources);
        rows.push_back({begin, end, top + static_cast<double>(rows.size()) * kRowHeight});
    }
    return rows;
}

bool continues_letter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

// In pixels, in a broad font. The page has no script with which to measure it.
double width_of(Text text) {
    double width = 0;
    for (const char c : text) {
        const auto among = [c](Text letters) { return letters.find(c) != Text::npos; };
        if (continues_letter(c)) continue;
        const bool broad = !is_ascii(c) || among("mwMW@%#&<>=+^~");
        width += broad ? 12.5 : among("ijltfr .,:;'|!-") ? 4.8 : c >= 'A' && c <= 'Z' ? 9.5 : 7.7;
    }
    return width;
}

// Names often share their start or their end, so a long one loses its middle.
std::string shortened(Text name, double room) {
    std::string whole = printable(name, kWholePath);
    if (width_of(whole) <= room) return whole;
    const double half = (room - width_of("\u2026")) / 2;
    Text start = whole;
    Text end = whole;
    std::size_t size = 0;
    while (width_of(start.substr(0, size + 1)) <= half) ++size;
    start = start.substr(0, size);
    for (size = 0; width_of(end.substr(end.size() - size - 1)) <= half;) ++size;
    end = end.substr(end.size() - size);
    while (!end.empty() && continues_letter(end[0])) end.remove_prefix(1);
    return concat(start, "\u2026", end);
}

std::string row_label(const Row& row, Text first_name, bool suspect) {
    const double y = row.top + kRowHeight - 4;
    if (row.size() > 1)
        return svg_text("level aside", kLeft - kLabelGap, y, concat("next ", counted(row.size(), "source")));
    return svg_text(
        suspect ? "level source accused" : "level source", kLeft - kLabelGap, y,
        concat(escaped(shortened(first_name, kLeft - kLabelGap)), "<title>", escaped(first_name), "</title>"));
}

// ---- Trust ----

// From no trust to full trust. They differ in lightness, so the order shows without colour too.
constexpr std::array<Text, 8> kTrustShades = {"#67000d", "#a50f15", "#d7301f", "#ef6548",
                                              "#fc8d59", "#fdbb84", "#f6dfc0", "#dcebf2"};
constexpr int kSilent = kTrustShades.size();

int trust_shade(std::span<const std::size_t> sources, const std::vector<Average>& cells) {
    Average trust;
    for (const std::size_t source : sources) {
        if (source < cells.size()) trust.add(cells[source].value());
    }
    if (std::isnan(trust.value())) return kSilent;
    return std::min(static_cast<int>(std::max(trust.value(), 0.0) * kSilent), kSilent - 1);
}

// ---- Episodes ----

Text colour_class(Text kind, double size) {
    if (kind == "stuck") return "stuck";
    if (!is_among(kind, "offset drift") || !(std::abs(size) > 0)) return "other";
    return size > 0 ? "high" : "low";
}

class EpisodeMap {
public:
    explicit EpisodeMap(const Review& review)
        : review_(review),
          bins_(std::min(review.panel.rounds.size(), kMostMapBins)),
          rows_(rows_for(review.ranking.size(), 4)),
          reported_(rows_.size(), std::vector<int>(bins_)) {
        const Panel& panel = review.panel;
        std::vector<std::size_t> row_of(panel.sources.size());
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            for (std::size_t i = rows_[row].begin; i < rows_[row].end; ++i) row_of[review.ranking[i].source] = row;
        }
        for (std::size_t round = 0; round < panel.rounds.size(); ++round) {
            for (std::size_t report = panel.starts[round]; report < panel.starts[round + 1]; ++report) {
                const auto values = std::span(panel.values).subspan(report * panel.dim(), panel.dim());
                if (std::ranges::any_of(values, [](double value) { return std::isfinite(value); }))
                    reported_[row_of[panel.who[report]]][bin(round)] = 1;
            }
        }
    }

    std::string draw() const {
        const double bottom = rows_.back().top + kRowHeight;
        std::string out = open_svg("map", bottom + kAxisHeight, "Faults by source and round");
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const Row& row = rows_[i];
            const Verdict& first = review_.ranking[row.begin];
            out += concat(row_label(row, review_.name_of(first), first.suspect), path("reported", row, reported_[i]),
                          row.size() == 1 ? faults(row, first) : shares(row));
        }
        return concat(out, round_axis(labels_of(review_.panel.rounds, bins_), bottom), "</svg>\n");
    }

private:
    std::size_t bin(std::size_t round) const { return bin_of(round, review_.panel.rounds.size(), bins_); }

    void mark(std::vector<int>& cells, RoundSpan rounds) const {
        for (std::size_t at = bin(rounds.first); at <= bin(rounds.last); ++at) cells[at] = 1;
    }

    // The bins whose cell is 1.
    std::string path(Text css_class, const Row& row, const std::vector<int>& cells, Text tip = "") const {
        std::string boxes;
        for (const Stretch& stretch : stretches_in(cells)) {
            if (stretch.value == 1) boxes += box(stretch, bins_, row.top, kRowHeight - 1);
        }
        if (boxes.empty()) return "";
        return concat(R"(<path class=")", css_class, R"(" d=")", boxes, "\">",
                      tip.empty() ? "" : concat("<title>", escaped(tip, kLongestSentence), "</title>"), "</path>\n");
    }

    // A suspect's verdict is a pale bar, and each episode a dark one.
    std::string faults(const Row& row, const Verdict& verdict) const {
        const std::vector<std::string>& labels = review_.panel.rounds;
        std::string out;
        if (verdict.suspect) {
            std::vector<int> cells(bins_);
            mark(cells, verdict.at_fault.value_or(RoundSpan{0, labels.size() - 1}));
            out += path(concat("pale ", colour_class(verdict.kind, verdict.size)), row, cells, verdict.sentence);
        }
        const std::span<const Episode> episodes = review_.episodes_of(verdict.source);
        std::map<std::pair<Text, std::string>, std::vector<int>> marks;  // by colour and tip
        for (const Episode& episode : episodes) {
            std::string tip;
            if (episodes.size() <= kMostTips) {
                tip = concat(printable(labels[episode.rounds.first]), " to ", printable(labels[episode.rounds.last]),
                             ": ", episode.sentence);
            }
            mark(marks.try_emplace({colour_class(episode.kind, episode.size), tip}, bins_).first->second,
                 episode.rounds);
        }
        for (const auto& [key, cells] : marks) out += path(key.first, row, cells, key.second);
        return out;
    }

    // Darker where more of the row's sources are at fault.
    std::string shares(const Row& row) const {
        constexpr int steps = 5;
        std::vector<int> counts(bins_);
        for (std::size_t i = row.begin; i < row.end; ++i) {
            std::vector<int> cells(bins_);
            const Verdict& verdict = review_.ranking[i];
            const std::span<const Episode> episodes = review_.episodes_of(verdict.source);
            for (const Episode& episode : episodes) mark(cells, episode.rounds);
            if (verdict.at_fault && (episodes.empty() || is_among(verdict.kind, "offset drift gain lag")))
                mark(cells, *verdict.at_fault);
            for (std::size_t at = 0; at < bins_; ++at) counts[at] += cells[at];
        }
        for (int& count : counts)
            count = static_cast<int>(std::lround(steps * count / static_cast<double>(row.size())));
        std::string out;
        for (int step = 1; step <= steps; ++step) {
            std::vector<int> cells(bins_);
            for (std::size_t at = 0; at < bins_; ++at) cells[at] = counts[at] == step ? 1 : 0;
            out += path(concat("share", step), row, cells);
        }
        return out;
    }

    const Review& review_;
    std::size_t bins_;
    std::vector<Row> rows_;
    std::vector<std::vector<int>> reported_;  // by row and bin
};

}  // namespace

std::string episode_map(const Review& review) { return EpisodeMap(review).draw(); }

std::string trust_map(const TrustTimeline& timeline) {
    const auto& bins = timeline.trust().bins;
    const std::vector<std::size_t> order = timeline.least_trusted_first();
    const std::vector<Row> rows = rows_for(order.size(), kKeyHeight);
    std::array<std::string, kTrustShades.size() + 1> paths;
    std::string labels;
    for (const Row& row : rows) {
        labels += row_label(row, timeline.name(order[row.begin]), false);
        std::vector<int> shades;
        shades.reserve(bins.size());
        for (const auto& bin : bins)
            shades.push_back(trust_shade(std::span(order).subspan(row.begin, row.size()), bin.cells));
        for (const Stretch& stretch : stretches_in(shades))
            paths.at(static_cast<std::size_t>(stretch.value)) += box(stretch, bins.size(), row.top, kRowHeight - 1);
    }

    constexpr double swatch = 22;
    const double key_left = kLeft + 52;
    const double bottom = kKeyHeight + static_cast<double>(rows.size()) * kRowHeight;
    std::string out = open_svg("map", bottom + kAxisHeight, "Trust by source and round");
    for (std::size_t shade = 0; shade < kTrustShades.size(); ++shade) {
        out +=
            concat(R"(<path fill=")", kTrustShades[shade], R"(" d="M)", key_left + swatch * static_cast<double>(shade),
                   " 4h", swatch, "v", kRowHeight - 1, "h-", swatch, "z", paths[shade], "\"/>\n");
    }
    return concat(
        out, svg_text("aside", kLeft, 15, "no trust"),
        svg_text("aside", key_left + swatch * kTrustShades.size() + 6, 15,
                 paths[kSilent].empty() ? "full trust" : "full trust; blank where a trusted source sent nothing"),
        labels, round_axis(labels_of(timeline.trust()), bottom), "</svg>\n");
}

}  // namespace orme::cli
