#include "read/roles/doubts.hpp"

#include <map>
#include <set>

#include "read/cells/numbers.hpp"
#include "read/records/joined_table.hpp"
#include "read/roles/accessories.hpp"
#include "read/roles/labelled_rows.hpp"
#include "read/roles/profile.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostCellsCompared = 200'000;

// The columns that would be read as values.
ColumnList readings_of(const Head& head, const ReadOptions& options, const Columns& columns) {
    const std::vector<Accessory> kinds = find_accessories(head, options, columns);
    ColumnList readings;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        const Column column = columns.rest[i];
        if (kinds[i] == Accessory::none && (!is_at_edge(head, column) || profile_of(head, column).numbers)) {
            readings.push_back(column);
        }
    }
    return readings;
}

// The spare columns that may say what a row is about. At least one column is left to hold the values.
ColumnList possible_keys(const Head& head, const ReadOptions& options, const Columns& columns,
                         const ColumnList& readings) {
    ColumnList keys;
    Column value = readings.back();
    for (const Column column : readings) {
        if (is_among(squashed(head.names[column]), "value val reading score rating result")) value = column;
    }
    for (const Column column : columns.spare) {
        if (!is_at_edge(head, column) || column == value || is_remark_name(head.names[column])) continue;
        const Profile profile = profile_of(head, column);
        const bool is_level = is_among(squashed(head.names[column]), "quantile level depth height outputtypeid");
        const bool whole = profile.integers && (columns.is_long() || column < readings.front() + 2);
        // Under --every, readings that seldom change would pass for such a key.
        const bool is_fraction = profile.numbers && columns.is_long() && options.every == 0;
        if (profile.names || profile.dates || whole || is_level || is_fraction) keys.push_back(column);
    }
    return keys;
}

[[noreturn]] void refuse_variable(const Head& head, const Columns& columns, const ColumnList& keys,
                                  std::string aside = "") {
    Remedy keep_one{{}, "to keep one"};
    for (const Column key : keys)
        keep_one.flags.push_back({"--where", concat(column_words(head, key), "=", head.sample[0][key])});
    Doubt doubt{
        concat("the rows of one source",
               columns.source && head.names[*columns.source] != kFileColumn
                   ? concat(" (", head.title(*columns.source), ")")
                   : "",
               " report different things, told apart by ", titles(head, keys)),
        {{{{"--variable", column_words(head, joined(columns.variable, keys))}}, "for a column of estimates for each"},
         keep_one},
        "check --round and --source, and tell the things apart with --variable, --where or --by",
        std::move(aside)};
    if (!columns.source)
        doubt.remedies.push_back({{{"--source", column_words(head, keys[0])}}, "if that names the sources"});
    ask(top_line(head), std::move(doubt));
}

// With --every, rows that differ in time by a second may still be different quantities. Their values lie apart.
void check_alternating(const Head& head, const Columns& columns, const ColumnList& keys, Column value) {
    constexpr std::size_t fewest_changes = 4;
    for (const Column key : keys) {
        std::map<std::vector<Text>, Text> latest;
        std::map<Text, std::pair<double, double>> ranges;
        std::size_t changes = 0;
        for (const SampleRow& row : head.sample) {
            const Number number = read_number(row[value]);
            if (!number.is_number()) continue;
            std::vector<Text> series;
            for (const Column column : columns.series()) series.emplace_back(row[column]);
            Text& last = latest.try_emplace(series, row[key]).first->second;
            changes += last != row[key] ? 1 : 0;
            last = row[key];
            auto& [low, high] = ranges.try_emplace(row[key], number.with_point, number.with_point).first->second;
            low = std::min(low, number.with_point);
            high = std::max(high, number.with_point);
        }
        const bool names_quantities =
            std::ranges::count_if(ranges, [](const auto& entry) { return !quantity_in(entry.first).empty(); }) > 1;
        const auto lowest = std::ranges::min_element(ranges, {}, [](const auto& entry) { return entry.second.second; });
        const bool apart =
            std::ranges::any_of(ranges, [&](const auto& entry) { return entry.second.first > lowest->second.second; });
        const bool alternates = changes >= fewest_changes && changes * 4 >= head.sample.size() && apart &&
                                ranges.size() * 3 <= head.sample.size() && profile_of(head, key).names;
        if (alternates || (names_quantities && changes > 0)) {
            refuse_variable(head, columns, {key},
                            "; if they are one thing after all, leave that column out with --ignore");
        }
    }
}

// The rows' times differ, so each would be a round of its own. But another column may group them.
void check_lone_rows(const Head& head, const ReadOptions& options, const Columns& columns) {
    const std::size_t rows = head.sample.size();
    if (!columns.round_is_guess || rows < 3 || count_distinct(head.sample, columns.round) * 3 <= rows * 2) return;
    ColumnList readings = readings_of(head, options, columns);
    if (readings.empty()) return;
    const auto is_item = [&](Column column) { return names_an_item(head.names[column]); };
    const bool asks_questions = std::ranges::any_of(readings, is_item);
    if (columns.is_wide() && static_cast<std::size_t>(std::ranges::count_if(readings, is_item)) * 2 > readings.size() &&
        profile_of(head, columns.round[0]).dates && head.sample[0][columns.round[0]].find(':') != Text::npos &&
        options.layout == Layout::automatic && !is_among(family(head.names[readings.back()]), "sample trial")) {
        ask(top_line(head), {"this looks like a survey",
                             {{{{"--layout", "by-source"}}, "if each row is one source's answers"},
                              {{{"--layout", "wide"}}, "if each row is a round"}},
                             "say with --layout whether a row is a source or a round"});
    }
    if (!columns.source) return;
    const Flag source{"--source", column_words(head, *columns.source)};
    const Remedy keep_times{{{"--round", column_words(head, columns.round)}}, "if the times are the rounds"};
    const std::string question = "name the round with --round, or gather the times with --every";
    if (count_distinct(head.sample, {*columns.source}) == rows && (asks_questions || readings.size() > 1)) {
        if (asks_questions) std::erase_if(readings, std::not_fn(is_item));
        const Remedy by_source{{{"--layout", "by-source"}, source, {"--values", column_words(head, readings)}},
                               "if each of those columns is a round"};
        ask(top_line(head), {"each row has a source and a time of its own", {by_source, keep_times}, question});
    }
    for (const Column column : columns.spare) {
        if (!is_at_edge(head, column) || is_remark_name(head.names[column])) continue;
        const Profile profile = profile_of(head, column);
        const bool is_id =
            accessory_in(head.names[column]) == Accessory::id || round_hint(head.names[column]) != Hint::none;
        if (!profile.full || !(profile.names || (profile.integers && is_id)) || profile.distinct * 3 > rows * 2)
            continue;
        const std::size_t pairs = count_distinct(head.sample, joined(columns.series(), {column}));
        if (pairs * 20 < rows * 19 || pairs == count_distinct(head.sample, columns.series())) continue;
        std::erase(readings, column);
        Remedy regroup{{{"--round", column_words(head, column)}, source}, "for the first"};
        if (!readings.empty()) regroup.flags.push_back({"--values", column_words(head, readings)});
        ask(top_line(head), {concat("the round may be ", head.title(column), ", or ", titles(head, columns.round),
                                    ", in which few rows agree"),
                             {regroup, keep_times},
                             question});
    }
}

// A model or a site may stand for several devices, which --every would average into one source.
void check_finer_source(const Head& head, const ReadOptions& options, const Columns& columns) {
    if (!columns.source || !options.source.empty() || names_an_observer(head.names[*columns.source])) return;
    const std::size_t sources = count_distinct(head.sample, {*columns.source});
    for (const Column column : columns.spare) {
        const Text name = head.names[column];
        if (!is_at_edge(head, column) || (accessory_in(name) != Accessory::id && !names_an_observer(name))) continue;
        const std::size_t distinct = count_distinct(head.sample, {column});
        const bool nested = count_distinct(head.sample, {column, *columns.source}) == distinct;
        if (!nested || distinct <= sources || distinct * 2 > head.sample.size() ||
            head.names[*columns.source] == kFileColumn)
            continue;
        ask(top_line(head), {concat("the source may be ", head.title(column), ", or ", head.title(*columns.source),
                                    ", which has several of those"),
                             {{{{"--source", column_words(head, column)}}, "for the first"},
                              {{{"--source", column_words(head, *columns.source)}}, "for the second"}},
                             "name it with --source"});
    }
}

std::vector<SampleRow> rows_of(Table& table, const ReadOptions& options, const Columns& columns,
                               const std::set<std::string, std::less<>>& rounds) {
    if (table.is_stream()) return table.head().sample;
    std::vector<SampleRow> found;
    const std::size_t width = table.head().names.size();
    Omissions unused;
    LabelledRows rows(table, Pass::early, options, columns, unused);
    rows.each([&](const Record& record) {
        if (rounds.contains(rows.label())) found.emplace_back(record.cells.begin(), record.cells.end()).resize(width);
        return found.size() * width < kMostCellsCompared;
    });
    return found;
}

void check_for_variable(Table& table, const ReadOptions& options, const Columns& columns,
                        const std::set<std::string, std::less<>>& rounds) {
    const Head& head = table.head();
    const ColumnList readings = readings_of(head, options, columns);
    if (readings.empty()) return;
    ColumnList keys = possible_keys(head, options, columns, readings);
    if (keys.empty()) return;
    const std::vector<SampleRow> rows = rows_of(table, options, columns, rounds);
    const ColumnList known = joined(columns.round, columns.series());
    const std::size_t reports = count_distinct(rows, known);
    // Without --every any duplicate is refused, and a column of names that explains them all is the likelier cause.
    for (const Column key : options.every == 0 && reports < rows.size() ? keys : ColumnList{}) {
        const bool settles =
            count_distinct(rows, joined(known, {key})) == rows.size() && count_distinct(rows, {key}) < rows.size();
        if (settles && profile_of(head, key).names) refuse_variable(head, columns, {key});
    }
    if (reports * 10 > rows.size() * 7) return;

    // A quantity is reported again and again, by one source after another. An id or a reading differs in every row.
    std::erase_if(keys, [&](Column key) { return count_distinct(rows, {key}) * 2 > rows.size(); });
    const std::size_t most = count_distinct(rows, joined(known, keys));
    if (most * 20 < rows.size() * 19) return;
    for (std::size_t i = keys.size(); i-- > 0;) {
        ColumnList fewer = keys;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
        if (count_distinct(rows, joined(known, fewer)) == most) keys = fewer;
    }
    // The same quantities come back in each source's rows, which two readings in one second would not do.
    if (!keys.empty() && count_distinct(rows, keys) * reports <= rows.size() * 2) refuse_variable(head, columns, keys);
}

// Whether most of the sample's reports stand in more than one file.
bool files_repeat_reports(const Head& head, const Columns& columns) {
    if (head.files.size() < 2 || head.names.back() == kFileColumn) return false;
    const ColumnList key = joined(columns.round, columns.series());
    std::size_t by_file = 0;
    for (std::size_t first = 0, row = 1; row <= head.sample.size(); ++row) {
        if (row < head.sample.size() && is_same_file(head.sample_lines[row], head.sample_lines[first])) continue;
        by_file += count_distinct(std::span(head.sample).subspan(first, row - first), key);
        first = row;
    }
    return by_file * 2 >= count_distinct(head.sample, key) * 3;
}

}  // namespace

Doubt explain_duplicate(Table& table, const ReadOptions& options, const Columns& columns, Doubt plain,
                        const std::string& round) {
    const Head& head = table.head();
    for (const Column column : columns.source ? ColumnList{} : columns.spare) {
        const auto is_empty = [column](const SampleRow& row) { return row[column].empty(); };
        if (source_hint(head.names[column]) == Hint::none || !std::ranges::all_of(head.sample, is_empty)) continue;
        plain.fact += concat(", and the column ", head.title(column), " is empty");
        return plain;
    }
    std::optional<Doubt> quantities;
    try {
        check_for_variable(table, options, columns, {round});
    } catch (const Doubtful& refusal) {
        quantities = refusal.doubt;
    }
    if (!files_repeat_reports(head, columns)) return quantities.value_or(plain);
    const bool by_folder = share_folders(head.files);
    Doubt doubt{"the files have rows for the same rounds and the same things",
                {{{{"--source-from", by_folder ? "folder" : "file"}},
                  by_folder ? "if each folder is a source" : "if each file is a source"}},
                "say with --source-from or --source what the source is; --duplicates settles rows that come twice"};
    if (!quantities && !by_folder) doubt.aside = "; if they are copies, --duplicates says which counts";
    if (quantities && !by_folder) std::ranges::copy(quantities->remedies, std::back_inserter(doubt.remedies));
    return doubt;
}

void check_roles(Table& table, const ReadOptions& options, const Columns& columns) {
    const Head& head = table.head();
    if (columns.is_by_source()) return;
    if (options.every == 0) return check_lone_rows(head, options, columns);
    check_finer_source(head, options, columns);
    const ColumnList readings = readings_of(head, options, columns);
    if (readings.empty()) return;
    std::set<std::string, std::less<>> rounds;
    LabelCursor cursor(columns.round, columns.round_joints);
    for (const SampleRow& row : std::span(head.sample).first(std::min<std::size_t>(head.sample.size(), 100))) {
        if (cursor.moves({0, {row.begin(), row.end()}})) rounds.emplace(cursor.label());
    }
    check_for_variable(table, options, columns, rounds);
    if (readings.size() == 1)
        check_alternating(head, columns, possible_keys(head, options, columns, readings), readings[0]);
}

}  // namespace orme::cli
