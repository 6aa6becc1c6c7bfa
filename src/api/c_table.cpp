// The C calls that read a table of results.
#include <algorithm>
#include <array>

#include "api/boundary.hpp"

using orme::guarded;
using orme::required;

namespace {

template <class Entry, class Out, class Convert = std::identity>
void copy_column(const orme_table* table, const char* name, Out* out, size_t count, Convert convert = {}) {
    const orme::Table::Entries& column = required(table, "table")->column(required(name, "name")).entries;
    const auto* const entries = std::get_if<std::vector<Entry>>(&column);
    if (entries == nullptr) {
        constexpr std::array types = {"integers", "numbers", "texts"};
        orme::fail(ORME_ERROR_ARGUMENT, "the column ", name, " holds ", types[column.index()]);
    }
    if (count != entries->size()) {
        orme::fail(ORME_ERROR_SHAPE, "count is ", count, ", but the column ", name, " has ", entries->size(),
                   " entries");
    }
    if (count > 0) std::transform(entries->begin(), entries->end(), required(out, "out"), convert);
}

}  // namespace

void orme_table_destroy(orme_table* or_null) { delete or_null; }
size_t orme_table_rows(const orme_table* table) { return table == nullptr ? 0 : table->rows(); }

const char* orme_table_column_name(const orme_table* table, size_t column) {
    return table != nullptr && column < table->columns().size() ? table->columns()[column].name : nullptr;
}

orme_status orme_table_column(const orme_table* table, const char* name, orme_column_type* type, size_t* width) {
    return guarded([&] {
        const orme::Table::Column& column = required(table, "table")->column(required(name, "name"));
        *required(type, "type") = static_cast<orme_column_type>(column.entries.index());
        *required(width, "width") = column.width;
    });
}

orme_status orme_table_integers(const orme_table* table, const char* name, int64_t* out, size_t count) {
    return guarded([&] { copy_column<std::int64_t>(table, name, out, count); });
}

orme_status orme_table_numbers(const orme_table* table, const char* name, double* out, size_t count) {
    return guarded([&] { copy_column<double>(table, name, out, count); });
}

orme_status orme_table_texts(const orme_table* table, const char* name, const char** out, size_t count) {
    return guarded([&] {
        copy_column<std::string>(table, name, out, count, [](const std::string& text) { return text.c_str(); });
    });
}
