#include "read/records/column_names.hpp"

#include <array>
#include <charconv>

#include "common/failure.hpp"

namespace orme::cli {

std::optional<Column> find_column(const Head& head, Text wanted, Text flag) {
    const std::array<std::string (*)(Text), 3> spellings = {composed, folded, squashed};
    for (const auto spell : spellings) {
        const std::string key = spell(wanted);
        // Without its commas, "1,2" would be taken for a column named 12.
        if (spell == squashed && wanted.find(',') != Text::npos) break;
        ColumnList found;
        for (Column column = 0; column < head.names.size() && !key.empty(); ++column) {
            if (spell(head.names[column]) == key) found.push_back(column);
        }
        if (found.size() == 1) return found[0];
        if (found.size() > 1) {
            refuse_line(top_line(head), "columns ", found[0] + 1, " and ", found[1] + 1, " are both named ",
                        quote(wanted), "; give ", flag, " the number of the one that is meant");
        }
    }
    Column number = 0;
    const auto [end, error] = std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
    const bool valid = error == std::errc() && end == wanted.data() + wanted.size() && number - 1 < head.names.size();
    return valid ? std::optional(number - 1) : std::nullopt;
}

Column require_column(const Head& head, Text wanted, Text flag) {
    if (const auto column = find_column(head, wanted, flag)) return *column;
    std::vector<std::string> all;
    for (Column column = 0; column < head.names.size(); ++column) all.push_back(head.title(column));
    refuse_line(top_line(head), "there is no column ", quote(wanted), " for ", flag, "; the columns are ",
                listed(all, 12));
}

ColumnList require_columns(const Head& head, const std::vector<std::string>& wishes, Text flag) {
    ColumnList found;
    for (const Text wish : wishes) {
        if (const auto whole = find_column(head, wish, flag)) {
            found.push_back(*whole);
            continue;
        }
        for (const Text part : comma_parts(wish)) found.push_back(require_column(head, part, flag));
    }
    return found;
}

std::string column_words(const Head& head, std::span<const Column> columns) {
    constexpr std::size_t most_checked = 100;
    std::string out;
    for (const Column column : columns) {
        const std::string& name = head.names[column];
        const bool by_name = !name.empty() && name.find(',') == Text::npos && name[0] != '-' &&
                             printable(name) == name &&
                             (columns.size() > most_checked || std::ranges::count(head.names, name) == 1);
        out += concat(out.empty() ? "" : ",", by_name ? name : concat(column + 1));
    }
    return out;
}

std::string titles(const Head& head, std::span<const Column> columns) {
    std::vector<std::string> out;
    out.reserve(columns.size());
    for (const Column column : columns) out.push_back(head.title(column));
    return listed(out);
}

std::uint64_t top_line(const Head& head) { return head.header_line > 0 ? head.header_line : head.first_data_line; }

}  // namespace orme::cli
