#include "read/records/top_rows.hpp"

#include <cmath>
#include <map>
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

}  // namespace

TopRow describe_row(const Record& record) {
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

namespace {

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
            const TopRow& row = result.rows.emplace_back(describe_row(record));
            if (row.cells.size() > 1)
                result.score = {result.score.first + row.valued, result.score.second + row.filled};
        }
    } catch (const Failure& failure) {
        result.fault = failure;
    }
    return result;
}

// How many rows have the commonest number of cells.
std::size_t count_alike(const Split& split) {
    std::map<std::size_t, std::size_t> counts;
    std::size_t most = 0;
    for (const TopRow& row : split.rows) most = std::max(most, ++counts[row.cells.size()]);
    return most;
}

// The header shows whether a date and its time are one column or two.
Split split_at_spaces(Text text) {
    Split apart = split(text, kSpaces);
    if (text.find(':') == Text::npos) return apart;
    Split together = split(text, kSpacesOutsideDates);
    return count_alike(together) >= count_alike(apart) ? std::move(together) : std::move(apart);
}

// Prose has spaces and a number here and there, but its lines differ in length.
bool is_regular(const Split& split) {
    const auto plain = std::ranges::count_if(split.rows, [](const TopRow& row) { return !row.comment; });
    return count_alike(split) * 2 > static_cast<std::size_t>(plain) && split.score.first * 4 >= split.score.second;
}

// Spaces also stand in names and dates, so they are tried only where the best delimiter leaves some in most rows.
bool may_be_spaced(const Split& best) {
    const auto is_unsplit = [](const TopRow& row) {
        return std::ranges::any_of(row.cells,
                                   [](Text cell) { return cell.find(' ') != Text::npos && !is_value(cell); });
    };
    // A comma may be a decimal mark. Any other delimiter that finds a value is the right one.
    return static_cast<std::size_t>(std::ranges::count_if(best.rows, is_unsplit)) * 2 > best.rows.size() &&
           (best.delimiter == ',' || best.score.first == 0);
}

// A word between spaces holds no other delimiter, but for a comma between two digits.
bool has_other_delimiters(const Split& spaced) {
    const auto is_joined = [](Text cell) {
        return cell.find_first_of(",;|") != Text::npos && (!is_value(cell) || cell.back() == ',');
    };
    const auto joined = std::ranges::count_if(
        spaced.rows, [&](const TopRow& row) { return !row.comment && std::ranges::any_of(row.cells, is_joined); });
    return static_cast<std::size_t>(joined) * 2 >= count_alike(spaced);
}

}  // namespace

TopRows split_top_rows(Text text, const ReadOptions& options) {
    if (options.delimiter == kSpaces) return split_at_spaces(text);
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
    if (may_be_spaced(*best)) {
        Split spaced = split_at_spaces(text);
        if (spaced.score.first > best->score.first && is_regular(spaced) && !has_other_delimiters(spaced))
            return spaced;
    }
    return std::move(*best);
}

}  // namespace orme::cli
