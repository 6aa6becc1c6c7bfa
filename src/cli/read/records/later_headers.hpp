// A header may come again with other columns, as when a logger gains a sensor. Its rows are matched by name.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "read/records/column_names.hpp"

namespace orme::cli {

class LaterHeaders {
public:
    // The first `width` of the names are the first header's. They must outlive this.
    LaterHeaders(std::vector<std::string>& names, std::size_t width);

    // A name that every header of this table has near its start. Empty if there is none.
    const std::string& key() const { return key_; }
    // Whether the row has the key, and shares most of its names with the first header, or that with it.
    bool is_header(std::span<const Text> cells) const {
        for (const Text cell : cells.first(std::min(cells.size(), kCellsSearched))) {
            // This runs for every row, and the first byte spares nearly all the comparisons.
            if (key_.empty() || cell.empty() || (cell[0] != key_[0] && cell[0] != '#')) continue;
            if (cell == key_ || cell.starts_with("# ")) return shares_names(cells);
        }
        return false;
    }
    // Takes the rows after this header by its names. Unless `may_add`, those that are new get no column.
    void follow(std::span<const Text> header, bool may_add);

    // Of the header that is followed.
    std::size_t width() const { return places_.size(); }
    bool needs_arranging() const { return is_moved_ || width() != names_.size(); }
    // Moves the cells to their columns. Returns how many numbers have none, and so are left out.
    std::size_t arrange(std::vector<Text>& cells);
    // The first name without a column.
    const std::string& lost_name() const { return lost_name_; }

private:
    static constexpr std::size_t kCellsSearched = 4;
    static constexpr Column kNowhere = SIZE_MAX;
    bool shares_names(std::span<const Text> cells) const;

    std::vector<std::string>& names_;
    std::size_t first_width_;
    std::string key_;
    ColumnList places_;
    bool is_moved_ = false;
    std::string lost_name_;
    std::vector<Text> given_;
};

}  // namespace orme::cli
