#include "read/records/later_headers.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "common/failure.hpp"
#include "read/cells/numbers.hpp"

namespace orme::cli {
namespace {

// A header may be written as a comment.
Text name_in(Text cell) { return cell.starts_with("# ") ? trimmed(cell.substr(2)) : cell; }

}  // namespace

LaterHeaders::LaterHeaders(std::vector<std::string>& names, std::size_t width)
    : names_(names), first_width_(width), places_(width) {
    std::iota(places_.begin(), places_.end(), Column{0});
    for (std::size_t column = 0; column < std::min(width, kCellsSearched) && key_.empty(); ++column) {
        if (read_number(names[column]).form == Number::Form::text) key_ = names[column];
    }
}

bool LaterHeaders::shares_names(std::span<const Text> cells) const {
    std::set<Text> first(names_.begin(), names_.begin() + static_cast<std::ptrdiff_t>(first_width_));
    std::set<Text> own;
    for (const Text cell : cells) own.insert(name_in(cell));
    first.erase("");
    own.erase("");
    const auto shared =
        static_cast<std::size_t>(std::ranges::count_if(own, [&](Text name) { return first.contains(name); }));
    return own.contains(key_) && shared > 1 && shared * 2 > std::min(first.size(), own.size());
}

void LaterHeaders::follow(std::span<const Text> header, bool may_add) {
    // A name may come twice, and several columns may have none.
    TextMap<ColumnList> unused;
    for (Column column = names_.size(); column-- > 0;) unused[names_[column]].push_back(column);
    places_.clear();
    is_moved_ = false;
    lost_name_.clear();
    for (const Text cell : header) {
        const std::string name(name_in(cell));
        ColumnList& columns = unused[name];
        if (columns.empty() && may_add && !name.empty()) {
            if (names_.size() == kMostColumns)
                refuse("the headers pass the limit of ", counted(kMostColumns, "column"));
            columns.push_back(names_.size());
            names_.push_back(name);
        }
        if (columns.empty() && lost_name_.empty()) lost_name_ = name;
        const Column place = columns.empty() ? kNowhere : columns.back();
        if (!columns.empty()) columns.pop_back();
        is_moved_ = is_moved_ || place != places_.size();
        places_.push_back(place);
    }
}

std::size_t LaterHeaders::arrange(std::vector<Text>& cells) {
    given_.swap(cells);
    cells.assign(names_.size(), {});
    std::size_t lost = 0;
    for (std::size_t own = 0; own < std::min(given_.size(), width()); ++own) {
        if (places_[own] != kNowhere) {
            cells[places_[own]] = given_[own];
        } else if (read_number(given_[own]).is_number()) {
            ++lost;
        }
    }
    return lost;
}

}  // namespace orme::cli
