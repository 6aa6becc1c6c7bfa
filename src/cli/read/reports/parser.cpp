#include "read/reports/parser.hpp"

#include <cmath>
#include <limits>

#include "common/failure.hpp"

namespace orme::cli {

using Holds = Plan::Holds;

ReportParser::ReportParser(const ReadOptions& options, const Head& head, const Columns& columns, Plan& plan,
                           bool is_stream)
    : head_(head), columns_(columns), plan_(plan), is_stream_(is_stream), cells_(options), values_(plan.values.size()) {
    cells_needed_ =
        1 + std::max({std::ranges::max(plan.values), columns.source.value_or(0), columns.weights.value_or(0)});
    if (columns.is_wide()) name_wide_sources();
}

void ReportParser::name_wide_sources() {
    wide_sources_.resize(head_.names.size());
    for (const std::size_t column : plan_.values) {
        const std::size_t known = sources_.size();
        const std::string& name = head_.names[column];
        wide_sources_[column] =
            sources_.find_or_add(name.empty() ? concat("column", column + 1) : name, head_.header_line);
        if (sources_.size() > known) continue;
        refuse_line(head_.header_line, "the source ", quote(name), " has two columns; rename one, or give --ignore ",
                    column + 1);
    }
}

std::span<const Report> ReportParser::parse(const Record& record) {
    reports_.clear();
    if (columns_.is_wide()) {
        parse_wide(record);
    } else {
        parse_long(record);
    }
    return reports_;
}

inline double ReportParser::value_at(const Record& record, std::size_t column) {
    const Text cell = record.cells[column];
    const Number number = cells_.read(cell);
    if (number.is_number()) return plan_.decimal.value(number, cell, record.line);
    if (number.form == Number::Form::text) refuse_text_cell(record.line, cell, head_.title(column));
    return std::numeric_limits<double>::quiet_NaN();
}

void ReportParser::parse_long(const Record& record) {
    const Text source = record.at(*columns_.source);
    if (record.cells.size() < cells_needed_) {
        refuse_line(record.line, "the row", source.empty() ? "" : " of the source " + quote(source), " has ",
                    counted(record.cells.size(), "cell"), ", but needs ", cells_needed_,
                    "; a missing value is an empty cell or NA");
    }
    bool any = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        values_[i] = value_at(record, plan_.values[i]);
        any = any || !std::isnan(values_[i]);
    }
    if (!any) return;
    const double weight = columns_.weights ? value_at(record, *columns_.weights) : 1;
    if (!(weight >= 0) || std::isinf(weight)) {
        refuse_line(record.line, "the source ", quote(source), " has the weight ",
                    quote(record.cells[*columns_.weights]), ", but a weight must be a finite number, at least 0");
    }
    reports_.push_back({sources_.find_or_add(source, record.line), record.line, weight, values_});
}

void ReportParser::parse_wide(const Record& record) {
    for (Plan::Column& column : plan_.columns) {
        const Text cell = record.at(column.index);
        if (column.holds != Holds::numbers) {
            if (!is_stream_ || head_.names[column.index].empty()) continue;
            const Number number = cells_.read(cell);
            if (number.form == Number::Form::text) column.holds = Holds::text;
            if (!number.is_number()) continue;
            if (column.holds == Holds::text) {
                refuse_line(record.line, head_.title(column.index), " has the number ", quote(cell),
                            " here, but had text ",
                            "before; give that text to --missing if the column is a source, and else --ignore it");
            }
            column.holds = Holds::numbers;
        }
        if (column.index >= record.cells.size()) {
            refuse_line(record.line, "the row ends before the source ", head_.title(column.index),
                        "; a missing value is an empty cell or NA");
        }
        double& value = values_[reports_.size()];
        value = value_at(record, column.index);
        if (!std::isnan(value)) reports_.push_back({wide_sources_[column.index], record.line, 1, {&value, 1}});
    }
}

}  // namespace orme::cli
