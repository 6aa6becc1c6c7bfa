#include "review_command/summary.hpp"

#include <array>

#include "common/figures.hpp"

namespace orme::cli {
namespace {

// A panel of up to kMostRanked is ranked whole. Of a larger one, the first kRankedOfMany are.
constexpr std::size_t kMostRanked = 40;
constexpr std::size_t kRankedOfMany = 15;
constexpr std::size_t kMostGroupsExplained = 10;

std::string ranking(const Review& review) {
    const std::size_t all = review.ranking.size();
    const std::size_t shown = all <= kMostRanked ? all : kRankedOfMany;
    using Row = std::array<std::string, 7>;
    std::vector<Row> rows = {{"score", "offset", "gain", "noise", "faulty", "reports", "source"}};
    for (const Verdict& verdict : std::span(review.ranking).first(shown)) {
        const Text column = review.panel.columns[verdict.column].name;
        rows.push_back({score_text(verdict.score), review.offset_text(verdict), fixed(verdict.gain, 2),
                        fixed(verdict.noise, 1), percent(verdict.faulty_share), concat(verdict.reports),
                        concat(printable(review.name_of(verdict)), review.panel.dim() > 1 ? ", in " : "",
                               review.panel.dim() > 1 ? printable(column) : "")});
    }
    // The name comes last, as its width on a terminal is not known.
    std::array<std::size_t, 6> widths{};
    for (const Row& row : rows) {
        for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    std::string out = "Ranking (a typical source has offset 0, gain 0 and noise 1):\n";
    for (const Row& row : rows) {
        for (std::size_t i = 0; i < widths.size(); ++i) out += std::string(2 + widths[i] - row[i].size(), ' ') + row[i];
        out += concat("  ", row.back(), "\n");
    }
    if (shown < all) out += concat("  and ", counted(all - shown, "more source"), "; --sources FILE ranks them all\n");
    return out;
}

std::string verdict_on(const Review& review) {
    const bool explains_all = review.suspects().size() <= Review::kMostExplained;
    return concat(review.summary, explains_all ? "" : concat("Suspects by kind: ", review.kinds(), "\n"),
                  ranking(review));
}

}  // namespace

std::string review_headline(const Reviews& reviews, const Groups& groups) {
    std::size_t rounds = 0;
    std::size_t sources = 0;
    for (const Review& review : reviews) {
        rounds += review.panel.rounds.size();
        sources += review.panel.sources.size();
    }
    return concat(counted(rounds, "round"), ", ", counted(sources, "source"),
                  groups.are_named() ? concat(" in ", counted(groups.size(), "group")) : "");
}

std::string order_note(const Reviews& reviews) {
    if (std::ranges::any_of(reviews, [](const Review& one) { return one.has_data && !one.ordered; }))
        return "the rounds are taken as items in no order; if they are times, give --ordered true";
    const Panel& panel = std::ranges::find_if(reviews, &Review::has_data)->panel;
    if (read_label(panel.rounds[0]).is_time()) return "";
    return "the rounds are taken as times; if they are numbered items, give --ordered false";
}

std::vector<std::string> review_warnings(const Reviews& reviews, const Groups& groups) {
    std::vector<std::string> out;
    for (unsigned bit = 1; orme_warning_text(bit) != nullptr; bit <<= 1U) {
        const auto has_it = [bit](const Review& review) { return (review.warnings & bit) != 0; };
        const auto count = static_cast<std::size_t>(std::ranges::count_if(reviews, has_it));
        if (count == 0) continue;
        const auto first = static_cast<GroupId>(std::ranges::find_if(reviews, has_it) - reviews.begin());
        out.push_back(concat(groups.are_named() ? concat("in ", groups.title(first), ", ") : "",
                             count > 1 ? concat("and likewise in ", counted(count - 1, "other group"), ", ") : "",
                             orme_warning_text(bit), " (", orme_warning_name(bit), ")"));
    }
    return out;
}

std::string verdicts(const Reviews& reviews, const Groups& groups) {
    if (!groups.are_named()) return verdict_on(reviews[0]);
    std::string out;
    std::vector<std::string> clear;
    std::size_t affected = 0;
    for (GroupId group = 0; group < reviews.size(); ++group) {
        if (!reviews[group].has_data) continue;
        if (reviews[group].suspects().empty()) {
            clear.push_back(groups.title(group));
        } else if (++affected <= kMostGroupsExplained) {
            out += concat("In ", groups.title(group), ":\n", verdict_on(reviews[group]));
        }
    }
    if (affected > kMostGroupsExplained)
        out += concat("There are suspects in ", counted(affected - kMostGroupsExplained, "more group"), ".\n");
    if (!clear.empty()) out += concat("No suspect in ", listed(clear), ".\n");
    const bool all_ranked = clear.empty() && affected <= kMostGroupsExplained;
    return all_ranked ? out : out + "--sources FILE ranks the sources of every group.\n";
}

}  // namespace orme::cli
