#include "read/roles/columns.hpp"

#include <tuple>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/vocabulary.hpp"
#include "read/records/filtered_table.hpp"
#include "read/records/joined_table.hpp"
#include "read/roles/labelled_rows.hpp"
#include "read/roles/profile.hpp"

namespace orme::cli {
namespace {

class Chooser {
public:
    Chooser(const Head& head, const ReadOptions& options) : options_(options), head_(head), taken_(head.names.size()) {
        if (head.names.back() == kFileColumn && options.source.empty()) {
            columns_.source = take_column(head.names.size() - 1);
        }
    }

    Columns choose(Table& table) {
        take_named_columns();
        const bool wide = options_.layout == Layout::wide_form || options_.number_rows;
        if (wide && (columns_.source || columns_.weights)) {
            refuse("a wide file has no column of sources or weights, so --source and --weights do not apply");
        }
        if (options_.layout == Layout::by_source) {
            choose_by_source();
        } else {
            if (columns_.round.empty() && !options_.number_rows) choose_round();
            choose_unit_and_variable();
            if (!wide && !columns_.source) choose_source(table);
            if (!wide && !columns_.source && !columns_.is_by_source()) check_wide();
            if (columns_.source && !columns_.is_by_source()) columns_.layout = Layout::long_form;
        }
        for (Column column = 0; column < taken_.size(); ++column) {
            if (!taken_[column] && !is_index(column)) columns_.spare.push_back(column);
        }
        if (!columns_.rest_is_chosen) columns_.rest = columns_.spare;
        return columns_;
    }

    ColumnList choose_only_round() {
        columns_.round = take(options_.round, "--round");
        take(options_.by, "--by");
        profile_open_columns();
        if (columns_.round.empty() && !options_.number_rows) choose_round();
        return columns_.round;
    }

private:
    using Candidate = std::pair<Column, Profile>;

    // ---- What the user has named ----

    void take_named_columns() {
        columns_.round = take(options_.round, "--round");
        if (!options_.source.empty()) columns_.source = take_one(options_.source, "--source");
        if (!options_.weights.empty()) columns_.weights = take_one(options_.weights, "--weights");
        columns_.variable = take(options_.variable, "--variable");
        columns_.group = take(options_.by, "--by");
        columns_.rest = take(options_.values, "--values");
        columns_.rest_is_chosen = !columns_.rest.empty();
        take(options_.ignore, "--ignore");
        // --where may pick rounds or sources too, so a column of either keeps its chance.
        const ColumnList fixed = columns_fixed_by_where(head_, options_);
        for (const Column column : fixed) {
            if (round_hint(head_.names[column]) == Hint::none && source_hint(head_.names[column]) == Hint::none &&
                !is_unit_name(head_.names[column]) && !is_variable_name(head_.names[column])) {
                const Profile profile = profile_of(head_, column);
                if (!profile.dates && profile.distinct == 1) taken_[column] = true;
            }
        }
        profile_open_columns();
    }

    void profile_open_columns() {
        for (Column column = 0; column < taken_.size(); ++column) {
            if (taken_[column] || !is_at_edge(head_, column)) continue;
            const Profile profile = profile_of(head_, column);
            const bool filled = profile.dates || profile.numbers || profile.names;
            if (filled || source_hint(head_.names[column]) == Hint::certain) open_.emplace_back(column, profile);
        }
    }

    ColumnList take(const std::vector<std::string>& wishes, Text flag) {
        ColumnList found = require_columns(head_, wishes, flag);
        for (const Column column : found) {
            if (taken_[column]) refuse(flag, " names the column ", head_.title(column), ", which is already named");
            taken_[column] = true;
        }
        return found;
    }

    Column take_one(const std::string& wish, Text flag) {
        const ColumnList found = take({wish}, flag);
        if (found.size() > 1) refuse(flag, " takes one column");
        return found[0];
    }

    Column take_column(Column column) {
        taken_[column] = true;
        return column;
    }

    // ---- Weighing the open columns ----

    std::uint64_t line() const { return top_line(head_); }
    Text name(const Candidate& candidate) const { return head_.names[candidate.first]; }

    // A row counter to the left of everything that was chosen.
    bool is_index(Column column) const {
        if (!is_index_name(head_.names[column]) || column >= kEdgeColumns) return false;
        const Profile profile = profile_of(head_, column);
        const bool leads =
            std::all_of(head_.names.begin(), head_.names.begin() + static_cast<std::ptrdiff_t>(column), is_index_name);
        return leads && (is_unnamed(head_.names[column]) || (profile.integers && !profile.repeats));
    }

    // The open column of the highest merit, and of those the first. A merit whose first part is false rules one out.
    template <class Merit>
    const Candidate* best(Merit merit) const {
        const Candidate* found = nullptr;
        for (const Candidate& candidate : open_) {
            if (taken_[candidate.first] || !std::get<0>(merit(candidate))) continue;
            if (found == nullptr || merit(candidate) > merit(*found)) found = &candidate;
        }
        return found;
    }

    template <class Test>
    std::size_t count_open(Test test) const {
        return std::ranges::count_if(open_, [&](const Candidate& c) { return !taken_[c.first] && test(c); });
    }

    const Candidate* named_source() const {
        return best([&](const Candidate& c) {
            const Hint hint = source_hint(name(c));
            return std::tuple(hint == Hint::certain || (hint == Hint::likely && (c.second.names || c.second.integers)),
                              hint, c.second.distinct > 1);
        });
    }

    // ---- The round ----

    void choose_round() {
        const bool has_source = columns_.source || named_source() != nullptr;
        const bool timed = options_.every > 0;
        const Candidate* const source = named_source();
        const ColumnList sources = columns_.source     ? ColumnList{*columns_.source}
                                   : source != nullptr ? ColumnList{source->first}
                                                       : ColumnList{};
        const Candidate* round = best([&](const Candidate& c) {
            const Hint hint = round_hint(name(c));
            const bool measured = c.second.numbers && !c.second.integers && !c.second.monotone && !timed;
            const bool is_time = c.second.dates || (c.second.numbers && accessory_in(name(c)) == Accessory::time);
            const bool groups_reports = has_source && !timed && c.second.repeats && !c.second.times_of_day &&
                                        hint != Hint::none && accessory_in(name(c)) == Accessory::id &&
                                        count_distinct(head_.sample, joined(sources, {c.first})) == head_.sample.size();
            // A query's bounds stand beside each row's own time.
            const bool is_bound = is_among(name(c), "_start _stop");
            return std::tuple(hint == Hint::certain || (hint == Hint::likely && !measured) || c.second.dates,
                              timed && is_time, hint == Hint::certain, !is_bound,
                              has_source && !timed && c.second.repeats, groups_reports,
                              c.second.dates && !c.second.times_of_day, c.second.distinct > 1, hint);
        });
        round_is_named_ = round != nullptr;
        if (round == nullptr) round = round_by_place(has_source);
        if (round == nullptr) refuse_line(line(), "no column is left to be the round; name it with --round");
        round_ = *round;
        columns_.round_is_guess = round_hint(name(*round)) != Hint::certain;
        if (columns_.round_is_guess && join_calendar_columns(*round)) return;
        columns_.round = {take_column(round->first)};
        if (!round->second.dates || round->second.times_of_day || !columns_.round_is_guess) return;
        const Candidate* clock = best([&](const Candidate& c) {
            return std::tuple(c.second.times_of_day && (c.first == round->first + 1 || c.first + 1 == round->first));
        });
        if (clock != nullptr && head_.sample[0][round->first].find(':') == Text::npos) {
            columns_.round.push_back(take_column(clock->first));
        }
    }

    // Year, month, day, hour and so on, each in a column of its own.
    bool join_calendar_columns(const Candidate& round) {
        ColumnList parts;
        for (const Text words :
             {"year yyyy yy yr", "month mm mo", "day dd dy", "hour hh hr", "minute min mn", "second ss"}) {
            const Candidate* part = best([&](const Candidate& c) {
                return std::tuple(c.second.integers && is_among(squashed(name(c)), words));
            });
            if (part == nullptr) break;
            parts.push_back(part->first);
        }
        if (parts.size() < 2 || std::ranges::find(parts, round.first) == parts.end()) return false;
        for (const Column part : parts) columns_.round.push_back(take_column(part));
        columns_.round_joints = "-- ::";
        return true;
    }

    // The first column, unless that only counts the rows and the next one labels them.
    const Candidate* round_by_place(bool has_source) const {
        const Candidate* source = named_source();
        const Candidate* first = best([&](const Candidate& c) { return std::tuple(&c != source); });
        if (first == nullptr || !is_index_name(name(*first)) || !first->second.integers || first->second.repeats) {
            return first;
        }
        const Candidate* next =
            best([&](const Candidate& c) { return std::tuple(&c != source && !is_index_name(name(c))); });
        if (next == nullptr) return first;
        const Profile& profile = next->second;
        const bool counts = profile.integers && profile.monotone && head_.sample.size() > 4 &&
                            profile.span + 1 == static_cast<double>(profile.distinct);
        return profile.names || counts || has_source ? next : first;
    }

    // ---- Units and quantities ----

    void choose_unit_and_variable() {
        const bool has_source = columns_.source || named_source() != nullptr;
        const Candidate* unit = best([&](const Candidate& c) {
            return std::tuple(is_unit_name(name(c)) && c.second.names && (c.second.units || has_source));
        });
        if (unit != nullptr) columns_.unit = take_column(unit->first);
        if (!columns_.variable.empty()) return;
        for (const Candidate& c : open_) {
            if (taken_[c.first] || !c.second.names || !c.second.full || !is_variable_name(name(c))) continue;
            columns_.variable.push_back(take_column(c.first));
            columns_.variable_is_guess = true;
        }
    }

    // ---- The source ----

    // Whether this column and the round together tell nearly all rows apart.
    bool tells_rows_apart(Column column) const {
        const ColumnList key = joined(joined(columns_.round, columns_.variable), {column});
        return count_distinct(head_.sample, key) * 10 >= head_.sample.size() * 9;
    }

    // Whether the sample's rounds have several rows each. In a file sorted by source, the others lie far below.
    bool rounds_return(Table& table) const {
        TextMap<std::size_t> labels;
        LabelCursor cursor(joined(columns_.round, columns_.variable), "");
        Record record;
        for (const auto& row : head_.sample) {
            record.cells.assign(row.begin(), row.end());
            cursor.moves(record);
            labels.emplace(cursor.label(), 0);
        }
        const std::size_t enough = (labels.size() * 3 + 1) / 2;
        if (head_.sample.size() >= enough || table.is_stream()) return head_.sample.size() >= enough;
        std::size_t count = 0;
        for (const auto rows = table.rows(Pass::early); count < enough && next_sound_row(*rows, record, options_);) {
            cursor.moves(record);
            count += labels.contains(cursor.label()) ? 1 : 0;
        }
        return count >= enough;
    }

    void choose_source(Table& table) {
        const Candidate* named = named_source();
        const bool has_names =
            count_open([&](const Candidate& c) {
                return c.second.names && c.second.full && c.second.distinct > 1 && !is_remark_name(name(c));
            }) > 0;
        const Candidate* source = best([&](const Candidate& c) {
            const Hint hint = &c == named || c.second.names ? source_hint(name(c)) : Hint::none;
            const bool counter = (is_unnamed(name(c)) && c.second.numbers) ||
                                 (c.second.counts_rows && hint == Hint::none && head_.sample.size() > 8);
            // Whole readings tell rows apart too, but they seldom come again as a source's number does.
            const bool may_be_readings =
                c.second.integers && hint == Hint::none && has_names && accessory_in(name(c)) != Accessory::id &&
                (c.second.distinct * 3 > head_.sample.size() * 2 || c.first == open_.back().first ||
                 (named != nullptr && named->second.distinct > 1 && names_an_observer(name(*named))));
            const bool apart = c.second.full && (c.second.names || c.second.integers) && !counter && !may_be_readings &&
                               tells_rows_apart(c.first);
            return std::tuple(apart || hint != Hint::none, hint == Hint::certain, apart, hint,
                              hint != Hint::none && c.second.distinct > 1, !is_among(name(c), "site location"),
                              (c.second.names && !is_remark_name(name(c))) || may_number_sources(c), c.second.names,
                              !is_index_name(name(c)));
        });
        const bool must = options_.layout == Layout::long_form || columns_.weights;
        if (source == nullptr && must) refuse_line(line(), "no column looks like the source; name it with --source");
        if (source == nullptr) return;
        if (!must && !looks_long(*source, table) && (is_one_of_the_readings(*source) || !rounds_return(table)))
            return check_scattered(*source);

        constexpr std::size_t digits_of_a_date = 8;
        const bool round_by_place = round_ && !round_is_named_;
        if (round_by_place && source_hint(name(*source)) == Hint::none && source->second.numbers &&
            (round_->second.names || head_.sample[0][source->first].size() >= digits_of_a_date)) {
            refuse_line(line(), "either of ", head_.title(round_->first), " and ", head_.title(source->first),
                        " may be the round, and the other the source; give --round and --source");
        }
        const bool timed = round_ && (options_.every > 0 || (round_->second.monotone &&
                                                             head_.sample[0][round_->first].size() > digits_of_a_date));
        const bool rounds_lead = round_ && round_->second.monotone && round_->second.repeats &&
                                 (round_->first < source->first || round_->second.distinct == 1);
        if (round_by_place && round_->second.numbers && head_.sample.size() > 1 && !source->second.repeats &&
            !rounds_lead && !timed) {
            return choose_rows_or_columns(source->first);
        }
        columns_.source = take_column(source->first);
    }

    // Such as "id" or "serial", with the same numbers again and again.
    bool may_number_sources(const Candidate& c) const {
        const bool returns = c.second.repeats && !c.second.monotone;
        const bool too_early_to_say = options_.every > 0 && head_.sample.size() < 8 && is_among(name(c), "id serial");
        return c.second.integers && accessory_in(name(c)) == Accessory::id && (returns || too_early_to_say);
    }

    // A wide file's rounds may come again too, as in the hour when clocks go back.
    bool is_one_of_the_readings(const Candidate& c) const {
        if (!c.second.numbers || source_hint(name(c)) != Hint::none || accessory_in(name(c)) == Accessory::id)
            return false;
        const auto is_kin = [&](const Candidate& other) { return family(name(other)) == family(name(c)); };
        const bool is_new_each_round = !c.second.repeats && count_distinct(head_.sample, columns_.round) > 2;
        return is_new_each_round || (head_.header_line > 0 && count_open(is_kin) > 1);
    }

    bool looks_long(const Candidate& source, const Table& table) const {
        const Hint hint = source_hint(name(source));
        const Profile& profile = source.second;
        const auto holds_readings = [&](const Candidate& c) {
            return c.second.numbers && accessory_in(name(c)) != Accessory::id;
        };
        const auto is_named = [&](const Candidate& c) { return source_hint(name(c)) != Hint::none; };
        const bool has_one_reading = count_open(holds_readings) + columns_.rest.size() < 2;
        const bool lone_value = has_one_reading && (profile.names || may_number_sources(source));
        const bool numbered =
            profile.integers && (accessory_in(name(source)) == Accessory::id ||
                                 (profile.repeats && count_open(is_named) == 1 && names_an_observer(name(source))));
        // A stream's first rows may all come from one source.
        const bool varies = profile.distinct > 1 || (table.is_stream() && options_.every > 0);
        return hint == Hint::certain || lone_value || (hint == Hint::likely && varies && (profile.names || numbered));
    }

    // Each row has a time of its own, so nothing shows whether the names in this column are sources or remarks.
    void check_scattered(const Candidate& c) const {
        const bool labels = c.second.names ? !is_remark_name(name(c)) : may_number_sources(c) && c.second.repeats;
        if (options_.every == 0 || !labels || c.second.distinct < 2) return;
        refuse_line(line(), "the sources may be the names in ", head_.title(c.first),
                    " or the columns of numbers; give ", "--source ", flag_value(head_, c.first),
                    " for the first, or --layout wide for the second");
    }

    // ---- Wide, or a row for each source ----

    // A wide file whose first column holds no rounds would give a plausible and wrong answer.
    void check_wide() {
        if (!round_ || round_is_named_) return;
        const Column column = round_->first;
        const Profile& profile = round_->second;
        const auto hinted = std::ranges::find_if(
            open_, [&](const Candidate& c) { return c.first <= column && source_hint(name(c)) != Hint::none; });
        if (hinted != open_.end()) return choose_rows_or_columns(hinted->first);
        if (columns_are(is_date) || (profile.names && columns_are(names_an_item)))
            return choose_rows_or_columns(column);
        if (!profile.numbers || is_unnamed(name(*round_))) return;
        const bool kin = head_.header_line > 0 && column + 1 < head_.names.size() &&
                         family(name(*round_)) == family(head_.names[column + 1]);
        const bool dense = profile.integers && profile.span < 2 * static_cast<double>(profile.distinct);
        if (!kin && !profile.repeats && (profile.monotone || dense)) {
            if (columns_are(names_an_item) && accessory_in(name(*round_)) == Accessory::id)
                choose_rows_or_columns(column);
            return;
        }
        refuse_line(line(), "the column ", head_.title(column), " may not hold rounds; name the one that does with ",
                    "--round (and the sources' with --source, if a round has several rows), or give --number-rows if ",
                    "every column is a source, or --layout by-source if every row is one");
    }

    static bool is_date(Text title) { return read_date(title).is_time(); }

    // Whether the names of two columns of numbers, and of most, are of this kind.
    template <class Test>
    bool columns_are(Test test) const {
        std::size_t all = 0;
        std::size_t fitting = 0;
        for (const Candidate& c : open_) {
            if (!c.second.numbers || accessory_in(name(c)) != Accessory::none) continue;
            ++all;
            fitting += test(name(c)) ? 1 : 0;
        }
        return fitting > 1 && fitting * 2 > all;
    }

    // Each row has a name of its own in `labels`, and no column is named like the round.
    void choose_rows_or_columns(Column labels) {
        for (const Column column : columns_.round) taken_[column] = false;
        columns_.round.clear();
        const bool observers = names_an_observer(head_.names[labels]);
        if (!observers && columns_are([](Text title) { return names_an_observer(family(title)); })) {
            columns_.round = {take_column(labels)};
            round_.reset();
            return;
        }
        const bool plain = options_.layout == Layout::automatic && options_.every == 0 && !columns_.weights &&
                           columns_.variable.empty() && !profile_of(head_, labels).repeats;
        if (!plain || !(observers || columns_are(is_date) || columns_are(names_an_item))) {
            refuse_line(line(), "the rows may be sources or rounds; give --layout by-source --source ",
                        flag_value(head_, labels),
                        " if each is a source, or else name the column of rounds with --round");
        }
        columns_.source = take_column(labels);
        columns_.layout = Layout::by_source;
    }

    void choose_by_source() {
        if (!columns_.round.empty() || options_.number_rows || columns_.weights || !columns_.variable.empty() ||
            options_.every > 0) {
            refuse("with --layout by-source the columns are the rounds, so --round, --number-rows, --weights, ",
                   "--variable and --every do not apply");
        }
        columns_.layout = Layout::by_source;
        if (columns_.source) return;
        const Candidate* source = best([&](const Candidate& c) {
            const bool named = source_hint(name(c)) != Hint::none && (c.second.names || c.second.integers);
            const bool id = accessory_in(name(c)) == Accessory::id || is_index_name(name(c));
            const bool distinct = c.second.full && !c.second.repeats;
            return std::tuple(named || (distinct && (c.second.names || id)), distinct, named, id);
        });
        // A first column of 1, 2, 3 may number the sources, or be the first round's answers.
        const Candidate* first =
            best([](const Candidate& c) { return std::tuple(c.first == 0 && c.second.counts_rows); });
        if (source == nullptr && first != nullptr && head_.sample.size() > 2 && !names_an_item(name(*first)))
            source = first;
        if (source != nullptr) columns_.source = take_column(source->first);
    }

    const ReadOptions& options_;
    const Head& head_;
    std::vector<bool> taken_;
    std::vector<Candidate> open_;
    std::optional<Candidate> round_;  // if the user did not choose it
    bool round_is_named_ = false;     // by its header, or by being dates
    Columns columns_;
};

}  // namespace

Columns choose_columns(Table& table, const ReadOptions& options) {
    return Chooser(table.head(), options).choose(table);
}

ColumnList choose_round_columns(const Head& head, const ReadOptions& options) {
    return Chooser(head, options).choose_only_round();
}

}  // namespace orme::cli
