#include "read/records/top_rows.hpp"

#include <cmath>
#include <tuple>

#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/cells/units.hpp"
#include "read/cells/vocabulary.hpp"
#include "read/records/csv.hpp"

namespace orme::cli {
namespace {

// In a tie the earlier wins: a comma is the likeliest to be part of a cell.
constexpr Text kDelimiters = "\t;|,";

bool is_value(Text cell) {
    const Number number = read_number(cell);
    return number.is_number() ? std::isfinite(number.with_point) : read_date(cell).is_time() || !unit_of(cell).empty();
}

TopRow describe(const Record& record) {
    TopRow row{record.line, {record.cells.begin(), record.cells.end()}, is_comment(record.cells)};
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

struct Split : TopRows {
    std::pair<std::size_t, std::size_t> score;
};

// The right delimiter leaves the most cells that are values.
Split split(Text text, char delimiter) {
    Split result;
    result.delimiter = delimiter;
    RecordReader records(text, delimiter);
    try {
        for (Record record; records.next(record);) {
            const TopRow& row = result.rows.emplace_back(describe(record));
            if (row.cells.size() > 1)
                result.score = {result.score.first + row.valued, result.score.second + row.filled};
        }
    } catch (const Failure& failure) {
        result.fault = failure;
    }
    return result;
}

}  // namespace

TopRows split_top_rows(Text text, const ReadOptions& options) {
    if (options.delimiter) return split(text, *options.delimiter);
    const Text hint = text.substr(text.starts_with('"') ? 1 : 0, 5);
    if (hint.size() == 5 && is_among(hint.substr(0, 4), "sep=") && is_ascii(hint[4]) &&
        Text("\"\r\n\0", 4).find(hint[4]) == Text::npos) {
        return split(text, hint[4]);
    }
    std::optional<Split> best;
    for (const char delimiter : kDelimiters) {
        if (text.find(delimiter) == Text::npos && (best || delimiter != kDelimiters.back())) continue;
        Split result = split(text, delimiter);
        if (!best || result.score > best->score) best = std::move(result);
    }
    return std::move(*best);
}

}  // namespace orme::cli
