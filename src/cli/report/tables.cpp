#include "report/tables.hpp"

#include "common/figures.hpp"
#include "report/markup.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamedInGroup = 3;

std::string table(Text head, Text rows) {
    return scrolling(concat("<table>\n<thead><tr>", head, "</thead>\n<tbody>\n", rows, "</tbody></table>"));
}

std::string words(Text markup) { return concat(R"(<td class="words">)", markup); }

std::string first_round(const Review& review, const Verdict& suspect) {
    const std::size_t first = suspect.at_fault ? suspect.at_fault->first : 0;
    return concat("<td>", first == 0 ? "the start" : escaped(review.panel.rounds[first]));
}

}  // namespace

std::string suspect_table(const Review& review, std::span<const Verdict> suspects) {
    std::string rows;
    for (const Verdict& suspect : suspects) {
        rows += concat("<tr><td><b>", escaped(review.name_of(suspect)), "</b>", words(prose(suspect.sentence)),
                       review.ordered ? first_round(review, suspect) : "", "<td>", rounded(suspect.effect), "<td>",
                       score_text(suspect.score), "\n");
    }
    return table(concat(R"(<th>Source<th class="words">What is wrong)", review.ordered ? "<th>Since" : "",
                        "<th>Effect<th>Score"),
                 rows);
}

std::string source_table(const Review& review, std::span<const Verdict> verdicts) {
    const bool names_column = review.panel.dim() > 1;
    std::string rows;
    for (const Verdict& verdict : verdicts) {
        const std::string name = escaped(review.name_of(verdict));
        rows += concat("<tr><td>", verdict.suspect ? concat("<b>", name, "</b>") : name, "<td>",
                       score_text(verdict.score), "<td>", verdict.reports,
                       names_column ? concat("<td>", escaped(review.panel.columns[verdict.column].name)) : "", "<td>",
                       review.offset_text(verdict), "<td>", fixed(verdict.gain, 2), "<td>", fixed(verdict.noise, 1),
                       "<td>", percent(verdict.faulty_share), "<td>", fixed(verdict.weight, 2), "\n");
    }
    return table(concat("<th>Source<th>Score<th>Reports", names_column ? "<th>Worst column" : "",
                        "<th>Offset<th>Gain<th>Noise<th>Faulty values<th>Weight"),
                 rows);
}

std::string group_table(std::span<const PanelResults> panels) {
    std::string rows;
    for (const PanelResults& panel : panels) {
        const std::span<const Verdict> suspects = panel.review->suspects();
        std::string named;
        for (const Verdict& suspect : suspects.first(std::min(suspects.size(), kMostNamedInGroup))) {
            named += concat("<div><b>", prose(panel.review->name_of(suspect), kShortText),
                            "</b>: ", prose(suspect.sentence), "</div>");
        }
        if (suspects.size() > kMostNamedInGroup) named += concat("and ", suspects.size() - kMostNamedInGroup, " more");
        rows += concat("<tr><td>", escaped(panel.title), "<td>", panel.review->panel.sources.size(), "<td>",
                       suspects.size(), words(named), "\n");
    }
    return table(R"(<th>Group<th>Sources<th>Suspects<th class="words">What is wrong)", rows);
}

}  // namespace orme::cli
