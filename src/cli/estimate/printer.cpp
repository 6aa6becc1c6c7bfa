#include "estimate/printer.hpp"

#include <array>
#include <cmath>
#include <set>

#include "common/csv.hpp"
#include "common/json.hpp"

namespace orme::cli {

Printer::Printer(Format format, const Groups& groups, std::vector<std::string> names, bool with_errors)
    : format_(format), groups_(groups), names_(std::move(names)), with_errors_(with_errors) {
    // Two columns may share a name, but two keys may not.
    std::set<std::string> keys;
    for (std::size_t i = 0; i < names_.size() && format == Format::jsonl; ++i) {
        while (!keys.insert(names_[i]).second) names_[i] += concat("_", i + 1);
    }
}

std::string Printer::header() const {
    if (format_ == Format::jsonl) return "";
    std::string line = groups_.csv_header() + "round";
    for (const char* suffix : {"", "_se"}) {
        if (*suffix != '\0' && !with_errors_) break;
        for (const std::string& name : names_) {
            line += ',';
            append_cell(line, name + suffix);
        }
    }
    return line + '\n';
}

const std::string& Printer::line(const RoundResult& result, const Estimator& estimator, const Omissions& omissions) {
    line_.clear();
    if (format_ == Format::jsonl) {
        write_json(result, estimator, omissions);
    } else {
        line_ += groups_.csv_cells(result.round.group);
        append_cell(line_, result.round.label);
        append_values(line_, result.estimate);
        if (with_errors_) append_values(line_, result.error);
    }
    return line_ += '\n';
}

void Printer::write_json(const RoundResult& result, const Estimator& estimator, const Omissions& omissions) {
    const auto write_list = [&](Text key, const std::vector<Text>& items) {
        line_ += concat(",\"", key, "\":[");
        for (std::size_t i = 0; i < items.size(); ++i) line_ += concat(i > 0 ? "," : "", json_string(items[i]));
        line_ += ']';
    };
    line_ += "{" + groups_.json_member(result.round.group) + "\"round\":" + json_string(result.round.label);
    write_json_values("estimate", result.estimate);
    if (with_errors_) write_json_values("standard_error", result.error);
    line_ += concat(",\"reports\":", result.round.names.size());
    write_list("warnings", warnings(result, estimator, omissions));
    std::vector<Text> distrusted;
    trust_.clear();
    if (orme_round_count(estimator.get()) > 0 && estimator.rates_sources()) estimator.trust(trust_);
    for (std::size_t source = 0; source < trust_.size(); ++source) {
        if (trust_[source] < kDistrusted) distrusted.emplace_back(orme_source_name(estimator.get(), source));
    }
    std::ranges::sort(distrusted);
    write_list("distrusted", distrusted);
    if (omissions.total() > left_out_) line_ += concat(",\"input\":", omissions.json());
    left_out_ = omissions.total();
    line_ += '}';
}

void Printer::write_json_values(Text key, std::span<const double> values) {
    line_ += concat(",\"", key, "\":{");
    for (std::size_t i = 0; i < values.size(); ++i) {
        line_ += concat(i > 0 ? "," : "", json_string(names_[i]), ":",
                        std::isfinite(values[i]) ? concat(values[i]) : "null");
    }
    line_ += '}';
}

// The library's, and what the reader has left out since the line before.
std::vector<Text> Printer::warnings(const RoundResult& result, const Estimator& estimator, const Omissions& omissions) {
    std::vector<Text> names;
    if (!result.estimated) names.emplace_back("NO_DATA");
    const unsigned bits = result.estimated ? orme_warnings(estimator.get()) : 0;
    for (unsigned bit = 1; bit != 0 && bit <= bits; bit <<= 1U) {
        if ((bits & bit) != 0 && orme_warning_name(bit) != nullptr) names.emplace_back(orme_warning_name(bit));
    }
    const std::array<std::pair<Text, std::uint64_t>, 5> counts = {{{"LATE_REPORTS", omissions.late.count},
                                                                   {"CLOCK_AHEAD", omissions.ahead.count},
                                                                   {"BAD_ROWS", omissions.bad_rows.count},
                                                                   {"NEW_VARIABLE", omissions.new_variables.count},
                                                                   {"INVALID_VALUE", omissions.impossible.count}}};
    omissions_told_.resize(counts.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
        const auto [name, count] = counts[i];
        if (count > omissions_told_[i] && std::ranges::count(names, name) == 0) names.push_back(name);
        omissions_told_[i] = count;
    }
    return names;
}

}  // namespace orme::cli
