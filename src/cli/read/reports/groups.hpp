// The groups of --by, numbered as they come. Each is a panel of its own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "read/records/column_names.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

// Without --by there is one group, which has no cells.
class Groups {
public:
    static constexpr std::size_t kMostGroups = 1'000'000;

    Groups(const Head& head, ColumnList columns);

    bool are_named() const { return !columns_.empty(); }
    const std::vector<std::string>& column_names() const { return column_names_; }
    std::size_t size() const { return keys_.size(); }

    // Whether the row says which group it is in.
    bool is_given(const Record& record) const;
    // Refuses a row that does not.
    GroupId find_or_add(const Record& record) { return are_named() ? look_up(record) : 0; }
    GroupId find_or_add(Text key);

    // The group's cells as one text, for a feed or a saved state. It is empty without --by.
    const std::string& key(GroupId group) const { return *keys_[group]; }
    std::vector<Text> cells(GroupId group) const;
    // For a sentence: site "north", room "3".
    std::string title(GroupId group) const;
    // For a sentence: "09:00", or with --by, "09:00" of site "north".
    std::string round_name(Text label, GroupId group) const;
    // The cells that lead a line of CSV, each with a comma after it. Both are empty without --by.
    std::string csv_header() const;
    std::string csv_cells(GroupId group) const;
    // The member that leads a line of JSON, with a comma after it: "group":{"site":"north"}, or nothing without --by.
    std::string json_member(GroupId group) const;

private:
    GroupId look_up(const Record& record);

    ColumnList columns_;
    std::vector<std::string> column_names_;
    TextMap<GroupId> ids_;
    std::vector<const std::string*> keys_;
    std::string key_;
};

}  // namespace orme::cli
