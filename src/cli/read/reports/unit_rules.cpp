#include "read/reports/unit_rules.hpp"

#include "read/roles/text_cells.hpp"

namespace orme::cli {

Text header_unit(const Head& head, Column column) {
    if (column < head.units.size()) {
        Text unit = head.units[column];
        if (unit.size() > 2 && (unit[0] == '(' || unit[0] == '[')) unit = unit.substr(1, unit.size() - 2);
        if (read_unit(unit).known) return unit;
    }
    return unit_in_name(head.names[column]);
}

UnitRules::UnitRules(const Head& head, const ReadOptions& options, const Columns& columns, const Plan& plan)
    : head_(head), options_(options), columns_(columns) {
    if (columns.unit) {
        for (std::size_t i = 0; i < plan.variables.size(); ++i) targets_.push_back(target_for(plan.variables[i].unit));
        // Of several values, a unit is for the nearest before it.
        for (const Column column : columns.is_long() ? plan.values : ColumnList{}) {
            if (!described_ || (column < *columns.unit && (*described_ < column || *described_ > *columns.unit)))
                described_ = column;
        }
    } else if (columns.is_wide()) {
        plan_header_units(plan);
    }
    are_needed_ = !options.units.empty() || !targets_.empty();
}

UnitRules::Target UnitRules::target_for(Text unit) const {
    const Unit own = read_unit(unit);
    for (const std::string& given : options_.units) {
        if (read_unit(given).base == own.base) return {given, read_unit(given), true};
    }
    return {std::string(unit), own, false};
}

void UnitRules::plan_header_units(const Plan& plan) {
    std::vector<Unit> units(head_.names.size());
    Column smallest = plan.values[0];
    bool differ = false;
    for (const Column column : plan.values) {
        units[column] = read_unit(header_unit(head_, column));
        if (!units[column].known || units[column].base != units[smallest].base) return;
        differ = differ || units[column] != units[smallest];
        if (converted(1, units[column], units[smallest]) < 1) smallest = column;
    }
    if (!differ) return;
    header_units_ = std::move(units);
    targets_ = {target_for(header_unit(head_, smallest))};
}

double UnitRules::convert(double value, Text from_text, const Unit& from, const Target& to) {
    if (from == to.unit) return value;
    if (!to.given && note_.empty()) {
        note_ =
            concat("values in ", quote(from_text), " were converted to ", quote(to.text), "; --unit chooses another");
    }
    return converted(value, from, to.unit);
}

double UnitRules::apply(double value, const Number& number, const Record& record, Column column, std::size_t variable,
                        std::size_t place) {
    if (number.unit != 0) {
        if (cell_units_.size() <= place) cell_units_.resize(place + 1);
        if (cell_units_[place] == 0) cell_units_[place] = number.unit;
        if (cell_units_[place] == number.unit) return value;
        refuse_mixed_units(record.line, concat(quote(record.cells[column]), " in ", head_.title(column)),
                           options_.units[cell_units_[place] - 1], "mend the file, or leave that source out");
    }
    if (!header_units_.empty()) return convert(value, header_unit(head_, column), header_units_[column], targets_[0]);
    if (!columns_.unit || (described_ && column != *described_)) return value;
    const Text text = record.at(*columns_.unit);
    Target& target = targets_[variable];
    if (text.empty() || text == target.text) return value;
    if (target.text.empty()) target = target_for(text);
    const Unit unit = read_unit(text);
    if (unit.base == target.unit.base) return convert(value, text, unit, target);
    const std::string name = flag_value(head_, *columns_.unit);
    refuse_mixed_units(
        record.line, concat("the unit ", quote(text)), target.text,
        concat("keep one with --where ", shell_word(concat(head_.names[*columns_.unit], "=", target.text)),
               ", or give --ignore ", name, " if the column holds no units"));
}

}  // namespace orme::cli
