#include "read/records/head.hpp"

#include <cmath>
#include <optional>
#include <set>
#include <tuple>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/roles/vocabulary.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kSampleLines = 1000;
constexpr std::size_t kSampleBytes = std::size_t{128} << 10U;
constexpr std::size_t kFewestLines = 3;  // a header and two rows
constexpr std::size_t kMostTitleLines = 200;
// In a tie the earlier wins: a comma is the likeliest to be part of a cell.
constexpr Text kDelimiters = "\t;|,";

// Whole lines from the top, read only as far as asked.
class TopLines {
public:
    TopLines(Input& input, const ReadOptions& options) : decoder_(input, options.encoding) {}

    // False if the text has ended.
    bool add() {
        for (std::size_t seen = end_;;) {
            if (end_ > 0 && seen == end_ && Text(text_).substr(end_ - 1).starts_with("\r\n")) seen = ++end_;
            const std::size_t stop = text_.find_first_of("\r\n", seen);
            seen = text_.size();
            if (std::min(stop, seen) - end_ > kMostLineBytes) refuse_long_line(count_ + 1);
            if (stop == Text::npos && decoder_.read(text_)) continue;
            if (stop == Text::npos && !decoder_.fault().empty()) refuse_line(count_ + 1, decoder_.fault());
            if (end_ == text_.size()) return false;
            end_ = stop == Text::npos ? seen : stop + 1;
            ++count_;
            return true;
        }
    }
    Text text() const { return Text(text_).substr(0, end_); }
    std::size_t count() const { return count_; }

private:
    Decoder decoder_;
    std::string text_;
    std::size_t end_ = 0;
    std::size_t count_ = 0;
};

// "#1" and even "# 1" may label a round, so a line of the table's `width` with more in it is no comment.
template <class Cells>
bool is_comment(const Cells& cells, std::size_t width = 0) {
    const Text first = cells[0];
    if (!first.starts_with('#') && !first.starts_with("```")) return false;
    const bool alone = std::all_of(cells.begin() + 1, cells.end(), [](Text cell) { return cell.empty(); });
    return alone || (first.starts_with("# ") && cells.size() != width);
}

struct Row {
    std::uint64_t line = 0;
    std::vector<std::string> cells;
    bool comment = false;
    std::size_t filled = 0;  // cells that are not missing
    std::size_t valued = 0;  // numbers, dates and times
    std::size_t first = 0;   // the first filled cell
    std::size_t extent = 0;  // past the last cell that is not empty
    bool starts_with_value = false;
    bool names_a_role = false;
};

bool is_value(Text cell) {
    const Number number = read_number(cell);
    return number.is_number() ? std::isfinite(number.with_point) : read_date(cell).is_time() || !unit_of(cell).empty();
}

Row describe(const Record& record) {
    Row row{record.line, {record.cells.begin(), record.cells.end()}, is_comment(record.cells)};
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
        const Text cell = row.cells[column];
        if (!cell.empty()) row.extent = column + 1;
        if (read_number(cell).form == Number::Form::missing) continue;
        const bool value = is_value(cell);
        if (row.filled++ == 0) std::tie(row.first, row.starts_with_value) = std::pair(column, value);
        row.valued += value ? 1 : 0;
        // Names of roles stand at the edges, and a line may have a million cells.
        if (!value && (row.filled <= 4 || column + 4 >= row.cells.size())) {
            row.names_a_role = row.names_a_role || round_hint(cell) != Hint::none ||
                               (row.filled == 1 && source_hint(cell) == Hint::certain);
        }
    }
    return row;
}

struct Table {
    char delimiter = ',';
    std::vector<Row> rows;
    std::optional<Failure> fault;  // what ended the rows early, such as a quote that closes past the sample
    std::pair<std::size_t, std::size_t> score;
};

// The right delimiter leaves the most cells that are values.
Table split(Text text, char delimiter) {
    Table table;
    table.delimiter = delimiter;
    RecordReader records(text, delimiter);
    try {
        for (Record record; records.next(record);) {
            const Row& row = table.rows.emplace_back(describe(record));
            if (row.cells.size() > 1) table.score = {table.score.first + row.valued, table.score.second + row.filled};
        }
    } catch (const Failure& failure) {
        table.fault = failure;
    }
    return table;
}

Table split(Text text, const ReadOptions& options) {
    if (options.delimiter) return split(text, *options.delimiter);
    const Text hint = text.substr(text.starts_with('"') ? 1 : 0, 5);
    if (hint.size() == 5 && is_among(hint.substr(0, 4), "sep=") && is_ascii(hint[4]) &&
        Text("\"\r\n\0", 4).find(hint[4]) == Text::npos) {
        return split(text, hint[4]);
    }
    std::optional<Table> best;
    for (const char delimiter : kDelimiters) {
        if (text.find(delimiter) == Text::npos && (best || delimiter != kDelimiters.back())) continue;
        Table table = split(text, delimiter);
        if (!best || table.score > best->score) best = std::move(table);
    }
    return std::move(*best);
}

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
    if (row.filled < 2) return false;
    if (row.valued == 0 || lists_dates(row, below)) return true;
    if (row.starts_with_value) return row.first > below.first;  // under an unnamed index: ,101,102
    return row.names_a_role || (below.starts_with_value && below.first == row.first) || counts_upward(row);
}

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
        } else if (!best ? row.filled > fullest_data || (row.names_a_role && row.filled == fullest_data)
                         : merit(i) > merit(*best) && (row.filled > fullest_data) &&
                               (row.valued == 0 || row.names_a_role)) {
            best = i;
        }
    }
    return best;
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

// Empty if more lines are needed.
std::optional<Head> find_head(Table& table, const ReadOptions& options, bool last_chance) {
    std::vector<Row>& rows = table.rows;
    const std::size_t narrowest = options.layout == Layout::wide_form || options.number_rows ? 2 : 3;
    std::optional<std::size_t> header = find_header(rows, narrowest);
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
        head.names = rows[*header].cells;
        if (head.names[0].starts_with("# ")) head.names[0] = trimmed(Text(head.names[0]).substr(2));
        rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(*header) + 1);
    } else {
        rows.erase(rows.begin(), std::ranges::find_if(rows, [&](const Row& row) {
                       return row.extent >= narrowest && row.valued > 0 && !row.comment;
                   }));
    }
    std::erase_if(rows,
                  [&](const Row& row) { return is_comment(row.cells, head.names.size()) || row.cells == head.names; });
    if (header && rows.size() > 1 && is_units_row(rows[0], rows[1])) {
        head.units_line = rows[0].line;
        rows.erase(rows.begin());
    }
    const bool valued = std::ranges::any_of(rows, [](const Row& row) { return row.valued > 0; });
    if (!last_chance && (rows.size() < 2 || !valued)) return std::nullopt;
    if (rows.empty() && table.fault) throw Failure(*table.fault);
    if (rows.empty() && header) refuse_line(head.header_line, "this is the header, but no rows follow it");
    if (rows.empty()) {
        refuse("no table was found: it needs three columns or more, parted by commas, semicolons, tabs or bars; ",
               "--delimiter names another character, and --header the line of the header");
    }

    if (header && has_row_names(rows, head.names.size())) head.names.insert(head.names.begin(), "");
    for (std::size_t column = 0; !header && column < rows[0].cells.size(); ++column) {
        head.names.push_back(concat("column", column + 1));
    }
    head.first_data_line = rows[0].line;
    for (Row& row : rows) {
        if (head.sample.size() > 1 && (head.sample.size() + 1) * head.names.size() > kSampleBytes) break;
        row.cells.resize(head.names.size());
        head.sample.push_back(std::move(row.cells));
    }
    return head;
}

}  // namespace

std::string Head::title(std::size_t column) const {
    return names[column].empty() ? concat("column ", column + 1) : quote(names[column]);
}

Head read_head(Input& input, const ReadOptions& options) {
    input.rewind();
    TopLines lines(input, options);
    const std::uint64_t skipped = options.header_line.value_or(0);
    bool more = true;
    const auto wants_line = [&] {
        if (lines.count() < skipped + kFewestLines - (skipped > 0 ? 1 : 0)) return true;
        return !input.is_stream() && lines.count() < skipped + kSampleLines && lines.text().size() < kSampleBytes;
    };
    while (more && wants_line()) more = lines.add();
    if (!more && trimmed(lines.text()).empty()) refuse("it is empty");
    for (;;) {
        const bool last_chance =
            !more || lines.count() > skipped + kMostTitleLines || lines.text().size() > kMostLineBytes;
        Table table = split(lines.text(), options);
        if (std::optional<Head> head = find_head(table, options, last_chance)) return std::move(*head);
        // A large head grows by a share of its size, so that it is split only a few times.
        const std::size_t size = lines.text().size();
        do {
            more = lines.add();
        } while (more && size > kSampleBytes / 16 && lines.text().size() < size + size / 4);
    }
}

DataRows::DataRows(Input& input, const ReadOptions& options, const Head& head)
    : head_(head), decoder_(input, options.encoding), records_(decoder_, head.delimiter) {}

bool DataRows::repeats_header(const Record& record) const {
    return std::ranges::equal(record.cells, head_.names, [](Text a, const std::string& b) { return a == b; });
}

bool DataRows::next(Record& record) {
    while (records_.next(record)) {
        if (record.line < head_.first_data_line || is_comment(record.cells, head_.names.size()) ||
            repeats_header(record))
            continue;
        for (std::size_t column = head_.names.size(); column < record.cells.size(); ++column) {
            if (record.cells[column].empty()) continue;
            refuse_line(record.line, "the row has ", column + 1, " cells or more, but the header has ",
                        head_.names.size(), "; a cell that holds the delimiter must be quoted, and --header names ",
                        "another line as the header");
        }
        return true;
    }
    return false;
}

}  // namespace orme::cli
