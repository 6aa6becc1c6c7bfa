#include "core/table.hpp"

#include "base/error.hpp"

namespace orme {

const Table::Column& Table::column(std::string_view name) const {
    for (const Column& column : columns_) {
        if (name == column.name) return column;
    }
    std::string names;
    for (const Column& column : columns_) names += (names.empty() ? "" : ", ") + std::string(column.name);
    fail(ORME_ERROR_ARGUMENT, "the table has no column ", quote(name), "; it has ", names);
}

}  // namespace orme
