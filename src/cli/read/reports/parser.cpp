#include "read/reports/parser.hpp"

#include "common/failure.hpp"
#include "read/roles/text_cells.hpp"

namespace orme::cli {
namespace {

using Holds = Plan::Holds;

constexpr double kGap = std::numeric_limits<double>::quiet_NaN();

std::string name_of(const Head& head, Column column) {
    return head.names[column].empty() ? concat("column", column + 1) : head.names[column];
}

}  // namespace

ReportParser::ReportParser(const Table& table, const ReadOptions& options, const Columns& columns, Plan& plan,
                           Omissions& omissions)
    : head_(table.head()),
      options_(options),
      columns_(columns),
      plan_(plan),
      omissions_(omissions),
      is_stream_(table.is_stream()),
      cells_(options),
      units_(head_, options, columns, plan),
      codes_(options),
      groups_(head_, columns.group),
      values_(plan.values.size()) {
    cells_needed_ =
        1 + std::max({std::ranges::max(plan.values), columns.source.value_or(0), columns.weights.value_or(0)});
    if (columns.is_wide()) name_wide_sources();
    name_values();
    find_angles();
    codes_.set_columns(names_.size());
}

void ReportParser::name_wide_sources() {
    wide_sources_.resize(head_.names.size());
    for (const Column column : plan_.values) {
        const std::size_t known = sources_.size();
        wide_sources_[column] = sources_.find_or_add(name_of(head_, column), head_.header_line);
        if (sources_.size() > known) continue;
        refuse_line(top_line(head_), "the source ", head_.title(column), " has two columns; rename one, or give ",
                    "--ignore ", column + 1);
    }
}

void ReportParser::name_values() {
    if (plan_.variables.size() == 0) refuse_line(head_.first_data_line, "no row has a round");
    if (plan_.variables.size() * report_size() > kMostColumns) {
        refuse("the variables and values make more than the limit of ", counted(kMostColumns, "column"));
    }
    for (std::size_t variable = 0; variable < plan_.variables.size(); ++variable) {
        const std::string lead = plan_.variables.name(variable);
        for (std::size_t i = 0; i < report_size(); ++i) {
            const std::string own = columns_.is_long() ? name_of(head_, plan_.values[i]) : "value";
            names_.push_back(lead.empty() ? own : report_size() == 1 ? lead : concat(lead, "_", own));
        }
    }
}

// --angles or --radians names columns of estimates, or the columns of values that they come from.
void ReportParser::find_angles() {
    angles_.resize(names_.size());
    const bool in_radians = !options_.radians.empty();
    const char* const flag = in_radians ? "--radians" : "--angles";
    const auto mark = [&](Text wish) {
        const std::optional<Column> column = find_column(head_, wish, flag);
        bool found = false;
        for (std::size_t place = 0; place < names_.size(); ++place) {
            const bool from_column = column && (columns_.is_long() ? plan_.values[place % report_size()] == *column
                                                                   : std::ranges::count(plan_.values, *column) > 0);
            if (from_column || folded(names_[place]) == folded(wish)) angles_[place] = found = true;
        }
        return found;
    };
    for (const Text wish : in_radians ? options_.radians : options_.angles) {
        if (mark(wish)) continue;
        for (const Text part : comma_parts(wish)) {
            if (mark(part)) continue;
            std::vector<std::string> known;
            for (const std::string& name : names_) known.push_back(quote(name));
            refuse(flag, " names ", quote(part), ", but the values are ", listed(known, 12));
        }
    }
}

std::span<const Report> ReportParser::parse(const Record& record) {
    reports_.clear();
    variable_ = plan_.variables.find(record);
    if (variable_ == Variables::kUnseen) {
        omissions_.new_variables.add(
            [&] { return concat(quote(record.at(columns_.variable[0])), " on ", line_name(record.line)); });
        return reports_;
    }
    if (columns_.is_wide()) {
        parse_wide(record);
    } else {
        parse_long(record);
    }
    ++(reports_.empty() ? omissions_.no_value.count : omissions_.rows_used);
    omissions_.reports_read += columns_.is_by_source() && !reports_.empty()
                                   ? std::ranges::count_if(values_, [](double value) { return !std::isnan(value); })
                                   : reports_.size();
    return reports_;
}

inline double ReportParser::value_at(const Record& record, Column column, std::size_t place) {
    const Text cell = record.cells[column];
    const Number number = cells_.read(cell);
    if (number.is_number()) {
        const double value = plan_.decimal.value(number, cell, record.line);
        if (place == names_.size()) return value;  // a weight
        codes_.see(place, value);
        return units_.are_needed() ? units_.apply(value, number, record, column, variable_, place) : value;
    }
    if (number.form == Number::Form::text)
        refuse_text_cells(head_, options_, record.line, column, {std::string(cell)}, 0);
    return missing_at(record, column);
}

double ReportParser::missing_at(const Record& record, Column column) {
    const Text cell = record.cells[column];
    if (is_formula_error(cell)) {
        omissions_.formula_errors.add([&] { return concat(quote(cell), " on ", line_name(record.line)); });
    }
    if (options_.hold == 0) return kGap;
    // A wide row has gaps for the sources that have not changed. A long row is there to say something.
    const bool says_more =
        columns_.is_wide() ? !is_gap(cell) : !cell.empty() || (values_.size() == 1 && !head_.has_exact_numbers);
    return says_more ? kWithdrawn : kGap;
}

void ReportParser::parse_long(const Record& record) {
    const Text source = columns_.source ? record.at(*columns_.source) : "";
    if (record.cells.size() < cells_needed_) {
        refuse_row(record.line, "the row", source.empty() ? "" : " of the source " + quote(source), " has ",
                   counted(record.cells.size(), "cell"), ", but needs ", cells_needed_,
                   "; a missing value is an empty cell or NA");
    }
    const std::size_t offset = variable_ * values_.size();
    const std::size_t step = columns_.is_long() ? 1 : 0;
    bool any = false;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        values_[i] = value_at(record, plan_.values[i], offset + i * step);
        any = any || !std::isnan(values_[i]);
    }
    if (!any && (source.empty() || std::ranges::none_of(values_, is_withdrawn))) return;
    const double weight = columns_.weights && any ? value_at(record, *columns_.weights, names_.size()) : 1;
    if (columns_.weights && (!(weight >= 0) || std::isinf(weight))) {
        refuse_row(record.line, "the source ", quote(source), " has the weight ",
                   quote(record.cells[*columns_.weights]), ", but a weight must be a finite number, at least 0");
    }
    const GroupId group = groups_.find_or_add(record);
    const SourceId id = columns_.source ? sources_.find_or_add(source, record.line, group)
                                        : sources_.find_or_add(line_name(record.line), record.line, group);
    reports_.push_back({id, record.line, weight, values_, offset});
}

SourceId ReportParser::wide_source(const Record& record, Column column) {
    if (!groups_.are_named()) return wide_sources_[column];
    const GroupId group = reports_.empty() ? groups_.find_or_add(record) : sources_.group_of(reports_[0].source);
    return sources_.find_or_add(name_of(head_, column), record.line, group);
}

void ReportParser::parse_wide(const Record& record) {
    for (Plan::Column& column : plan_.columns) {
        const Text cell = record.at(column.index);
        if (column.holds != Holds::numbers) {
            if (!is_stream_ || head_.names[column.index].empty() || column.holds == Holds::accessory) continue;
            const Number number = cells_.read(cell);
            if (number.form == Number::Form::text) column.holds = Holds::text;
            if (!number.is_number()) continue;
            if (column.holds == Holds::text) {
                refuse_row(record.line, head_.title(column.index), " has the number ", quote(cell), " here, but had ",
                           "text before; give that text to --missing if the column is a source, and else --ignore it");
            }
            column.holds = Holds::numbers;
        }
        if (column.index >= record.cells.size()) {
            refuse_row(record.line, "the row ends before the source ", head_.title(column.index),
                       "; a missing value is an empty cell or NA");
        }
        double& value = values_[reports_.size()];
        value = value_at(record, column.index, variable_);
        if (std::isnan(value) && !is_withdrawn(value)) continue;
        reports_.push_back({wide_source(record, column.index), record.line, 1, {&value, 1}, variable_});
    }
}

}  // namespace orme::cli
