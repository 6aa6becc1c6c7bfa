#include "read/reports/groups.hpp"

#include <orme.h>

#include "common/csv.hpp"
#include "common/failure.hpp"
#include "common/json.hpp"

namespace orme::cli {
namespace {

// ASCII's unit separator stands between the cells of a key.
constexpr char kSeparator = '\x1F';

template <class Cells>
std::string leading_cells(const Cells& cells) {
    std::string line;
    for (const Text cell : cells) {
        append_cell(line, cell);
        line += ',';
    }
    return line;
}

}  // namespace

Groups::Groups(const Head& head, ColumnList columns) : columns_(std::move(columns)) {
    for (const Column column : columns_) {
        column_names_.push_back(head.names[column].empty() ? concat("column", column + 1) : head.names[column]);
    }
    if (!are_named()) find_or_add("");
}

bool Groups::is_given(const Record& record) const {
    return !are_named() || std::ranges::any_of(columns_, [&](Column column) { return !record.at(column).empty(); });
}

GroupId Groups::look_up(const Record& record) {
    if (!is_given(record)) {
        refuse_row(record.line, "the row has no ", quote(column_names_[0]), " for --by; fill it in, or leave such ",
                   "rows out with --where ", shell_word(column_names_[0] + "!="));
    }
    key_.clear();
    for (const Column column : columns_) {
        const Text cell = record.at(column);
        if (cell.find(kSeparator) != Text::npos || cell.find('\0') != Text::npos) {
            refuse_row(record.line, "the group ", quote(cell), " has a control character in its name");
        }
        key_ += is_ascii(cell) ? cell : Text(composed(cell));
        key_ += kSeparator;
    }
    key_.pop_back();
    if (key_.size() > ORME_MAX_NAME_BYTES) {
        refuse_row(record.line, "a group's name is longer than the limit of ", counted(ORME_MAX_NAME_BYTES, "byte"));
    }
    return find_or_add(key_);
}

GroupId Groups::find_or_add(Text key) {
    if (const auto found = ids_.find(key); found != ids_.end()) return found->second;
    if (size() == kMostGroups) refuse("--by makes more than the limit of ", counted(kMostGroups, "group"));
    const auto entry = ids_.emplace(key, static_cast<GroupId>(size())).first;
    keys_.push_back(&entry->first);
    return entry->second;
}

std::vector<Text> Groups::cells(GroupId group) const {
    std::vector<Text> cells;
    for (Text rest = key(group); cells.size() < columns_.size();) {
        cells.push_back(rest.substr(0, rest.find(kSeparator)));
        rest.remove_prefix(std::min(cells.back().size() + 1, rest.size()));
    }
    return cells;
}

std::string Groups::title(GroupId group) const {
    std::string out;
    auto name = column_names_.begin();
    for (const Text cell : cells(group)) out += concat(out.empty() ? "" : ", ", printable(*name++), " ", quote(cell));
    return out;
}

std::string Groups::round_name(Text label, GroupId group) const {
    return are_named() ? concat(quote(label), " of ", title(group)) : quote(label);
}

std::string Groups::csv_header() const { return leading_cells(column_names_); }
std::string Groups::csv_cells(GroupId group) const { return leading_cells(cells(group)); }

std::string Groups::json_member(GroupId group) const {
    std::string out;
    auto name = column_names_.begin();
    for (const Text cell : cells(group))
        out += concat(out.empty() ? "" : ",", json_string(*name++), ":", json_string(cell));
    return out.empty() ? out : concat("\"group\":{", out, "},");
}

}  // namespace orme::cli
