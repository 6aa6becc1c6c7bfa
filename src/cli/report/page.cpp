#include "report/page.hpp"

#include <set>

#include "common/figures.hpp"
#include "report/drawings.hpp"
#include "report/markup.hpp"
#include "report/style.hpp"
#include "report/tables.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kOpenRows = 15;
constexpr std::size_t kMostRows = 500;
constexpr std::size_t kOpenCharts = 6;
constexpr std::size_t kMostCharts = 100;
constexpr std::size_t kMostScatterPlots = 4;
constexpr std::size_t kMostNamed = 6;
// These keep the page quick to open. Suspects, and then groups, are drawn until their drawings fill so many bytes.
constexpr std::size_t kMostChartBytes = 700'000;
constexpr std::size_t kMostGroupBytes = 1'200'000;

constexpr Text kNoVerdict = "This method estimates without rating the sources.";

std::string bullets(const std::vector<std::string>& sentences) {
    std::string out = "<ul>\n";
    for (std::string sentence : sentences) {
        if (is_letter(sentence[0])) sentence[0] = static_cast<char>(lower(sentence[0]) - 'a' + 'A');
        out += concat("<li>", prose(sentence), "</li>\n");
    }
    return out + "</ul>\n";
}

// Each entry is a sample, as markup, and its meaning.
std::string key(std::initializer_list<std::pair<std::string, Text>> entries) {
    std::string out = R"(<p class="key">)";
    for (const auto& [sample, meaning] : entries) {
        if (!meaning.empty()) out += concat("<span>", sample, meaning, "</span> ");
    }
    return out + "</p>\n";
}

std::string line(Text css_class) { return concat(R"(<i class=")", css_class, "\"></i>"); }
std::string patch(Text css_class) { return concat(R"(<b class=")", css_class, "\"></b>"); }
std::string lead(Text markup) { return concat(R"(<p class="lead">)", markup, "</p>\n"); }

std::string first_of(std::size_t shown, std::size_t all, Text noun) {
    return shown < all ? concat(" These are the first ", shown, " of ", counted(all, noun), ".") : "";
}

// A table of the first few items, with more behind a click.
template <class Item, class Draw>
std::string long_table(std::span<const Item> items, Draw draw) {
    const auto rows = items.first(std::min(items.size(), kMostRows));
    if (rows.size() <= kOpenRows) return draw(rows);
    return draw(rows.first(kOpenRows)) +
           foldable(concat(rows.size() - kOpenRows, " more"), draw(rows.subspan(kOpenRows)));
}

std::string overview(const Review& review) {
    std::string text = review.overview;
    std::ranges::replace(text, '\n', ' ');
    return concat("<p>", prose(text), "</p>\n");
}

// How much all the faults mattered together, in the column of the worst suspect.
std::string joint_effect(const Review& review, const Timeline& timeline) {
    const ValueColumn& worst = review.panel.columns[review.ranking[0].column];
    if (worst.place >= timeline.columns().size() || timeline.largest_gap(worst.place).size == 0) return "";
    const Timeline::Gap& gap = timeline.largest_gap(worst.place);
    return concat(" The plain mean", review.panel.dim() > 1 ? concat(" of ", escaped(worst.name)) : "", " lies up to ",
                  rounded(gap.size), " from the estimate, in the round ", prose(quote(gap.round)), ".");
}

std::string verdict(const Review* review, const Timeline& timeline) {
    if (review == nullptr) return lead(kNoVerdict);
    if (!review->has_data) return lead("No value was usable.");
    const std::span<const Verdict> suspects = review->suspects();
    const std::string all = counted(review->panel.sources.size(), "source");
    if (suspects.empty()) return lead(concat("There is no suspect among the ", all, ".")) + overview(*review);
    std::vector<std::string> names(suspects.size());
    for (std::size_t i = 0; i < std::min(suspects.size(), kMostNamed); ++i)
        names[i] = concat("<b>", prose(review->name_of(suspects[i]), kShortText), "</b>");
    return concat(
        lead(concat(suspects.size(), " of ", all,
                    suspects.size() == 1 ? " is a suspect: " : " are suspects: ", listed(names, kMostNamed), ".",
                    suspects.size() > kOpenRows ? concat(" By kind of fault: ", review->kinds(), ".") : "",
                    joint_effect(*review, timeline))),
        long_table(suspects, [&](auto some) { return suspect_table(*review, some); }),
        aside(concat("The effect is the most that the source moves one round's plain mean, in the data's "
                     "unit. A suspect differs from the rest; that is no proof that the rest are right.",
                     first_of(kMostRows, suspects.size(), "suspect"))),
        overview(*review));
}

std::string episodes(const Review& review) {
    return concat(key({{patch("reported"), "reported"},
                       {patch("high"), "reads high"},
                       {patch("low"), "reads low"},
                       {patch("stuck"), "stuck"},
                       {patch("other"), "another fault"}}),
                  scrolling(episode_map(review)),
                  aside(concat("Sources are in order of their score, and suspects are in bold. A dark bar is an "
                               "episode, which is a stretch of faulty reports. A pale bar covers the rounds that a "
                               "suspect's verdict is about. Point at a bar to read it.",
                               review.ranking.size() > kMostSingleRows
                                   ? " A row of many sources is the deeper purple, the more of them are at fault."
                                   : "")));
}

// The worst suspect of each kind comes first, so that the open charts show the variety.
std::vector<const Verdict*> suspects_to_draw(const Review& review) {
    std::vector<const Verdict*> leading;
    std::vector<const Verdict*> rest;
    std::set<Text> kinds;
    for (const Verdict& suspect : review.suspects()) {
        const bool leads = kinds.insert(suspect.kind).second || review.suspects().size() <= kOpenCharts;
        (leads ? leading : rest).push_back(&suspect);
    }
    leading.insert(leading.end(), rest.begin(), rest.end());
    leading.resize(std::min(leading.size(), kMostCharts));
    return leading;
}

std::string suspect_charts(const Review& review, std::size_t most_bytes) {
    const std::vector<const Verdict*> chosen = suspects_to_draw(review);
    SuspectCharts charts(review, chosen);
    std::string open;
    std::string closed;
    std::size_t shown = 0;
    for (; shown < chosen.size() && open.size() + closed.size() < most_bytes; ++shown) {
        const Verdict& suspect = *chosen[shown];
        (shown < kOpenCharts ? open : closed) +=
            concat("<figure><figcaption><b>", escaped(review.name_of(suspect)), "</b>: ", prose(suspect.sentence),
                   "</figcaption>\n", scrolling(charts.draw(suspect)), "</figure>\n");
    }
    const std::size_t all = review.suspects().size();
    return concat(
        key({{review.ordered ? line("suspect") : patch("dot"), "the suspect's reports"},
             {line("estimate"), "the estimate with hindsight, in the band of most other reports"},
             {patch("episode"), review.ordered ? "an episode" : ""}}),
        open, closed.empty() ? "" : foldable(concat(shown - kOpenCharts, " more"), closed),
        aside(concat(
            review.ordered ? "A sound source stays near the band." : "The dots of a sound source rise with the line.",
            review.panel.dim() > 1 ? " Each suspect is drawn in its worst column." : "",
            all > kOpenCharts ? " The worst of each kind come first." : "", first_of(shown, all, "suspect"))));
}

std::string estimates(const Timeline& timeline) {
    std::string out = key({{line("estimate"), "orme, &plusmn; 2 standard errors"},
                           {line("mean"), "plain mean"},
                           {line("median"), "median"}});
    const std::size_t shown = timeline.columns().size();
    for (std::size_t column = 0; column < shown; ++column) out += scrolling(estimate_chart(timeline, column));
    const std::uint64_t stride = timeline.points().stride;
    return out + aside(concat("The band shows sampling noise only, not what bad sources may still do.",
                              timeline.is_sorted_by_estimate()
                                  ? concat(" The rounds have no order, so they are sorted by their estimate of ",
                                           escaped(timeline.columns()[0].name), ".")
                                  : "",
                              stride > 1 ? concat(" Each point is the mean of ", counted(stride, "round"), ".") : "",
                              first_of(shown, shown + timeline.columns_left_out(), "column")));
}

std::string trust(const TrustTimeline& timeline) {
    const std::uint64_t stride = timeline.trust().stride;
    return scrolling(trust_map(timeline)) +
           aside(concat("Trust is how much a source counted in the estimate as the rounds came. It is a weight and no "
                        "verdict. The least trusted at the end come first.",
                        stride > 1 ? concat(" Each cell is the mean of ", counted(stride, "round"), ".") : ""));
}

std::string sources(const Review& review) {
    std::string plots;
    for (std::size_t column = 0; column < std::min(review.panel.dim(), kMostScatterPlots); ++column) {
        if (const std::string plot = offset_noise_plot(review, column); !plot.empty()) plots += scrolling(plot);
    }
    return concat(
        plots,
        plots.empty() ? "" : aside("A dot is a source, red if it is a suspect. Both scales are compressed far from 0."),
        long_table(std::span(review.ranking), [&](auto some) { return source_table(review, some); }),
        aside(concat("The offset is how far a source reads above the others. The gain is how much more than they do it "
                     "moves with the level, so -0.2 is a fifth less. Noise and weight are 1 for a typical source.",
                     first_of(kMostRows, review.ranking.size(), "source"))));
}

// All that follows the verdict.
std::string evidence(const PanelResults& panel, const Timeline& timeline, std::size_t most_chart_bytes) {
    const Review* const review = panel.review != nullptr && panel.review->has_data ? panel.review : nullptr;
    std::string out;
    if (review != nullptr && review->ordered && review->panel.rounds.size() > 1)
        out += section("episodes", "When each source was at fault", episodes(*review));
    if (review != nullptr && !review->suspects().empty())
        out += section("faults", "Each suspect against the others", suspect_charts(*review, most_chart_bytes));
    if (!timeline.points().bins.empty()) out += section("estimates", "Estimate", estimates(timeline));
    if (panel.trust != nullptr) out += section("trust", "Trust over time", trust(*panel.trust));
    if (review != nullptr) out += section("sources", "All sources", sources(*review));
    return out;
}

Timeline timeline_of(const PanelResults& panel) {
    return panel.estimates != nullptr ? *panel.estimates : Timeline(*panel.review);
}

std::size_t suspect_count(const PanelResults& panel) {
    return panel.review == nullptr ? 0 : panel.review->suspects().size();
}

std::string verdict_on_groups(std::span<const PanelResults> panels) {
    if (panels[0].review == nullptr) return lead(kNoVerdict);
    const auto affected = std::ranges::count_if(panels, [](const auto& panel) { return suspect_count(panel) > 0; });
    const std::string all = counted(panels.size(), "group");
    const std::string cut = first_of(kMostRows, panels.size(), "group");
    return concat(lead(affected == 0 ? concat("There is no suspect in the ", all, ".")
                                     : concat(affected, " of ", all, affected == 1 ? " has" : " have", " a suspect.")),
                  long_table(panels, group_table), cut.empty() ? "" : aside(cut));
}

std::string group_sections(std::span<const PanelResults> panels) {
    std::string out;
    std::size_t shown = 0;
    for (; shown < panels.size() && out.size() < kMostGroupBytes; ++shown) {
        const PanelResults& panel = panels[shown];
        const Timeline timeline = timeline_of(panel);
        out += section("group", escaped(panel.title),
                       verdict(panel.review, timeline) +
                           evidence(panel, timeline, kMostChartBytes / std::min(panels.size(), kOpenCharts)));
    }
    if (shown == panels.size()) return out;
    return out + aside(first_of(shown, panels.size(), "group") + " To draw another, choose it with --where.");
}

}  // namespace

std::string report_page(const Remarks& remarks, std::vector<PanelResults> panels) {
    std::stable_partition(panels.begin(), panels.end(),
                          [](const PanelResults& panel) { return suspect_count(panel) > 0; });
    const bool has_groups = !panels[0].title.empty();
    std::vector<std::string> warnings = remarks.cautions;
    warnings.insert(warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
    warnings.insert(warnings.end(), remarks.notes.begin(), remarks.notes.end());
    const Timeline timeline = timeline_of(panels[0]);
    // The page may be passed on, so it does not show where the file lay.
    const std::string name = escaped(Text(remarks.input).substr(remarks.input.rfind('/') + 1));
    return concat(
        kPageStart, "<title>", name, " - orme report</title>\n</head>\n<body>\n<h1>", name, "</h1>\n",
        aside(prose(remarks.headline)),
        section("verdict", "Verdict", has_groups ? verdict_on_groups(panels) : verdict(panels[0].review, timeline)),
        warnings.empty() ? "" : section("warnings", "Warnings and notes", bullets(warnings)),
        has_groups ? group_sections(panels) : evidence(panels[0], timeline, kMostChartBytes),
        section("reading", "How the input was read", bullets(remarks.reading)),
        aside(concat("Made by orme ", orme_version(), ".")), "</body>\n</html>\n");
}

}  // namespace orme::cli
