#include "read/cells/cell_reader.hpp"

namespace orme::cli {

using Form = Number::Form;

CellReader::CellReader(const ReadOptions& options)
    : options_(options), has_rules_(!options.missing.empty() || !options.units.empty()) {
    for (const std::string& word : options.missing) {
        const Number code = read_number(word);
        if (code.is_number() && code.form != Form::doubtful) missing_codes_.push_back(code.with_point);
    }
    for (const std::string& unit : options.units) units_.push_back(read_unit(unit));
}

Number CellReader::read_by_rules(Text cell) const {
    if (std::ranges::find(options_.missing, cell) != options_.missing.end()) return {Form::missing};
    Number number = read_number(cell);
    if (number.form == Form::text && !units_.empty()) number = read_with_unit(cell);
    const bool coded = number.is_number() && number.form != Form::doubtful &&
                       std::ranges::find(missing_codes_, number.with_point) != missing_codes_.end();
    return coded ? Number{Form::missing} : number;
}

Number CellReader::read_with_unit(Text cell) const {
    for (const std::string& unit : options_.units) {
        const std::size_t at = cell.find(unit);
        if (at == Text::npos || (at + unit.size() < cell.size() && !is_among(cell.substr(0, at), " - +"))) continue;
        const Number number = read_number(concat(trimmed(cell.substr(0, at)), trimmed(cell.substr(at + unit.size()))));
        if (number.form != Form::text) return in_given_unit(number, unit);
    }
    const std::size_t last = cell.find_last_of("0123456789", cell.find('/'));
    if (last == Text::npos) return {Form::text};
    return in_given_unit(read_number(cell.substr(0, last + 1)), trimmed(cell.substr(last + 1)));
}

Number CellReader::in_given_unit(Number number, Text unit) const {
    if (!number.is_number()) return number;
    const Unit own = read_unit(unit);
    const auto given = std::ranges::find(units_, own.base, &Unit::base);
    if (given == units_.end()) return {Form::text};
    number.with_point = converted(number.with_point, own, *given);
    number.with_comma = converted(number.with_comma, own, *given);
    number.unit = static_cast<std::uint32_t>(given - units_.begin()) + 1;
    return number;
}

}  // namespace orme::cli
