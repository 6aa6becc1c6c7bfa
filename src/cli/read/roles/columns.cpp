#include "read/roles/columns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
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
            if (is_julian_day(columns_.round)) columns_.round_joints = kJulianDay;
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
    struct Candidate : Profile {
        Column column = 0;
    };
    using Candidates = std::vector<const Candidate*>;
    using Test = std::function<bool(const Candidate&)>;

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
            if (filled || source_hint(head_.names[column]) == Hint::certain) open_.push_back({profile, column});
        }
    }

    ColumnList take(const std::vector<std::string>& wishes, Text flag) {
        ColumnList found = require_columns(head_, wishes, flag);
        // Advice repeats the columns that were given, and may be pasted after them.
        std::vector<bool> repeated(taken_.size());
        std::erase_if(found, [&](Column column) {
            const bool again = repeated[column];
            repeated[column] = true;
            return again;
        });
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
    Text name(const Candidate& candidate) const { return head_.names[candidate.column]; }

    // A row counter to the left of everything that was chosen.
    bool is_index(Column column) const {
        if (!is_index_name(head_.names[column]) || column >= kEdgeColumns) return false;
        const Profile profile = profile_of(head_, column);
        const bool leads =
            std::all_of(head_.names.begin(), head_.names.begin() + static_cast<std::ptrdiff_t>(column), is_index_name);
        return leads && (is_unnamed(head_.names[column]) || (profile.integers && !profile.repeats));
    }

    // The open columns that pass the test, from left to right.
    Candidates open(const Test& test) const {
        Candidates found;
        for (const Candidate& c : open_) {
            if (!taken_[c.column] && test(c)) found.push_back(&c);
        }
        return found;
    }
    std::size_t count_open(const Test& test) const { return open(test).size(); }
    static const Candidate* first_of(const Candidates& candidates) {
        return candidates.empty() ? nullptr : candidates[0];
    }

    // Keeps those that pass the test, unless none does.
    static void prefer(Candidates& candidates, const Test& test) {
        const auto fails = [&](const Candidate* c) { return !test(*c); };
        if (!std::ranges::all_of(candidates, fails)) std::erase_if(candidates, fails);
    }
    static bool varies(const Candidate& c) { return c.distinct > 1; }

    // The rules have left several. It matters only if they group the rows differently.
    void note_tie(const Candidates& candidates, Text role, Text flag) {
        const Column taken = candidates[0]->column;
        for (const Candidate* other : candidates) {
            const std::size_t pairs = count_distinct(head_.sample, {taken, other->column});
            if (!other->repeats || (pairs == other->distinct && pairs == candidates[0]->distinct)) continue;
            columns_.ties.push_back({concat(head_.title(taken), " was taken as the ", role, ", but ",
                                            head_.title(other->column), " fits as well"),
                                     {{{{flag, column_words(head_, other->column)}}, "if that is meant"}},
                                     ""});
            return;
        }
    }

    const Candidate* named_source() const {
        Candidates named = open([&](const Candidate& c) {
            const Hint hint = source_hint(name(c));
            return hint == Hint::certain || (hint == Hint::likely && (c.names || c.integers));
        });
        prefer(named, [&](const Candidate& c) { return source_hint(name(c)) == Hint::certain; });
        prefer(named, varies);
        return first_of(named);
    }

    // ---- The round ----

    // It holds dates, or is named like a round and is no measurement, as "time" is among a runner's results.
    bool may_be_round(const Candidate& c) const {
        const Hint hint = round_hint(name(c));
        const bool measured = c.numbers && !c.integers && !c.monotone && options_.every == 0;
        return c.dates || hint == Hint::certain || (hint == Hint::likely && !measured);
    }

    Candidates likeliest_rounds(const ColumnList& source) const {
        Candidates rounds = open([&](const Candidate& c) { return may_be_round(c); });
        // 1. What the user asks for: a time under --every, and else the name "round". A query's bounds are neither.
        if (options_.every > 0) {
            prefer(rounds, [&](const Candidate& c) {
                return c.dates || (c.numbers && accessory_in(name(c)) == Accessory::time);
            });
        }
        prefer(rounds, [&](const Candidate& c) { return round_hint(name(c)) == Hint::certain; });
        prefer(rounds, [&](const Candidate& c) { return !is_among(name(c), "_start _stop"); });
        // 2. A round gathers several sources, each of them once.
        if (!source.empty() && options_.every == 0) {
            const auto has_each_once = [&](const Candidate& c) {
                return count_distinct(head_.sample, joined(source, {c.column})) == head_.sample.size();
            };
            const bool may_repeat = options_.duplicates != Duplicates::error || !columns_.variable.empty() ||
                                    count_open([&](const Candidate& c) { return is_variable_name(name(c)); }) > 0;
            prefer(rounds, [&](const Candidate& c) {
                return c.repeats && (varies(c) || c.dates || may_repeat || has_each_once(c));
            });
            prefer(rounds, [&](const Candidate& c) {
                return c.repeats && !c.dates && accessory_in(name(c)) == Accessory::id && has_each_once(c);
            });
        }
        // 3. A date says more than a count, and so does a column that changes, or that is named like a round.
        prefer(rounds, [](const Candidate& c) { return c.dates && !c.times_of_day; });
        prefer(rounds, varies);
        prefer(rounds, [&](const Candidate& c) { return round_hint(name(c)) != Hint::none; });
        return rounds;
    }

    void choose_round() {
        const Candidate* const named = named_source();
        const ColumnList source = columns_.source    ? ColumnList{*columns_.source}
                                  : named != nullptr ? ColumnList{named->column}
                                                     : ColumnList{};
        const Candidates rounds = likeliest_rounds(source);
        const Candidate* const round = rounds.empty() ? round_by_place(!source.empty()) : rounds[0];
        if (round == nullptr) refuse_line(line(), "no column is left to be the round; name it with --round");
        round_ = *round;
        round_is_named_ = !rounds.empty();
        columns_.round_is_guess = round_hint(name(*round)) != Hint::certain;
        if (columns_.round_is_guess && (join_calendar_columns(*round) || join_julian_day(*round))) return;
        if (round_is_named_ && round->repeats && options_.every == 0) {
            Candidates alike = rounds;
            std::erase_if(alike, [](const Candidate* c) { return !c->dates; });
            if (round->dates) note_tie(alike, "round", "--round");
        }
        columns_.round = {take_column(round->column)};
        if (!round->dates || round->times_of_day || !columns_.round_is_guess) return;
        const Candidate* clock = first_of(open([&](const Candidate& c) {
            return c.times_of_day && (c.column == round->column + 1 || c.column + 1 == round->column);
        }));
        if (clock != nullptr && head_.sample[0][round->column].find(':') == Text::npos) {
            columns_.round.push_back(take_column(clock->column));
        }
    }

    // Clocks' logs count days from 17 November 1858, and seconds from midnight. These days are in 1995 to 2077, and
    // so lie past those that a spreadsheet has yet counted from 1900.
    bool is_julian_day(const ColumnList& round) const {
        if (round.empty() || round.size() > 2) return false;
        const auto all_within = [&](Column column, double least, double most) {
            return std::ranges::all_of(head_.sample, [&](const SampleRow& row) {
                const Number number = read_number(row[column]);
                return number.is_number() && number.with_point >= least && number.with_point <= most;
            });
        };
        if (!all_within(round[0], 50'000, 80'000)) return false;
        const bool is_named = squashed(head_.names[round[0]]).find("mjd") != Text::npos;
        if (round.size() == 1) return is_named && options_.every > 0 && !options_.time_unit;
        return profile_of(head_, round[0]).integers && all_within(round[1], 0, 86'401) &&
               (options_.every > 0 || options_.round.empty());
    }

    // The day must stay put while the seconds rise, or else they might be a round's number and a reading.
    bool join_julian_day(const Candidate& round) {
        for (const Candidate* day :
             open([&](const Candidate& c) { return c.column == round.column || c.column + 1 == round.column; })) {
            const ColumnList both = {day->column, day->column + 1};
            if (both[1] == taken_.size() || taken_[both[1]] || day->distinct * 2 > head_.sample.size() ||
                !is_julian_day(both))
                continue;
            const auto time = [&](const SampleRow& row) {
                return std::pair(row[both[0]], read_number(row[both[1]]).with_point);
            };
            if (!std::ranges::is_sorted(head_.sample, {}, time) || count_distinct(head_.sample, {both[1]}) < 3)
                continue;
            for (const Column column : both) columns_.round.push_back(take_column(column));
            round_is_named_ = true;
            return true;
        }
        return false;
    }

    // Year, month, day, hour and so on, each in a column of its own.
    bool join_calendar_columns(const Candidate& round) {
        ColumnList parts;
        for (const Text words :
             {"year yyyy yy yr", "month mm mo", "day dd dy", "hour hh hr", "minute min mn", "second ss"}) {
            const Candidate* part =
                first_of(open([&](const Candidate& c) { return c.integers && is_among(squashed(name(c)), words); }));
            if (part == nullptr) break;
            parts.push_back(part->column);
        }
        if (parts.size() < 2 || std::ranges::find(parts, round.column) == parts.end()) return false;
        for (const Column part : parts) columns_.round.push_back(take_column(part));
        columns_.round_joints = "-- ::";
        return true;
    }

    // The first column, unless that only counts the rows and the next one labels them.
    const Candidate* round_by_place(bool has_source) const {
        const Candidate* source = named_source();
        const Candidate* first = first_of(open([&](const Candidate& c) { return &c != source; }));
        if (first == nullptr || !is_index_name(name(*first)) || !first->integers || first->repeats) {
            return first;
        }
        const Candidate* next =
            first_of(open([&](const Candidate& c) { return &c != source && !is_index_name(name(c)); }));
        if (next == nullptr) return first;
        const Profile& profile = *next;
        const bool counts = profile.integers && profile.monotone && head_.sample.size() > 4 &&
                            profile.span + 1 == static_cast<double>(profile.distinct);
        return profile.names || counts || has_source ? next : first;
    }

    // ---- Units and quantities ----

    void choose_unit_and_variable() {
        const bool has_source = columns_.source || named_source() != nullptr;
        const Candidate* unit = first_of(
            open([&](const Candidate& c) { return is_unit_name(name(c)) && c.names && (c.units || has_source); }));
        if (unit != nullptr) columns_.unit = take_column(unit->column);
        if (!columns_.variable.empty()) return;
        for (const Candidate& c : open_) {
            if (taken_[c.column] || !c.names || !c.full || !is_variable_name(name(c))) continue;
            columns_.variable.push_back(take_column(c.column));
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

    // Labels or whole numbers that tell a round's rows apart, and are neither a counter nor readings.
    bool labels_rows(const Candidate& c, const Candidate* named) const {
        if (!c.full || !(c.names || c.integers) || (is_unnamed(name(c)) && c.numbers)) return false;
        if (c.integers && &c != named) {
            if (c.counts_rows && head_.sample.size() > 8) return false;
            // Whole readings tell rows apart too, but they seldom come again as a source's number does.
            const bool has_names = count_open([&](const Candidate& other) {
                                       return other.full && varies(other) && holds_names(other);
                                   }) > 0;
            const bool has_observers = named != nullptr && varies(*named) && names_an_observer(name(*named));
            if (has_names && accessory_in(name(c)) != Accessory::id &&
                (c.distinct * 3 > head_.sample.size() * 2 || &c == &open_.back() || has_observers)) {
                return false;
            }
        }
        return tells_rows_apart(c.column);
    }
    bool holds_names(const Candidate& c) const { return c.names && !is_remark_name(name(c)); }

    Candidates likeliest_sources() const {
        const Candidate* const named = named_source();
        const auto is_named = [&](const Candidate& c) {
            return &c == named || (c.names && source_hint(name(c)) != Hint::none);
        };
        const auto is_label = [&](const Candidate& c) { return labels_rows(c, named); };
        Candidates sources = open([&](const Candidate& c) { return is_named(c) || is_label(c); });
        // 1. The name "source" decides.
        prefer(sources, [&](const Candidate& c) { return is_named(c) && source_hint(name(c)) == Hint::certain; });
        // 2. A source has one row in a round.
        prefer(sources, is_label);
        // 3. It is named like one and changes. A place may hold several.
        prefer(sources, is_named);
        prefer(sources, [&](const Candidate& c) { return is_named(c) && varies(c); });
        prefer(sources, [&](const Candidate& c) { return !is_among(name(c), "site location"); });
        // 4. Names come before ids, and those before remarks and other numbers.
        prefer(sources, [&](const Candidate& c) { return holds_names(c) || may_number_sources(c); });
        prefer(sources, [](const Candidate& c) { return c.names; });
        prefer(sources, [&](const Candidate& c) { return !is_index_name(name(c)); });
        return sources;
    }

    void choose_source(Table& table) {
        Candidates sources = likeliest_sources();
        const Candidate* const source = first_of(sources);
        const bool must = options_.layout == Layout::long_form || columns_.weights;
        if (source == nullptr && must) refuse_line(line(), "no column looks like the source; name it with --source");
        if (source == nullptr) return;
        if (!must && !looks_long(*source, table) && (is_one_of_the_readings(*source) || !rounds_return(table)))
            return check_scattered(*source);

        constexpr std::size_t digits_of_a_date = 8;
        const bool round_by_place = round_ && !round_is_named_;
        if (round_by_place && source_hint(name(*source)) == Hint::none && source->numbers &&
            (round_->names || head_.sample[0][source->column].size() >= digits_of_a_date)) {
            refuse_line(line(), "either of ", head_.title(round_->column), " and ", head_.title(source->column),
                        " may be the round, and the other the source; give --round and --source");
        }
        const bool timed = round_ && (options_.every > 0 ||
                                      (round_->monotone && head_.sample[0][round_->column].size() > digits_of_a_date));
        const bool rounds_lead =
            round_ && round_->monotone && round_->repeats && (round_->column < source->column || round_->distinct == 1);
        if (round_by_place && round_->numbers && head_.sample.size() > 1 && !source->repeats && !rounds_lead &&
            !timed) {
            return choose_rows_or_columns(source->column);
        }
        std::erase_if(sources, [&](const Candidate* c) { return c != source && !(holds_names(*c) && varies(*c)); });
        if (source_hint(name(*source)) != Hint::certain) note_tie(sources, "source", "--source");
        columns_.source = take_column(source->column);
    }

    // Such as "id" or "serial", with the same numbers again and again.
    bool may_number_sources(const Candidate& c) const {
        const bool returns = c.repeats && !c.monotone;
        const bool too_early_to_say = options_.every > 0 && head_.sample.size() < 8 && is_among(name(c), "id serial");
        return c.integers && accessory_in(name(c)) == Accessory::id && (returns || too_early_to_say);
    }

    // A wide file's rounds may come again too, as in the hour when clocks go back.
    bool is_one_of_the_readings(const Candidate& c) const {
        if (!c.numbers || source_hint(name(c)) != Hint::none || accessory_in(name(c)) == Accessory::id) return false;
        const auto is_kin = [&](const Candidate& other) { return family(name(other)) == family(name(c)); };
        const bool is_new_each_round = !c.repeats && count_distinct(head_.sample, columns_.round) > 2;
        return is_new_each_round || (head_.header_line > 0 && count_open(is_kin) > 1);
    }

    bool looks_long(const Candidate& source, const Table& table) const {
        const Hint hint = source_hint(name(source));
        const Profile& profile = source;
        const auto holds_readings = [&](const Candidate& c) {
            return c.numbers && accessory_in(name(c)) != Accessory::id;
        };
        const auto is_named = [&](const Candidate& c) { return source_hint(name(c)) != Hint::none; };
        const bool has_one_reading = count_open(holds_readings) + columns_.rest.size() < 2;
        const bool lone_value = has_one_reading && (profile.names || may_number_sources(source));
        const bool numbered =
            profile.integers && (accessory_in(name(source)) == Accessory::id ||
                                 (profile.repeats && count_open(is_named) == 1 && names_an_observer(name(source))));
        // A stream's first rows may all come from one source.
        const bool may_vary = varies(source) || (table.is_stream() && options_.every > 0);
        return hint == Hint::certain || lone_value || (hint == Hint::likely && may_vary && (profile.names || numbered));
    }

    // Each row has a time of its own, so nothing shows whether the names in this column are sources or remarks.
    void check_scattered(const Candidate& c) const {
        const bool labels = c.names ? !is_remark_name(name(c)) : may_number_sources(c) && c.repeats;
        if (options_.every == 0 || !labels || c.distinct < 2) return;
        ask(line(), {concat("the sources may be the names in ", head_.title(c.column), " or the columns of numbers"),
                     {{{{"--source", column_words(head_, c.column)}}, "for the first"},
                      {{{"--layout", "wide"}}, "for the second"}},
                     "say which with --source or --layout"});
    }

    // ---- Wide, or a row for each source ----

    // A wide file whose first column holds no rounds would give a plausible and wrong answer.
    void check_wide() {
        if (!round_ || round_is_named_) return;
        const Column column = round_->column;
        const Profile& profile = *round_;
        const auto hinted = std::ranges::find_if(
            open_, [&](const Candidate& c) { return c.column <= column && source_hint(name(c)) != Hint::none; });
        if (hinted != open_.end()) return choose_rows_or_columns(hinted->column);
        if (columns_are(is_date) || (profile.names && columns_are(names_an_item)))
            return choose_rows_or_columns(column);
        if (!profile.numbers || is_unnamed(name(*round_))) return;
        const bool kin = head_.header_line > 0 && column + 1 < head_.names.size() &&
                         family(name(*round_)) == family(head_.names[column + 1]);
        const bool dense = profile.integers && profile.span < 2 * static_cast<double>(profile.distinct);
        if (!kin && !profile.repeats && (profile.monotone || dense)) {
            if (columns_are(names_an_item) && accessory_in(name(*round_)) == Accessory::id)
                choose_rows_or_columns(column);
            if (!profile.counts_rows && reads_like_the_rest(column)) {
                columns_.ties.push_back(
                    {concat(head_.title(column), " was taken as the round, but reads like the sources beside it"),
                     {{{{"--number-rows", ""}}, "if every column is a source"}},
                     ""});
            }
            return;
        }
        refuse_line(line(), "the column ", head_.title(column), " may not hold rounds; name the one that does with ",
                    "--round (and the sources' with --source, if a round has several rows), or give --number-rows if ",
                    "every column is a source, or --layout by-source if every row is one");
    }

    // Readings may rise row by row, as rounds do. But then they lie near the other readings of their row.
    bool reads_like_the_rest(Column column) const {
        const Candidates others = open([](const Candidate& c) { return c.numbers; });
        const auto has_neighbour = [&](const SampleRow& row) {
            const double own = read_number(row[column]).with_point;
            return std::ranges::any_of(others, [&](const Candidate* c) {
                return std::abs(read_number(row[c->column]).with_point - own) < std::abs(own) / 2;
            });
        };
        return head_.sample.size() > 1 && std::ranges::all_of(head_.sample, has_neighbour);
    }

    static bool is_date(Text title) { return read_date(title).is_time(); }

    // Whether the names of two columns of numbers, and of most, are of this kind.
    bool columns_are(bool (*test)(Text)) const {
        std::size_t all = 0;
        std::size_t fitting = 0;
        for (const Candidate& c : open_) {
            if (!c.numbers || accessory_in(name(c)) != Accessory::none) continue;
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
            const std::string column = column_words(head_, labels);
            ask(line(), {"the rows may be sources or rounds",
                         {{{{"--layout", "by-source"}, {"--source", column}}, "if each is a source"},
                          {{{"--round", column}}, "if each is a round"}},
                         "name the column of rounds with --round, or say with --layout what a row is"});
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
        const auto is_named = [&](const Candidate& c) {
            return source_hint(name(c)) != Hint::none && (c.names || c.integers);
        };
        const auto is_id = [&](const Candidate& c) {
            return accessory_in(name(c)) == Accessory::id || is_index_name(name(c));
        };
        const auto is_unique = [](const Candidate& c) { return c.full && !c.repeats; };
        Candidates sources =
            open([&](const Candidate& c) { return is_named(c) || (is_unique(c) && (c.names || is_id(c))); });
        prefer(sources, is_unique);
        prefer(sources, is_named);
        prefer(sources, is_id);
        const Candidate* source = first_of(sources);
        // A first column of 1, 2, 3 may number the sources, or be the first round's answers.
        const Candidate* first = first_of(open([](const Candidate& c) { return c.column == 0 && c.counts_rows; }));
        if (source == nullptr && first != nullptr && head_.sample.size() > 2 && !names_an_item(name(*first)))
            source = first;
        if (source != nullptr) columns_.source = take_column(source->column);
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
