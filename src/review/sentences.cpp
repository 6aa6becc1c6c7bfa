// A review's verdict in words.
#include "base/words.hpp"
#include "review/constants.hpp"
#include "review/review.hpp"

namespace orme::review {
namespace {

// Fewer rounds than this show little of a source.
constexpr std::size_t kFewRounds = 5;

std::string round_words(const std::string& label) {
    const bool number = !label.empty() && label.find_first_not_of("0123456789") == std::string::npos;
    return number ? concat("round ", label) : concat('"', label, '"');
}

std::string percent(std::size_t part, std::size_t whole) {
    const double share = 100 * static_cast<double>(part) / static_cast<double>(whole);
    return share < 0.1 ? "under 0.1%" : concat(rounded(share), "%");
}

}  // namespace

std::string Review::source_name(Source source) const {
    return sources_.given() ? sources_[source] : concat("source ", sources_[source]);
}

std::string Review::coordinate_words(std::size_t coordinate) const {
    if (dim() == 1) return "";
    return coordinates_.given() ? concat(" in \"", coordinates_[coordinate], '"')
                                : concat(" in coordinate ", coordinates_[coordinate]);
}

std::string Review::period(const Verdict& verdict) const {
    // A drift has no sharp beginning.
    const std::string first =
        concat(verdict.fault.kind == FaultKind::drift ? "about " : "", round_words(rounds_[verdict.first]));
    const std::string last = round_words(rounds_[verdict.last]);
    if (verdict.episodes > 1) return concat(" in ", verdict.episodes, " episodes from ", first, " to ", last);
    if (!verdict.ended) return verdict.began ? concat(" since ", first) : "";
    return verdict.began ? concat(" from ", first, " to ", last) : concat(" until ", last);
}

std::string Review::sentence(const SourceFindings& found) const {
    const Verdict& verdict = found.verdict;
    std::string where = verdict.across_coordinates ? "" : coordinate_words(found.coordinate);
    if (verdict.fault.kind == FaultKind::together) {
        std::vector<std::string> names;
        names.reserve(verdict.partners.size());
        for (const Source partner : verdict.partners) names.push_back(source_name(partner));
        const std::size_t unnamed = verdict.group_size - 1 - names.size();
        where = concat(" with ", listed(names), unnamed > 0 ? concat(" and ", counted(unnamed, "other")) : "",
                       " (correlation ", with_decimals(verdict.fault.rate, 2), ")");
    }
    const std::size_t others = verdict.other_coordinates;
    return concat(in_words(verdict.fault, where + period(verdict), verdict.across_coordinates ? "values" : "reports"),
                  others > 0 ? concat("; also off in ", counted(others, "other column")) : "");
}

std::string Review::suspect_lines(std::size_t most) const {
    const std::vector<const SourceFindings*> order = ranked();
    const auto suspects = static_cast<std::size_t>(std::ranges::count_if(order, &SourceFindings::suspect));
    std::string text = suspects == 0
                           ? "No source is a suspect.\n"
                           : concat(counted(suspects, "suspect"), ", with a score above 1", most > 0 ? ":\n" : ".\n");
    for (std::size_t i = 0; i < std::min(most, suspects); ++i) {
        const SourceFindings& found = *order[i];
        text += concat("  ", source_name(found.source), ": ", sentence(found), " (score ",
                       rounded(found.score, found.score < 2 ? 3 : 2), "; it moves a plain mean by up to ",
                       rounded(found.effect), ")\n");
    }
    if (most > 0 && suspects > most) text += concat("  and ", suspects - most, " more\n");
    if (suspects == order.size() || order[suspects]->score == 0) return text;
    return concat(text, suspects == 0 ? "The highest score is " : "The next highest score is ",
                  with_decimals(std::min(order[suspects]->score, 0.99), 2), ", for ",
                  source_name(order[suspects]->source), suspects == 0 ? "; a suspect's is above 1.\n" : ".\n");
}

std::string Review::cautions() const {
    const auto names = [&](const std::vector<Source>& some) {
        std::vector<std::string> all;
        all.reserve(some.size());
        for (const Source source : some) all.push_back(source_name(source));
        return listed(all);
    };
    std::string text;
    std::vector<Source> weighed_down;
    for (const SourceFindings& found : findings_.sources) {
        if (!found.suspect() && found.trust < kLowTrust) weighed_down.push_back(found.source);
    }
    if (!weighed_down.empty()) {
        text += concat("These are no suspects, but count for less as they lean one way: ", names(weighed_down), ".\n");
    }
    if (const Camps& camps = findings_.camps; !camps.lower.empty()) {
        text += concat("The sources form two camps", coordinate_words(camps.coordinate), ", ", rounded(camps.distance),
                       " apart, and the estimates lie between them. Lower: ", names(camps.lower),
                       ". Higher: ", names(camps.higher), ".\n");
    }
    if (2 * findings_.thin_rounds > findings_.rounds.size()) {
        text += "Most rounds have under 3 reports, so a disagreement seldom shows who is wrong.\n";
    }
    if (findings_.rounds.size() < kFewRounds) text += "So few rounds show only a gross fault.\n";
    return text;
}

const std::string& Review::summary(std::size_t most) {
    std::size_t reports = 0;
    for (const SourceFindings& found : findings_.sources) reports += found.reports;
    std::string text = concat(
        "Reviewed ", counted(reports, "report"), " from ", counted(findings_.sources.size(), "source"), " in ",
        counted(findings_.rounds.size(), "round"),
        findings_.ordered ? ", taken in order of time.\n" : ", taken as items in no order.\n", suspect_lines(most));
    const auto faulty = static_cast<std::size_t>(std::ranges::count(findings_.faulty, 1));
    if (faulty > 0) {
        text += concat(counted(faulty, "value"), " (", percent(faulty, std::max(faulty, findings_.values)), ") ",
                       faulty == 1 ? "is" : "are", " faulty, and left out of the estimates.\n");
    }
    text += cautions();
    summary_.swap(text);
    return summary_;
}

}  // namespace orme::review
