// The quantities that a column of names tells apart. Each gets its own columns of estimates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/roles/columns.hpp"

namespace orme::cli {

// Without such a column there is one, with no name.
class Variables {
public:
    // What `find` gives for a new one. GCC copies an optional through memory, which slows every row.
    static constexpr std::size_t kUnseen = SIZE_MAX;

    struct Variable {
        std::vector<std::string> parts;  // a cell from each column
        std::string unit;                // the smallest in the column of units, if there is one
    };

    explicit Variables(const Columns& columns);

    void see(const Record& record);
    // Puts them in order, so that the order of the rows does not matter.
    void settle();

    std::size_t find(const Record& record) { return columns_.empty() ? 0 : look_up(record); }
    std::size_t size() const { return all_.size(); }
    const Variable& operator[](std::size_t index) const { return all_[index]; }
    // Such as north_2. Empty if no name is needed.
    std::string name(std::size_t index) const;

private:
    std::size_t look_up(const Record& record);

    ColumnList columns_;
    std::optional<Column> unit_column_;
    bool is_guess_;
    std::vector<Variable> all_;
    std::vector<bool> names_by_;  // for each column
    TextMap<std::size_t> indices_;
    std::string key_;
};

}  // namespace orme::cli
