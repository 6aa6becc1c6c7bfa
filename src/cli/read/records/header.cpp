#include "read/records/header.hpp"

#include <set>
#include <span>

#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/cells/vocabulary.hpp"
#include "read/records/later_headers.hpp"

namespace orme::cli {
namespace {

using Row = TopRow;

// Units, statistics, the question's text: few exports put more than this between the names and the data.
constexpr std::size_t kMostRowsUnderHeader = 4;

// Sources may be known by number: film,1,2,3. A row of ratings seldom counts upward as they do.
bool counts_upward(const Row& row) {
    const std::size_t start = row.first + (row.starts_with_value ? 0 : 1);
    for (std::size_t column = start; column < row.extent; ++column) {
        const Number number = read_number(row.cells[column]);
        if (number.form != Number::Form::plain) return false;
        if (column > start && number.with_point <= read_number(row.cells[column - 1]).with_point) return false;
    }
    return row.extent >= start + 2;
}

// A table with a column for each date is refused later, and more clearly if its header is known.
bool lists_dates(const Row& row, const Row& below) {
    const auto dated = [](const Row& some, std::size_t back) {
        return some.extent > back && read_label(some.cells[some.extent - 1 - back]).is_time();
    };
    return dated(row, 0) && dated(row, 1) && !dated(below, 0);
}

bool may_be_header(const Row& row, const Row& below) {
    // InfluxDB's annotations are as wide as the table, and stand above its names.
    const bool annotation = row.comment && !row.cells[0].starts_with("# ");
    if (row.filled < 2 || annotation) return false;
    if (row.valued == 0 || lists_dates(row, below)) return true;
    if (row.starts_with_value) return row.first > below.first;  // under an unnamed index: ,101,102
    return row.names_a_role || (below.starts_with_value && below.first == row.first) || counts_upward(row);
}

// A logger's first line may list its model and serial numbers, and so pass for data. Nothing below is as wide.
bool heads_all_below(const std::vector<Row>& rows, std::size_t header) {
    const Row& row = rows[header];
    const auto below = std::span(rows).subspan(header + 1);
    return row.names_a_role && row.valued == 0 && !row.comment && !below.empty() &&
           std::ranges::all_of(below, [&](const Row& other) { return other.extent <= row.extent; });
}

// Qualtrics has a row of names, one of the questions' texts, and this one.
bool lists_import_ids(const Row& row) { return row.cells[row.first].starts_with("{\"ImportId\""); }

bool is_logger_line(const Row& row) { return !row.names_a_role && (row.valued > 0 || row.cells[0] == "TOA5"); }

// The fullest row that may be a header. Titles and notes above it are narrower, and units below it no fuller.
std::optional<std::size_t> find_header(const std::vector<Row>& rows, std::size_t narrowest) {
    std::optional<std::size_t> best;
    std::size_t fullest_data = 0;
    const auto merit = [&](std::size_t i) {
        return std::pair(rows[i].filled, rows[i].names_a_role && !rows[i].comment);
    };
    for (std::size_t i = 0; i < std::min(rows.size(), kMostTitleLines); ++i) {
        const Row& row = rows[i];
        // R leaves out the name of its first column.
        const Row& below = rows[std::min(i + 1, rows.size() - 1)];
        if (std::max(row.extent, std::min(row.extent + 1, below.extent)) < narrowest) continue;
        if (!may_be_header(row, below)) {
            if (!row.comment && row.valued > 0) fullest_data = std::max(fullest_data, row.filled);
            continue;
        }
        if (best && lists_import_ids(below)) continue;
        const bool is_fullest =
            !best ? row.filled > fullest_data || (row.names_a_role && row.filled == fullest_data)
                  : merit(i) > merit(*best) && row.filled > fullest_data && (row.valued == 0 || row.names_a_role);
        const bool follows_preamble =
            !best || (is_logger_line(rows[*best]) && rows[*best].extent > row.extent && row.filled == row.extent);
        if (is_fullest || (follows_preamble && heads_all_below(rows, i))) best = i;
    }
    return best;
}

std::vector<std::string> names_in(const Row& header) {
    std::vector<std::string> names = header.cells;
    if (names[0].starts_with("# ")) names[0] = trimmed(Text(names[0]).substr(2));
    return names;
}

// The fullest header may be a later one of a table that has gained a column. A block of details about the site, above
// the table, names no round.
std::size_t first_of_its_table(const std::vector<Row>& rows, std::size_t header) {
    const std::vector<Text> fullest(rows[header].cells.begin(), rows[header].cells.end());
    const auto end = rows.begin() + static_cast<std::ptrdiff_t>(header);
    for (auto row = rows.begin(); row != end; ++row) {
        const auto data =
            std::find_if(row + 1, end, [](const Row& below) { return below.valued > 0 && !below.comment; });
        if (data == end || !(row->names_a_role || data->starts_with_value)) continue;
        std::vector<std::string> names = names_in(*row);
        if (LaterHeaders(names, names.size()).is_header(fullest)) return static_cast<std::size_t>(row - rows.begin());
    }
    return header;
}

// Drops the headers that come again, with their units, and moves the cells under them to their columns.
void follow_later_headers(std::vector<Row>& rows, Head& head) {
    LaterHeaders headers(head.names, head.header_width);
    std::vector<Row> kept;
    bool has_data = false;
    bool under_header = false;
    for (Row& row : rows) {
        Record record{row.line, {row.cells.begin(), row.cells.end()}};
        if (has_data && headers.is_header(record.cells)) {
            headers.follow(record.cells, true);
            under_header = true;
            continue;
        }
        if (is_comment(row.cells, headers.width()) || row.cells == head.names || (under_header && row.valued == 0))
            continue;
        has_data = has_data || row.valued > 0;
        under_header = false;
        if (headers.needs_arranging()) {
            headers.arrange(record.cells);
            row = describe_row(record);
        }
        kept.push_back(std::move(row));
    }
    rows = std::move(kept);
}

// It has no value, and no name where the row below has one.
bool is_units_row(const Row& row, const Row& below) {
    return row.valued == 0 && below.valued > 0 && (row.first > below.first || below.starts_with_value);
}

// As write.table in R has it: every row has one cell more than the header, and starts with a name of its own.
bool has_row_names(const std::vector<Row>& rows, std::size_t names) {
    std::set<Text> seen;
    return rows.size() > 1 && std::ranges::all_of(rows, [&](const Row& row) {
               return row.extent == names + 1 && seen.insert(row.cells[0]).second;
           });
}

// Totals and remarks under a table would blur what its columns hold.
void drop_closing_rows(std::vector<Row>& rows) {
    const auto hint = [](const Row& row) { return summary_hint(row.cells[row.first]); };
    const auto is_closing = [&](const Row& row) {
        return hint(row) != Hint::none || (row.valued == 0 && row.extent <= 2);
    };
    auto closing = rows.end();
    while (closing - rows.begin() > 1 && is_closing(closing[-1])) --closing;
    if (std::any_of(closing, rows.end(), [&](const Row& row) { return hint(row) != Hint::likely; }) ||
        rows[0].starts_with_value) {
        rows.erase(closing, rows.end());
    }
}

// Drops the rows between the names and the data. The first gives the units, and the names that are lacking.
void take_rows_under_header(std::vector<Row>& rows, Head& head) {
    const auto data = std::ranges::find_if(rows, [](const Row& row) { return row.valued > 0; });
    const auto count = static_cast<std::size_t>(data - rows.begin());
    if (data == rows.end() || count == 0 || count > kMostRowsUnderHeader) return;
    const auto describes_columns = [&](const Row& row) {
        // A name that is merged over both rows stands in each.
        return is_units_row(row, *data) ||
               (row.valued == 0 && row.first < head.names.size() && row.cells[row.first] == head.names[row.first]);
    };
    const auto end = lists_import_ids(data[-1]) ? data : std::find_if_not(rows.begin(), data, describes_columns);
    if (end == rows.begin()) return;
    head.units_line = rows[0].line;
    head.units = rows[0].cells;
    head.units.resize(head.names.size());
    for (std::size_t column = 1; column < head.names.size(); ++column) {
        // A survey's question stands over the first of its parts, which the row below names.
        const bool has_parts = column + 1 < head.names.size() && head.names[column + 1].empty() &&
                               !head.units[column + 1].empty() && head.units[column + 1] != head.units[column];
        if ((head.names[column].empty() || has_parts) && !head.units[column].empty()) {
            head.names[column] = head.units[column];
        }
    }
    rows.erase(rows.begin(), end);
}

}  // namespace

std::optional<Head> find_head(TopRows& table, const ReadOptions& options, std::size_t narrowest, bool last_chance) {
    std::vector<Row>& rows = table.rows;
    std::optional<std::size_t> header = find_header(rows, narrowest);
    if (header) header = first_of_its_table(rows, *header);
    // Whoever names the columns has a file without a header, unless one is plain to see.
    if (header && !options.column_names.empty() && rows[*header].valued > 0) header.reset();
    if (options.header_line) {
        const auto found = std::ranges::find(rows, *options.header_line, &Row::line);
        header = found == rows.end() ? std::nullopt : std::optional<std::size_t>(found - rows.begin());
        if (!header && *options.header_line > 0) {
            if (last_chance) refuse_line(*options.header_line, "--header names this line, but it is empty or missing");
            return std::nullopt;
        }
    }
    Head head;
    head.delimiter = table.delimiter;
    if (header) {
        head.header_line = rows[*header].line;
        head.names = names_in(rows[*header]);
        head.header_width = head.names.size();
        const auto numbers = std::ranges::find_if(rows, [&](const Row& row) {
            return row.starts_with_value && row.valued > 1 && row.extent + 1 >= rows[*header].extent;
        });
        if (!options.header_line && numbers != rows.end() && numbers->line < head.header_line)
            head.line_of_numbers_above = numbers->line;
        rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(*header) + 1);
    } else {
        rows.erase(rows.begin(), std::ranges::find_if(rows, [&](const Row& row) {
                       return row.extent >= narrowest && row.valued > 0 && !row.comment;
                   }));
    }
    follow_later_headers(rows, head);
    if (header) take_rows_under_header(rows, head);
    const bool valued = std::ranges::any_of(rows, [](const Row& row) { return row.valued > 0; });
    if (!last_chance && (rows.size() < 2 || !valued)) return std::nullopt;
    if (rows.empty() && table.fault) throw Failure(*table.fault);
    if (rows.empty() && header)
        throw NoRows(line_name(head.header_line) + ": this is the header, but no rows follow it");
    if (rows.empty()) {
        refuse("no table was found: it needs ", narrowest == 2 ? "two" : "three", " columns or more, parted by ",
               "commas, semicolons, tabs, bars or spaces; ",
               narrowest == 2 ? "" : "a source's own file needs the others beside it, ",
               "--delimiter names another character, and --header the line of the header");
    }

    if (header && has_row_names(rows, head.names.size())) {
        head.names.insert(head.names.begin(), "");
        head.units.clear();
        ++head.header_width;
    }
    for (std::size_t column = 0; !header && column < rows[0].cells.size(); ++column) {
        head.names.push_back(concat("column", column + 1));
        ++head.header_width;
    }
    head.first_data_line = rows[0].line;
    drop_closing_rows(rows);
    for (const Row& row : rows) {
        if (!head.add_to_sample({row.line, {row.cells.begin(), row.cells.end()}})) break;
    }
    return head;
}

}  // namespace orme::cli
