#include "estimate/summary.hpp"

#include "common/csv.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamed = 12;
// Above this, trust rounds to 1.00.
constexpr double kNearlyFull = 0.995;

std::string least_trusted(const PanelSummary& summary) {
    const std::size_t distrusted = summary.distrusted();
    std::vector<std::string> named;
    for (const Standing& source : summary.standings) {
        const bool enough =
            distrusted > 0 ? source.trust >= kDistrusted : source.trust >= kNearlyFull || named.size() == 3;
        if (enough) break;
        named.push_back(concat(printable(source.name), " (", with_decimals(source.trust, 2), ")"));
    }
    if (named.empty()) return "none, as every source has full trust";
    return listed(named, kMostNamed) + (distrusted == 0 ? "; none is under 0.5" : "");
}

void append_why(std::string& line, const diagnose::Diagnosis& diagnosis, std::size_t source,
                const diagnose::Fault* fault) {
    constexpr int digits = 4;
    const auto figure = [](double value) { return std::isfinite(value) ? diagnose::rounded(value, digits) : ""; };
    const diagnose::Profile& profile = diagnosis.profile(source);
    line += concat(",", fault != nullptr ? name_of(fault->kind) : "", ",", figure(profile.offset), ",",
                   figure(profile.noise), ",");
    if (!std::isnan(profile.offset)) append_cell(line, diagnosis.recording().column_name(profile.column));
    line += ',';
    if (fault != nullptr) append_cell(line, in_words(*fault));
}

}  // namespace

void RoundTally::Occurrences::add(const Round& round) {
    if (count++ > 0) return;
    first = round.label;
    first_group = round.group;
}

std::string RoundTally::Occurrences::describe(const Groups& groups) const {
    const std::string name = groups.round_name(first, first_group);
    return count == 1 ? "in the round " + name : concat("in ", counted(count, "round"), ", first in ", name);
}

void RoundTally::add(const Round& round, unsigned warnings) {
    ++estimated_;
    for (std::size_t bit = 0; warnings != 0; ++bit, warnings >>= 1U) {
        if ((warnings & 1U) != 0) warned_.at(bit).add(round);
    }
}

void RoundTally::add_empty(const Round& round) { empty_.add(round); }

std::vector<std::string> RoundTally::warnings(const Groups& groups) const {
    std::vector<std::string> out;
    if (empty_.count > 0) out.push_back(empty_.describe(groups) + ": no value was usable, so the estimate is NaN");
    for (std::size_t bit = 0; bit < warned_.size(); ++bit) {
        const char* const text = orme_warning_text(1U << bit);
        if (warned_[bit].count == 0 || text == nullptr) continue;
        out.push_back(concat(warned_[bit].describe(groups), ": ", text, " (", orme_warning_name(1U << bit), ")"));
    }
    return out;
}

std::size_t PanelSummary::distrusted() const {
    return std::ranges::count_if(standings, [](const Standing& source) { return source.trust < kDistrusted; });
}

void PanelSummary::find_faults(const diagnose::Recording& recording) {
    std::vector<bool> trusted(standings.size(), true);
    std::vector<std::size_t> suspects;
    for (const Standing& source : std::span(standings).first(distrusted())) {
        trusted[source.index] = false;
        suspects.push_back(source.index);
    }
    faults = diagnosis.emplace(recording, trusted).faults_of(suspects);
}

std::string Summary::text(const Groups& groups) const {
    std::string out;
    for (const std::string& line : reading) out += line + "\n";
    for (const std::string& note : notes) out += concat("Note: ", note, "\n");
    out += concat("Estimated: ", headline, "\n");
    for (const std::string& caution : cautions) out += concat("Warning: ", caution, "\n");
    for (const std::string& warning : warnings) out += concat("Warning ", warning, "\n");
    for (GroupId group = 0; group < panels.size(); ++group) {
        const PanelSummary& panel = panels[group];
        if (panel.standings.empty() || (groups.are_named() && panel.distrusted() == 0)) continue;
        out += concat("Least trusted", groups.are_named() ? " in " + groups.title(group) : "", ": ",
                      least_trusted(panel), "\n");
        for (std::size_t i = 0; i < std::min(panel.faults.size(), kMostNamed); ++i) {
            out += concat("  ", printable(panel.standings[i].name), ": ", in_words(panel.faults[i]), "\n");
        }
        if (panel.faults.size() > kMostNamed) out += "  --trust FILE --why explains them all\n";
    }
    return out;
}

std::string headline(Estimators& estimators, const Groups& groups, const RoundTally& tally) {
    std::uint64_t rounds = 0;
    std::uint64_t sources = 0;
    for (GroupId group = 0; group < groups.size(); ++group) {
        rounds += orme_round_count(estimators[group].get());
        sources += orme_source_count(estimators[group].get());
    }
    const std::uint64_t earlier = rounds - tally.estimated();
    std::vector<std::string> options;
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const Text name = orme_option_name(i);
        const std::string value = estimators.model().option(orme_option_name(i));
        const bool notable = name == "method" || name == "epsilon" || value != orme_option_default(i);
        if (notable && !value.empty()) options.push_back(concat(name, " ", printable(value)));
    }
    return concat(counted(tally.rounds(), "round"),
                  earlier > 0 ? concat(" after ", counted(earlier, "saved round")) : "", ", ",
                  counted(sources, "source"), groups.are_named() ? " in " + counted(groups.size(), "group") : "", "; ",
                  listed(options, options.size()));
}

std::string trust_table(const Summary& summary, const Groups& groups, bool why) {
    std::string out =
        concat(groups.csv_header(), "source,trust,reports", why ? ",fault,offset,noise,column,explanation\n" : "\n");
    for (GroupId group = 0; group < summary.panels.size(); ++group) {
        const PanelSummary& panel = summary.panels[group];
        for (std::size_t i = 0; i < panel.standings.size(); ++i) {
            const Standing& source = panel.standings[i];
            out += groups.csv_cells(group);
            append_cell(out, source.name);
            out += concat(",", source.trust, ",", source.reports);
            if (why && panel.diagnosis) {
                append_why(out, *panel.diagnosis, source.index, i < panel.faults.size() ? &panel.faults[i] : nullptr);
            }
            out += '\n';
        }
    }
    return out;
}

}  // namespace orme::cli
