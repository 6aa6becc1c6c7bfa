#include "estimate/summary.hpp"

#include "common/csv.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamed = 12;
// Above this, trust rounds to 1.00.
constexpr double kNearlyFull = 0.995;

std::string least_trusted(const Summary& summary) {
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

void RoundTally::Occurrences::add(Text label) {
    if (count++ == 0) first = label;
}

std::string RoundTally::Occurrences::describe() const {
    return count == 1 ? "in the round " + quote(first)
                      : concat("in ", counted(count, "round"), ", first in ", quote(first));
}

void RoundTally::add(Text label, unsigned warnings) {
    ++estimated_;
    for (std::size_t bit = 0; warnings != 0; ++bit, warnings >>= 1U) {
        if ((warnings & 1U) != 0) warned_.at(bit).add(label);
    }
}

void RoundTally::add_empty(Text label) { empty_.add(label); }

std::vector<std::string> RoundTally::warnings() const {
    std::vector<std::string> out;
    if (empty_.count > 0) out.push_back(empty_.describe() + ": no value was usable, so the estimate is NaN");
    for (std::size_t bit = 0; bit < warned_.size(); ++bit) {
        const char* const text = orme_warning_text(1U << bit);
        if (warned_[bit].count == 0 || text == nullptr) continue;
        out.push_back(concat(warned_[bit].describe(), ": ", text, " (", orme_warning_name(1U << bit), ")"));
    }
    return out;
}

std::size_t Summary::distrusted() const {
    return std::ranges::count_if(standings, [](const Standing& source) { return source.trust < kDistrusted; });
}

void Summary::find_faults(const diagnose::Recording& recording) {
    std::vector<bool> trusted(standings.size(), true);
    std::vector<std::size_t> suspects;
    for (const Standing& source : std::span(standings).first(distrusted())) {
        trusted[source.index] = false;
        suspects.push_back(source.index);
    }
    faults = diagnosis.emplace(recording, trusted).faults_of(suspects);
}

std::string Summary::text() const {
    std::string out;
    for (const std::string& line : reading) out += line + "\n";
    for (const std::string& note : notes) out += concat("Note: ", note, "\n");
    out += concat("Estimated: ", headline, "\n");
    for (const std::string& caution : cautions) out += concat("Warning: ", caution, "\n");
    for (const std::string& warning : warnings) out += concat("Warning ", warning, "\n");
    if (!standings.empty()) out += concat("Least trusted: ", least_trusted(*this), "\n");
    for (std::size_t i = 0; i < std::min(faults.size(), kMostNamed); ++i) {
        out += concat("  ", printable(standings[i].name), ": ", in_words(faults[i]), "\n");
    }
    if (faults.size() > kMostNamed) out += "  --trust FILE --why explains them all\n";
    return out;
}

std::string headline(const Estimator& estimator, const RoundTally& tally) {
    const std::uint64_t earlier = orme_round_count(estimator.get()) - tally.estimated();
    std::vector<std::string> options;
    for (std::size_t i = 0; i < orme_option_count(); ++i) {
        const Text name = orme_option_name(i);
        const std::string value = estimator.option(orme_option_name(i));
        const bool notable = name == "method" || name == "epsilon" || value != orme_option_default(i);
        if (notable && !value.empty()) options.push_back(concat(name, " ", printable(value)));
    }
    return concat(counted(tally.rounds(), "round"),
                  earlier > 0 ? concat(" after ", counted(earlier, "saved round")) : "", ", ",
                  counted(orme_source_count(estimator.get()), "source"), "; ", listed(options, options.size()));
}

std::string trust_table(const Summary& summary, bool why) {
    std::string out = concat("source,trust,reports", why ? ",fault,offset,noise,column,explanation\n" : "\n");
    for (std::size_t i = 0; i < summary.standings.size(); ++i) {
        const Standing& source = summary.standings[i];
        append_cell(out, source.name);
        out += concat(",", source.trust, ",", source.reports);
        if (why && summary.diagnosis) {
            append_why(out, *summary.diagnosis, source.index, i < summary.faults.size() ? &summary.faults[i] : nullptr);
        }
        out += '\n';
    }
    return out;
}

}  // namespace orme::cli
