#include "report/page.hpp"

#include "report/drawings.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kOpenRows = 15;
constexpr std::size_t kMostRows = 500;
// Suspects are charted until the charts hold so many rounds in all, which bounds the size of the page.
constexpr std::size_t kMostChartedRounds = 20000;
constexpr std::size_t kMostCharts = 100;
constexpr std::size_t kOpenCharts = 6;
constexpr std::size_t kLongestSentence = 2000;

constexpr Text kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 960px; margin: 0 auto;
       padding: 12px 20px 40px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 12px 0 2px }
h2 { font-size: 18px; margin: 26px 0 6px; padding-bottom: 3px; border-bottom: 1px solid #d5dae1 }
p, ul { margin: 6px 0 }
.aside { color: #596372; fill: #596372 }
.verdict { font-size: 17px }
.scroll { overflow-x: auto }
svg { display: block; width: 100%; min-width: 760px; font-size: 12px; fill: #1c2430 }
.name { font-weight: 600; font-size: 13px }
.level, .end { text-anchor: end }
.round { text-anchor: middle }
.grid { stroke: #e6e9ee }
.tick { stroke: #8a93a1 }
.band { fill: #cfe0f5 }
.line { fill: none; stroke-width: 1.2; stroke-linejoin: round; stroke-linecap: round }
.estimate { stroke: #0b4f9e; border-color: #0b4f9e; stroke-width: 2 }
.mean { stroke: #d95f02; border-color: #d95f02 }
.median { stroke: #3d8b55; border-color: #3d8b55; stroke-dasharray: 4 3 }
.suspect { stroke: #b2182b; border-color: #b2182b }
.dots { fill: none; stroke-width: 7; stroke-linecap: round; stroke-opacity: 0.75 }
.trusted { stroke: #4a7fbd }
.zero { stroke: #8a93a1 }
figure { margin: 14px 0 0 }
.key i { display: inline-block; width: 26px; margin: 0 6px 4px 0; border-top-width: 2px; border-top-style: solid }
.key .median { border-top-style: dashed }
.key .estimate { box-shadow: 0 0 0 4px #cfe0f5; margin-right: 10px }
.key span { margin-right: 22px; white-space: nowrap }
table { border-collapse: collapse; width: 100%; table-layout: fixed; min-width: 860px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; text-align: right; border-bottom: 1px solid #e6e9ee }
th:first-child, td:first-child { text-align: left; width: 14% }
th:nth-child(2) { width: 5% }
th:nth-child(3) { width: 8% }
th { overflow-wrap: normal }
th:last-child, td:last-child { text-align: left; width: 28%; padding-left: 18px }
summary { cursor: pointer; margin: 8px 0; color: #0b4f9e }
</style>
)";

std::string section(Text id, Text title, Text body) {
    return concat(R"(<section id=")", id, "\">\n<h2>", title, "</h2>\n", body, "</section>\n");
}

std::string aside(Text markup) { return concat(R"(<p class="aside">)", markup, "</p>\n"); }
std::string scrolling(Text markup) { return concat(R"(<div class="scroll">)", markup, "</div>\n"); }

std::string bullets(const std::vector<std::string>& sentences) {
    std::string out = "<ul>\n";
    for (std::string sentence : sentences) {
        if (is_letter(sentence[0])) sentence[0] = static_cast<char>(lower(sentence[0]) - 'a' + 'A');
        out += concat("<li>", escaped(sentence, kLongestSentence), "</li>\n");
    }
    return out + "</ul>\n";
}

std::string verdict(const PanelSummary& summary) {
    if (summary.standings.empty()) return "This method estimates without rating the sources.";
    const std::size_t count = summary.distrusted();
    if (count == 0) return "No source is distrusted at the end.";
    std::vector<std::string> names(count);
    for (std::size_t i = 0; i < std::min(count, kOpenRows); ++i)
        names[i] = concat("<b>", escaped(summary.standings[i].name), "</b>");
    return concat(counted(count, "source"), count == 1 ? " is" : " are", " distrusted at the end: ", listed(names, 6),
                  ".");
}

std::string estimates(const Timeline& timeline) {
    std::string out = R"(<p class="key"><span><i class="estimate"></i>orme, &plusmn; 2 standard errors</span> )"
                      R"(<span><i class="mean"></i>plain mean</span> <span><i class="median"></i>median</span></p>)";
    const std::size_t columns = timeline.value_names().size();
    const std::size_t shown = std::min(columns, Timeline::kMostCharts);
    for (std::size_t column = 0; column < shown; ++column) out += scrolling(estimate_chart(timeline, column));
    const std::uint64_t stride = timeline.points().stride;
    return out +
           aside(concat(
               "The band shows sampling noise only, not what liars may still do.",
               stride > 1 ? concat(" Each point is the mean of ", counted(stride, "round"), ".") : "",
               shown < columns ? concat(" These are the first ", shown, " of ", counted(columns, "column"), ".") : ""));
}

std::string trust(const PanelSummary& summary, const Timeline& timeline) {
    const std::uint64_t stride = timeline.trust().stride;
    // Most sources end with full trust. Of those, the ones that once lost it are the ones to show.
    std::vector<Standing> standings = summary.standings;
    std::ranges::stable_sort(standings, {}, [&](const Standing& source) {
        return std::pair(source.trust, -static_cast<double>(timeline.spells()[source.index].rounds));
    });
    return scrolling(trust_map(timeline, standings)) +
           aside(concat("Sources are in order of their trust at the end, least trusted first.",
                        stride > 1 ? concat(" Each cell is the mean of ", counted(stride, "round"), ".") : ""));
}

struct Suspect {
    const Standing* source;
    diagnose::Fault fault;
};

// Honest sources dip now and then by chance, so one that has recovered is listed only after so many rounds down.
std::uint64_t long_time(const Timeline& timeline) { return std::max<std::uint64_t>(5, timeline.rounds() / 10); }

std::vector<Suspect> find_suspects(const PanelSummary& summary, const diagnose::Diagnosis& diagnosis,
                                   const Timeline& timeline) {
    std::vector<Suspect> suspects;
    std::vector<std::size_t> recovered;
    for (const Standing& source : summary.standings) {
        if (source.trust < kDistrusted) {
            suspects.push_back({&source, summary.faults[suspects.size()]});
        } else if (timeline.spells()[source.index].rounds >= long_time(timeline)) {
            suspects.push_back({&source, {}});
            recovered.push_back(source.index);
        }
    }
    std::size_t place = summary.faults.size();
    for (diagnose::Fault& fault : diagnosis.faults_of(recovered)) suspects[place++].fault = std::move(fault);
    return suspects;
}

// What `draw` makes of the first `open` suspects, and of the others behind a click.
template <class Draw>
std::string folded_after(std::size_t open, std::span<const Suspect> suspects, Draw draw) {
    if (suspects.size() <= open) return draw(suspects);
    return concat(draw(suspects.first(open)), "<details><summary>", suspects.size() - open, " more</summary>\n",
                  draw(suspects.subspan(open)), "</details>\n");
}

std::string suspect_table(std::span<const Suspect> suspects, const Timeline& timeline) {
    std::string out =
        "<table>\n<thead><tr><th>Source<th>Trust<th>Reports<th>Rounds distrusted<th>Last fell in<th>Recovered "
        "in<th>What is wrong</thead>\n<tbody>\n";
    for (const auto& [source, fault] : suspects) {
        const Spell& spell = timeline.spells()[source->index];
        out += concat(
            "<tr><td>", escaped(source->name), "<td>", with_decimals(source->trust, 2), "<td>", source->reports, "<td>",
            spell.rounds, "<td>", spell.fell ? escaped(*spell.fell) : "an earlier run", "<td>",
            spell.recovered ? escaped(*spell.recovered) : "", "<td>", escaped(in_words(fault), kLongestSentence), "\n");
    }
    return scrolling(out + "</tbody></table>");
}

std::string suspect_list(std::span<const Suspect> suspects, const Timeline& timeline) {
    if (suspects.empty()) return "<p>None.</p>\n";
    const auto rows = suspects.first(std::min(suspects.size(), kMostRows));
    return folded_after(kOpenRows, rows, [&](auto some) { return suspect_table(some, timeline); }) +
           aside(concat("A source is distrusted while its trust is under ", kDistrusted,
                        ". Listed are those that end so, and those that were for ",
                        counted(long_time(timeline), "round"),
                        " or more. The last column describes how a source differs from the rest, which is no proof "
                        "that the rest are right.",
                        rows.size() < suspects.size()
                            ? concat(" These are the first ", rows.size(), " of ", counted(suspects.size(), "suspect"),
                                     "; --trust writes every source.")
                            : ""));
}

std::string suspect_charts(std::span<const Suspect> suspects, const diagnose::Diagnosis& diagnosis) {
    const std::size_t rounds = diagnosis.rounds().size();
    const auto shown = suspects.first(std::min({suspects.size(), kMostCharts, kMostChartedRounds / rounds}));
    const auto figures = [&](std::span<const Suspect> some) {
        std::string out;
        for (const auto& [source, fault] : some) {
            out += concat("<figure><figcaption><b>", escaped(source->name),
                          "</b>: ", escaped(in_words(fault), kLongestSentence), "</figcaption>\n",
                          scrolling(suspect_chart(diagnosis, *source, fault)), "</figure>\n");
        }
        return out;
    };
    const bool sampled = diagnosis.rounds().back()->number >= rounds;
    return concat(R"(<p class="key"><span><i class="suspect"></i>the suspect</span> )",
                  R"(<span><i class="estimate"></i>orme, with the band in which most trusted reports lie</span></p>)",
                  folded_after(kOpenCharts, shown, figures),
                  aside(concat("Each is drawn in the column in which it is farthest off.",
                               sampled ? " Of the earlier rounds, only a sample is drawn." : "",
                               shown.size() < suspects.size() ? concat(" These are the first ", shown.size(), " of ",
                                                                       counted(suspects.size(), "suspect"), ".")
                                                              : "")));
}

std::string source_sections(const PanelSummary& summary, const diagnose::Diagnosis& diagnosis,
                            const Timeline& timeline) {
    const std::vector<Suspect> suspects = find_suspects(summary, diagnosis, timeline);
    std::string out = section("trust", "Trust over time", trust(summary, timeline)) +
                      section("suspects", "Suspects", suspect_list(suspects, timeline));
    if (!suspects.empty())
        out += section("faults", "Each suspect against the estimate", suspect_charts(suspects, diagnosis));
    const std::string plot = offset_noise_plot(diagnosis, summary.standings);
    if (plot.empty()) return out;
    return out + section("sources", "Offset and noise",
                         scrolling(plot) + aside("A dot is a source, red if distrusted. Its offset is its mean gap "
                                                 "from the estimate. Its noise is "
                                                 "how much that gap varies, over the same for the typical trusted "
                                                 "source. Both scales are compressed far from 0."));
}

}  // namespace

std::string report_page(const Summary& summary, const Timeline& timeline) {
    // The page may be passed on, so it does not show where the file lay.
    const std::string name = escaped(Text(summary.input).substr(summary.input.rfind('/') + 1));
    std::string out =
        concat(kHead, "<title>", name, " - orme report</title>\n</head>\n<body>\n<h1>", name, "</h1>\n",
               aside(escaped(summary.headline, kLongestSentence)), R"(<p class="verdict">)", verdict(summary.panels[0]),
               "</p>\n", section("estimate", "Estimate", estimates(timeline)));
    if (const PanelSummary& panel = summary.panels[0]; panel.diagnosis)
        out += source_sections(panel, *panel.diagnosis, timeline);
    std::vector<std::string> warnings = summary.warnings;
    warnings.insert(warnings.begin(), summary.cautions.begin(), summary.cautions.end());
    warnings.insert(warnings.end(), summary.notes.begin(), summary.notes.end());
    return concat(out, section("warnings", "Warnings", warnings.empty() ? "<p>None.</p>\n" : bullets(warnings)),
                  section("reading", "How the input was read", bullets(summary.reading)),
                  aside(concat("Made by orme ", orme_version(), ".")), "</body>\n</html>\n");
}

}  // namespace orme::cli
