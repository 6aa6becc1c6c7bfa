#include "read/roles/variables.hpp"

#include "common/failure.hpp"
#include "read/cells/units.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostVariables = 100'000;

template <class Cell>
void append_key(std::string& key, const Cell& cell) {
    key += is_ascii(Text(cell)) ? Text(cell) : Text(composed(cell));
    key += '\0';
}

}  // namespace

Variables::Variables(const Columns& columns)
    : columns_(columns.variable), unit_column_(columns.unit), is_guess_(columns.variable_is_guess) {
    if (columns_.empty()) all_.emplace_back();
}

std::size_t Variables::look_up(const Record& record) {
    key_.clear();
    for (const Column column : columns_) append_key(key_, record.at(column));
    const auto found = indices_.find(key_);
    return found == indices_.end() ? kUnseen : found->second;
}

void Variables::see(const Record& record) {
    std::size_t index = find(record);
    if (index == kUnseen) {
        if (all_.size() == kMostVariables) {
            refuse_line(record.line, "this passes the limit of ", counted(kMostVariables, "variable"),
                        "; check --variable");
        }
        index = indices_[key_] = all_.size();
        all_.emplace_back();
        for (const Column column : columns_) all_.back().parts.push_back(composed(record.at(column)));
    }
    const Text unit = unit_column_ ? record.at(*unit_column_) : "";
    std::string& known = all_[index].unit;
    if (unit.empty() || unit == known) return;
    const Unit own = read_unit(unit);
    if (known.empty() || (own.base == read_unit(known).base && converted(1, own, read_unit(known)) < 1)) known = unit;
}

void Variables::settle() {
    std::ranges::sort(all_, [](const Variable& a, const Variable& b) {
        return std::ranges::lexicographical_compare(a.parts, b.parts, naturally_before);
    });
    for (std::size_t index = 0; index < all_.size(); ++index) {
        key_.clear();
        for (const std::string& part : all_[index].parts) append_key(key_, part);
        indices_[key_] = index;
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const auto differs = [&](const Variable& variable) { return variable.parts[i] != all_[0].parts[i]; };
        names_by_.push_back(!is_guess_ || std::ranges::any_of(all_, differs));
    }
}

std::string Variables::name(std::size_t index) const {
    std::string out;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const std::string& part = all_[index].parts[i];
        if (names_by_[i]) out += concat(out.empty() ? "" : "_", part.empty() ? "NA" : part);
    }
    return out;
}

}  // namespace orme::cli
