// A list of results in named columns, as orme_table hands it to the caller.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace orme {

class Table {
public:
    // In the order of orme_column_type.
    using Entries = std::variant<std::vector<std::int64_t>, std::vector<double>, std::vector<std::string>>;

    struct Column {
        const char* name;  // static
        Entries entries;   // row by row
        std::size_t width = 1;
    };

    explicit Table(std::size_t rows) noexcept : rows_(rows) {}

    void add(Column column) { columns_.push_back(std::move(column)); }

    // Each adds a column with an entry for each of `records`. `field` is a function of a record, or a member.
    template <class Records, class Field>
    void add_integers(const char* name, const Records& records, Field field) {
        add({name, collect<std::int64_t>(records, field)});
    }
    template <class Records, class Field>
    void add_numbers(const char* name, const Records& records, Field field) {
        add({name, collect<double>(records, field)});
    }
    template <class Records, class Field>
    void add_texts(const char* name, const Records& records, Field field) {
        add({name, collect<std::string>(records, field)});
    }

    std::size_t rows() const noexcept { return rows_; }
    const std::vector<Column>& columns() const noexcept { return columns_; }
    // Throws if there is none of this name.
    const Column& column(std::string_view name) const;

private:
    template <class Entry, class Records, class Field>
    std::vector<Entry> collect(const Records& records, Field field) const {
        std::vector<Entry> entries;
        entries.reserve(rows_);
        for (const auto& record : records) entries.push_back(static_cast<Entry>(std::invoke(field, record)));
        return entries;
    }

    std::size_t rows_;
    std::vector<Column> columns_;
};

}  // namespace orme
