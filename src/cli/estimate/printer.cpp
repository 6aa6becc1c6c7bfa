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

std::string json_list(Text key, const std::vector<Text>& items) {
    std::string out = concat(",\"", key, "\":[");
    for (std::size_t i = 0; i < items.size(); ++i) out += concat(i > 0 ? "," : "", json_string(items[i]));
    return out + ']';
}

const std::string& Printer::line(const RoundLine& round, Text more_json) {
    line_.clear();
    if (format_ == Format::jsonl) {
        line_ += concat("{", groups_.json_member(round.group), "\"round\":", json_string(round.label));
        write_json_values("estimate", round.estimate);
        if (with_errors_) write_json_values("standard_error", round.error);
        line_ += concat(",\"reports\":", round.reports, more_json, "}");
    } else {
        line_ += groups_.csv_cells(round.group);
        append_cell(line_, round.label);
        append_values(line_, round.estimate);
        if (with_errors_) append_values(line_, round.error);
    }
    return line_ += '\n';
}

const std::string& Printer::line(const RoundResult& result, const Estimator& estimator, const Omissions& omissions,
                                 Text more_json) {
    const Round& round = result.round;
    const RoundLine common{round.group, round.label, round.names.size(), result.estimate, result.error};
    if (format_ != Format::jsonl) return line(common, "");
    const bool has_left_out_more = omissions.total() > left_out_;
    left_out_ = omissions.total();
    return line(common, concat(json_list("warnings", warnings(result, estimator, omissions)),
                               json_list("distrusted", distrusted(estimator)),
                               has_left_out_more ? concat(",\"input\":", omissions.json()) : "", more_json));
}

std::vector<Text> Printer::distrusted(const Estimator& estimator) {
    std::vector<Text> names;
    trust_.clear();
    if (orme_round_count(estimator.get()) > 0 && estimator.rates_sources()) estimator.trust(trust_);
    for (std::size_t source = 0; source < trust_.size(); ++source) {
        if (trust_[source] < kDistrusted) names.emplace_back(orme_source_name(estimator.get(), source));
    }
    std::ranges::sort(names);
    return names;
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
