#include "estimate/findings.hpp"

#include "common/csv.hpp"
#include "common/figures.hpp"
#include "report/page.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamed = 12;
constexpr std::size_t kMostGroupsNamed = 20;
// Above this, trust rounds to 1.00.
constexpr double kNearlyFull = 0.995;

bool has_distrusted(const std::vector<Standing>& standings) {
    return !standings.empty() && standings[0].trust < kDistrusted;
}

std::string least_trusted(const std::vector<Standing>& standings) {
    const bool any = has_distrusted(standings);
    std::vector<std::string> named;
    for (const Standing& source : standings) {
        if (any ? source.trust >= kDistrusted : source.trust >= kNearlyFull || named.size() == 3) break;
        named.push_back(concat(printable(source.name), " (", with_decimals(source.trust, 2), ")"));
    }
    if (named.empty()) return "none, as every source has full trust";
    return listed(named, kMostNamed) + (any ? "" : "; none is under 0.5");
}

std::string suspect_lines(const Review& review) {
    const std::span<const Verdict> suspects = review.suspects();
    std::string out;
    for (const Verdict& suspect : suspects.first(std::min(suspects.size(), kMostNamed)))
        out +=
            concat("  ", printable(review.name_of(suspect)), ": ", printable(suspect.sentence, kLongestSentence), "\n");
    if (suspects.size() > kMostNamed) out += "  --trust FILE --why explains them all\n";
    return out;
}

void append_why(std::string& line, const Review& review, const Verdict& verdict) {
    constexpr int digits = 4;
    line += concat(",", verdict.kind, ",", rounded(verdict.offset, digits), ",", rounded(verdict.noise, digits), ",");
    if (!std::isnan(verdict.offset)) append_cell(line, review.panel.columns[verdict.column].name);
    line += ',';
    append_cell(line, verdict.sentence);
}

}  // namespace

Findings::Findings(const EstimateRequest& request, const Groups& groups, std::vector<ValueColumn> columns,
                   const Estimator& model)
    : request_(request),
      groups_(groups),
      columns_(std::move(columns)),
      has_trust_(model.rates_sources()),
      finds_suspects_(has_trust_ && (!request.quiet || request.why || !request.report_path.empty())),
      could_calibrate_(is_among(model.option("calibrate"), "none noise") && model.option("combine") != "reports"),
      review_settings_(request.review_settings) {
    for (const char* const name : {"epsilon", "minimum", "maximum", "tolerance"}) {
        if (const std::string value = model.option(name); !value.empty()) review_settings_.emplace(name, value);
    }
    if (model.option("explain") == "true") explanation_.emplace(groups, columns_);
}

Text Findings::add(const RoundResult& result, const Estimator& estimator) {
    const Round& round = result.round;
    if (by_group_.size() <= round.group) by_group_.resize(round.group + std::size_t{1});
    Group& group = by_group_[round.group];
    if (!request_.report_path.empty()) {
        if (!group.estimates) group.estimates.emplace(columns_);
        group.estimates->add(round.label, round.values, result.estimate, result.error);
        if (has_trust_) group.trust.add(round, estimator);
    }
    if (!result.estimated) {
        tally_.add_empty(round.label, round.group);
        return "";
    }

    const unsigned warnings = orme_warnings(estimator.get());
    if ((warnings & ORME_WARN_TWO_CAMPS) != 0 && !tally_.has_warned(ORME_WARN_TWO_CAMPS))
        tally_.set_detail(ORME_WARN_TWO_CAMPS, camps_in_words(estimator, columns_));
    tally_.add(round.label, round.group, warnings);
    if (finds_suspects_) {
        if (!group.recording) group.recording.emplace(columns_, round.names.size());
        group.recording->add(round, result.estimate, by_group_.size());
    }
    if (!explanation_) return "";
    explanation_->add(round, estimator);
    return explanation_->json();
}

void Findings::conclude(Estimators& estimators, Remarks& remarks) {
    by_group_.resize(groups_.size());
    for (GroupId id = 0; id < by_group_.size(); ++id) {
        Group& group = by_group_[id];
        if (has_trust_ && orme_round_count(estimators[id].get()) > 0) group.standings = estimators[id].standings();
        if (!finds_suspects_) continue;
        if (!group.recording) group.recording.emplace(columns_, 0);
        group.review = group.recording->review(review_settings_, request_.threads);
    }
    remarks.headline = headline(estimators);
    tally_.set_detail(ORME_WARN_UNLIKE_SOURCES, "give --method diverse");
    remarks.warnings = tally_.warnings(groups_);
    if (!finds_suspects_) return;
    if (std::string warning = absence_warning(); !warning.empty()) remarks.cautions.push_back(std::move(warning));
    if (std::string note = limits_note(); !note.empty()) remarks.notes.push_back(std::move(note));
}

std::string Findings::headline(Estimators& estimators) const {
    std::uint64_t rounds = 0;
    std::uint64_t sources = 0;
    for (GroupId group = 0; group < groups_.size(); ++group) {
        rounds += orme_round_count(estimators[group].get());
        sources += orme_source_count(estimators[group].get());
    }
    const std::uint64_t earlier = rounds - tally_.estimated();
    std::vector<std::string> options;
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const Text name = orme_option_name(i);
        const std::string value = estimators.model().option(orme_option_name(i));
        const bool notable = name == "method" || name == "epsilon" || value != orme_option_default(i);
        if (notable && !value.empty()) options.push_back(concat(name, " ", printable(value)));
    }
    return concat(
        counted(tally_.rounds(), "round"), earlier > 0 ? concat(" after ", counted(earlier, "saved round")) : "", ", ",
        counted(sources, "source"), groups_.are_named() ? concat(" in ", counted(groups_.size(), "group")) : "", "; ",
        listed(options, options.size()));
}

std::string Findings::absence_warning() const {
    for (GroupId id = 0; id < by_group_.size() && could_calibrate_; ++id) {
        const Review& review = *by_group_[id].review;
        const AbsenceStep step = largest_absence_step(review, by_group_[id].recording->estimates());
        if (step.size == 0) continue;
        return concat("the estimate", columns_.size() > 1 ? " of " : "",
                      columns_.size() > 1 ? quote(review.panel.columns[step.column].name) : "", " steps by ",
                      with_sign(step.size), " in the round ", groups_.round_name(review.panel.rounds[step.round], id),
                      " only because a source with a lasting offset came or went; give --calibrate offset to make up "
                      "for whoever is absent, or use `orme review`");
    }
    return "";
}

std::string Findings::limits_note() const {
    for (GroupId id = 0; id < by_group_.size(); ++id) {
        const Panel& panel = by_group_[id].review->panel;
        const bool all_rounds = by_group_[id].recording->has_all_rounds();
        if (all_rounds && (panel.rounds.empty() || panel.dim() == columns_.size())) continue;
        if (panel.rounds.empty())
            return "the rounds are too large to keep, so no suspect was sought; `orme review` seeks them";
        return concat(
            "suspects were sought in ", all_rounds ? "all " : "the last ", counted(panel.rounds.size(), "round"),
            groups_.are_named() ? concat(" of ", groups_.title(id)) : "",
            panel.dim() < columns_.size() ? concat(", in ", panel.dim(), " of the ", counted(columns_.size(), "column"))
                                          : "",
            "; `orme review` examines the whole table");
    }
    return "";
}

// With --by, a group that has nothing to tell is left out.
std::string Findings::group_text(GroupId id) const {
    const Group& group = by_group_[id];
    const bool reviewed = group.review && group.review->has_data;
    const std::size_t suspects = reviewed ? group.review->suspects().size() : 0;
    const bool distrusts = has_distrusted(group.standings);
    if (group.standings.empty() || (groups_.are_named() && !distrusts && suspects == 0)) return "";
    const std::string where = groups_.are_named() ? concat(" in ", groups_.title(id)) : "";
    const std::string trust = concat("Least trusted", where, ": ", least_trusted(group.standings), "\n");
    if (suspects > 0) return concat(trust, "Suspects", where, ": ", suspects, "\n", suspect_lines(*group.review));
    return reviewed ? concat(trust, "Suspects", where, ": none",
                             distrusts ? " in this run; a low trust only makes a source count for less" : "", "\n")
                    : trust;
}

std::string Findings::text() const {
    std::string out = explanation_ ? explanation_->text() : "";
    std::size_t told = 0;
    for (GroupId id = 0; id < by_group_.size(); ++id) {
        const std::string lines = group_text(id);
        if (!lines.empty() && ++told <= kMostGroupsNamed) out += lines;
    }
    if (told <= kMostGroupsNamed) return out;
    return concat(out, "--trust FILE --why explains these and ", counted(told - kMostGroupsNamed, "more group"), "\n");
}

std::string Findings::trust_table() const {
    std::string out = concat(groups_.csv_header(), "source,trust,reports",
                             request_.why ? ",fault,offset,noise,column,explanation\n" : "\n");
    for (GroupId id = 0; id < by_group_.size(); ++id) {
        const Group& group = by_group_[id];
        std::unordered_map<Text, const Verdict*> verdicts;
        if (request_.why) {
            for (const Verdict& verdict : group.review->ranking) verdicts[group.review->name_of(verdict)] = &verdict;
        }
        for (const Standing& source : group.standings) {
            out += groups_.csv_cells(id);
            append_cell(out, source.name);
            out += concat(",", source.trust, ",", source.reports);
            if (const auto found = verdicts.find(source.name); found != verdicts.end()) {
                append_why(out, *group.review, *found->second);
            } else if (request_.why) {
                out += ",,,,,";
            }
            out += '\n';
        }
    }
    return out;
}

std::string Findings::report(const Remarks& remarks) const {
    std::vector<PanelResults> panels;
    for (GroupId id = 0; id < by_group_.size(); ++id) {
        const Group& group = by_group_[id];
        if (!group.estimates) continue;  // only a saved state knows it
        panels.push_back({groups_.are_named() ? groups_.title(id) : "", group.review ? &*group.review : nullptr,
                          &*group.estimates, has_trust_ ? &group.trust : nullptr});
    }
    return report_page(remarks, panels);
}

}  // namespace orme::cli
