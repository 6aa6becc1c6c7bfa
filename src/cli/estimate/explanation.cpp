#include "estimate/explanation.hpp"

#include <array>

#include "common/figures.hpp"
#include "common/json.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostCutsNamed = 12;
constexpr int kFewestDigits = 4;
constexpr int kAllDigits = 17;

const char* source_name(const Estimator& estimator, std::int64_t source) {
    return orme_source_name(estimator.get(), static_cast<std::size_t>(source));
}

std::string json_number(double value) { return std::isfinite(value) ? concat(value) : "null"; }

}  // namespace

std::string camps_in_words(const Estimator& estimator, std::span<const ValueColumn> columns) {
    orme_table* raw = nullptr;
    if (orme_camps(estimator.get(), &raw) != ORME_OK) return "";
    const ResultTable table(raw);
    if (table.rows() == 0) return "";
    const std::vector<std::int64_t> sources = table.integers("source");
    const std::vector<std::int64_t> camps = table.integers("camp");
    const std::vector<double> camp_levels = table.numbers("level");
    std::array<std::vector<std::string>, 2> names;
    std::array<double, 2> levels{};
    for (std::size_t row = 0; row < sources.size(); ++row) {
        const auto camp = static_cast<std::size_t>(camps[row]);
        names.at(camp).push_back(printable(source_name(estimator, sources[row])));
        levels.at(camp) = camp_levels[row];
    }
    for (std::vector<std::string>& camp : names) std::ranges::sort(camp, naturally_before);
    int digits = kFewestDigits;
    while (digits < kAllDigits && rounded(levels[0], digits - 1) == rounded(levels[1], digits - 1)) ++digits;
    const std::string& column = columns[static_cast<std::size_t>(table.integers("coordinate")[0])].name;
    return concat(columns.size() > 1 ? concat("in ", quote(column), ", ") : "", "one camp is near ",
                  rounded(levels[0], digits), " (", listed(names[0]), ") and the other near ",
                  rounded(levels[1], digits), " (", listed(names[1]), ")");
}

std::string Explanation::place(const Round& round, std::size_t column) const {
    return concat(columns_.size() > 1 ? concat(" in ", quote(columns_[column].name)) : "", " in the round ",
                  groups_.round_name(round.label, round.group));
}

void Explanation::add(const Round& round, const Estimator& estimator) {
    json_.clear();
    add_cuts(round, estimator);
    add_shifts(round, estimator);
}

void Explanation::add_cuts(const Round& round, const Estimator& estimator) {
    const ResultTable table(orme_cut_values, estimator.get());
    const std::vector<std::int64_t> sources = table.integers("source");
    const std::vector<std::int64_t> coordinates = table.integers("coordinate");
    const std::vector<double> values = table.numbers("value");
    const std::vector<double> shares = table.numbers("share");
    values_cut_ += sources.size();
    rounds_with_cuts_ += sources.empty() ? 0 : 1;
    json_ += R"(,"cut":[)";
    for (std::size_t row = 0; row < sources.size(); ++row) {
        const char* const name = source_name(estimator, sources[row]);
        const auto column = static_cast<std::size_t>(coordinates[row]);
        json_ += concat(row > 0 ? "," : "", R"({"source":)", json_string(name), R"(,"column":)",
                        json_string(columns_[column].name), R"(,"value":)", json_number(values[row]), R"(,"share":)",
                        json_number(shares[row]), "}");
        SourceCuts& cuts = cuts_[{round.group, name}];
        if (cuts.count++ > 0 && shares[row] >= cuts.least_share) continue;
        cuts.least_share = shares[row];
        cuts.hardest = concat(values[row], place(round, column));
    }
    json_ += ']';
}

void Explanation::add_shifts(const Round& round, const Estimator& estimator) {
    std::vector<double> shifts(columns_.size());
    check(orme_safeguard_shift(estimator.get(), shifts.data(), shifts.size()));
    bool shifted = false;
    json_ += R"(,"safeguard_shift":{)";
    for (std::size_t column = 0; column < shifts.size(); ++column) {
        if (!(std::abs(shifts[column]) > 0)) continue;
        json_ += concat(shifted ? "," : "", json_string(columns_[column].name), ":", json_number(shifts[column]));
        shifted = true;
        if (std::abs(shifts[column]) <= std::abs(largest_shift_)) continue;
        largest_shift_ = shifts[column];
        largest_shift_place_ = place(round, column);
    }
    json_ += '}';
    rounds_shifted_ += shifted ? 1 : 0;
}

std::string Explanation::text() const {
    std::string out = values_cut_ == 0 ? "Cut: no value\n"
                                       : concat("Cut: ", counted(values_cut_, "value"), " in ",
                                                counted(rounds_with_cuts_, "round"), "; --format jsonl lists each\n");
    std::vector<decltype(cuts_)::const_pointer> sources;
    sources.reserve(cuts_.size());
    for (const auto& entry : cuts_) sources.push_back(&entry);
    std::ranges::stable_sort(sources, std::greater{}, [](const auto* entry) { return entry->second.count; });
    for (const auto* entry : std::span(sources).first(std::min(sources.size(), kMostCutsNamed))) {
        const SourceCuts& cuts = entry->second;
        out += concat("  ", printable(entry->first.second), ": ", counted(cuts.count, "value"),
                      cuts.count > 1 ? ", such as " : ", ", cuts.hardest, ", which kept ", percent(cuts.least_share),
                      " of its weight\n");
    }
    if (sources.size() > kMostCutsNamed)
        out += concat("  and ", counted(sources.size() - kMostCutsNamed, "more source"), "\n");
    if (rounds_shifted_ == 0) return out + "Safeguard: it moved no estimate\n";
    return concat(out, "Safeguard: it moved the estimate in ", counted(rounds_shifted_, "round"), ", most by ",
                  with_sign(largest_shift_), largest_shift_place_, "\n");
}

}  // namespace orme::cli
