#include "read/roles/several_files.hpp"

#include <set>

#include "read/cells/labels.hpp"
#include "read/cells/units.hpp"
#include "read/roles/accessories.hpp"
#include "read/roles/labelled_rows.hpp"
#include "read/roles/profile.hpp"

namespace orme::cli {
namespace {

// Some loggers write their serial number into each column's name.
void drop_serial_numbers(JoinedTable& table) {
    for (std::size_t file = 0; file < table.file_count(); ++file) {
        const std::vector<std::string>& names = table.head_of(file).names;
        for (Column own = 0; own < names.size(); ++own) {
            const std::size_t serial = names[own].find("S/N");
            const std::size_t opening = serial == Text::npos ? serial : names[own].rfind('(', serial);
            if (opening != Text::npos && opening > 0)
                table.rename(file, own, std::string(trimmed(Text(names[own]).substr(0, opening))));
        }
    }
}

class FileJudge {
public:
    FileJudge(JoinedTable& table, const ReadOptions& options) : table_(table), options_(options) {
        const Head& first = table.head_of(0);
        for (std::size_t file = 0; file < table.file_count(); ++file) {
            const Head& head = table.head_of(file);
            rounds_.push_back(head.names == first.names && file > 0 ? rounds_[0] : choose_round_columns(head, options));
            readings_.push_back(readings_in(head, rounds_.back()));
            // "Time" here may be "timestamp" there.
            for (std::size_t i = 0; rounds_[file].size() == rounds_[0].size() && i < rounds_[0].size(); ++i) {
                const std::string& name = first.names[rounds_[0][i]];
                if (std::ranges::count(head.names, name) == 0) table.rename(file, rounds_[file][i], name);
            }
        }
        table.join(false);
    }

    bool files_are_sources() {
        if (has_source_column()) return false;
        if (has_one_reading()) return true;
        std::set<Column> columns;
        std::set<Text> quantities;
        std::size_t total = 0;
        for (std::size_t file = 0; file < readings_.size(); ++file) {
            for (const Column own : readings_[file]) {
                columns.insert(table_.places_of(file)[own]);
                quantities.insert(quantity_in(table_.head_of(file).names[own]));
            }
            total += readings_[file].size();
        }
        if (columns.size() == total) return false;  // each file has sources of its own
        quantities.erase("");
        if (quantities.size() > 1) return true;
        const double depth = overlap();
        if (depth > kSlightOverlap && depth < kAmpleOverlap) {
            refuse(
                "the files have the same columns, and their rounds overlap in part; give --files sources if each is ",
                "one source, or --files parts if they are parts of one table");
        }
        return depth >= kAmpleOverlap;
    }

    // If each file has one column of readings, they are one quantity, whatever they are called.
    void match_readings() {
        const bool one_each = has_one_reading() && options_.values.empty();
        TextMap<std::pair<std::size_t, Text>> units;
        for (std::size_t file = 0; file < readings_.size(); ++file) {
            const Head& head = table_.head_of(file);
            for (const Column own : readings_[file]) {
                const Text unit = head.units.empty() ? unit_in_name(head.names[own]) : head.units[own];
                const Text name = Text(head.names[own]).substr(0, head.names[own].find_first_of("(["));
                if (!read_unit(unit).known) continue;
                const auto [other, wanted] = units.try_emplace(one_each ? "" : folded(name), file, unit).first->second;
                if (read_unit(unit) == read_unit(wanted)) continue;
                refuse(quote(table_.path_of(other), kWholePath), " is in ", quote(wanted), ", but ",
                       quote(table_.path_of(file), kWholePath), " is in ", quote(unit),
                       "; convert one, or leave it out");
            }
        }
        if (!one_each) return;
        std::set<Column> places;
        std::set<Text> quantities;
        for (std::size_t file = 0; file < readings_.size(); ++file) {
            places.insert(table_.places_of(file)[readings_[file][0]]);
            quantities.insert(quantity_in(table_.head_of(file).names[readings_[file][0]]));
        }
        quantities.erase("");
        for (std::size_t file = 0; file < readings_.size() && places.size() > 1 && quantities.size() < 2; ++file) {
            table_.rename(file, readings_[file][0], "value");
        }
    }

private:
    // How many files cover a round, on average.
    static constexpr double kSlightOverlap = 1.05;
    static constexpr double kAmpleOverlap = 1.4;

    ColumnList readings_in(const Head& head, const ColumnList& round) const {
        Columns columns;
        for (Column column = 0; column < head.names.size(); ++column) {
            if (std::ranges::count(round, column) == 0 && !is_unnamed(head.names[column]))
                columns.rest.push_back(column);
        }
        for (const Column column : require_columns(head, options_.by, "--by")) std::erase(columns.rest, column);
        const std::vector<Accessory> kinds = find_accessories(head, {}, columns);
        ColumnList readings;
        for (std::size_t i = 0; i < kinds.size(); ++i) {
            const Column column = columns.rest[i];
            if (kinds[i] == Accessory::none && profile_of(head, column).numbers) readings.push_back(column);
        }
        return readings;
    }

    bool has_one_reading() const {
        return std::ranges::all_of(readings_, [](const ColumnList& columns) { return columns.size() == 1; });
    }

    bool has_source_column() const {
        const Head& head = table_.head();
        const Head& first = table_.head_of(0);
        ColumnList key = joined(rounds_[0], require_columns(first, options_.by, "--by"));
        for (Column column = 0; column < first.names.size(); ++column) {
            if (is_variable_name(first.names[column])) key.push_back(column);
        }
        const bool rounds_return =
            options_.variable.empty() && count_distinct(first.sample, key) * 3 <= first.sample.size() * 2;
        for (Column column = 0; column < head.names.size(); ++column) {
            if (!is_at_edge(head, column) || std::ranges::count(key, column) > 0) continue;
            const Hint hint = source_hint(head.names[column]);
            const Profile profile = profile_of(head, column);
            const bool labels = profile.distinct > 1 && profile.full && (profile.names || profile.integers);
            if (hint == Hint::certain || (labels && (hint == Hint::likely || (rounds_return && profile.names))))
                return true;
        }
        return false;
    }

    double overlap() {
        ColumnList round;
        for (const Column own : rounds_[0]) round.push_back(table_.places_of(0)[own]);
        if (round.empty()) return kAmpleOverlap - 0.1;  // numbered rows say nothing
        using Range = std::pair<double, double>;
        std::vector<std::array<Range, kReadings>> ranges(table_.file_count());
        for (auto& file : ranges) file.fill({HUGE_VAL, -HUGE_VAL});
        unsigned readings = kAllReadings;
        TextMap<std::set<std::size_t>> files_of_name;
        std::size_t valued = 0;
        LabelCursor cursor(round, round.size() > 2 ? "-- ::" : "");
        const auto rows = table_.rows(Pass::early);
        for (Record record; next_sound_row(*rows, record, options_);) {
            cursor.moves(record);
            const Label label = read_label(cursor.label(), options_.dates);
            if (label.kind == Label::Kind::text)
                files_of_name[std::string(cursor.label())].insert(table_.current_file());
            if ((label.readings & readings) == 0) continue;
            readings &= label.readings;
            ++valued;
            for (unsigned reading = 0; reading < kReadings; ++reading) {
                auto& [low, high] = ranges[table_.current_file()][reading];
                low = std::min(low, label.keys[reading].major);
                high = std::max(high, label.keys[reading].major);
            }
        }
        double covered = 0;
        for (const auto& entry : files_of_name) covered += static_cast<double>(entry.second.size());
        if (files_of_name.size() > valued) return covered / static_cast<double>(files_of_name.size());
        covered = 0;
        Range all{HUGE_VAL, -HUGE_VAL};
        for (const auto& file : ranges) {
            const auto [low, high] = file.at(static_cast<std::size_t>(std::countr_zero(readings)));
            covered += std::max(high - low, 0.0);
            all = {std::min(all.first, low), std::max(all.second, high)};
        }
        return all.second > all.first ? covered / (all.second - all.first) : kAmpleOverlap;
    }

    JoinedTable& table_;
    const ReadOptions& options_;
    std::vector<ColumnList> rounds_;    // by file, and by its own numbers
    std::vector<ColumnList> readings_;  // likewise
};

}  // namespace

std::unique_ptr<Table> join_files(std::span<Input> inputs, const ReadOptions& options) {
    auto table = std::make_unique<JoinedTable>(inputs, options);
    const bool says_parts = !options.source.empty() || options.layout == Layout::wide_form || options.number_rows ||
                            options.layout == Layout::by_source;
    const bool says_sources = options.files == Files::sources || options.source_from != SourceFrom::column;
    if (says_sources && (says_parts || options.files == Files::parts)) {
        refuse("with --files sources or --source-from the path names the source, so --source, --files parts, ",
               "--number-rows and this --layout do not apply");
    }
    if (options.files == Files::parts || says_parts) return table;
    drop_serial_numbers(*table);
    FileJudge judge(*table, options);
    if (!says_sources && !judge.files_are_sources()) return table;
    judge.match_readings();
    table->join(true);
    return table;
}

}  // namespace orme::cli
