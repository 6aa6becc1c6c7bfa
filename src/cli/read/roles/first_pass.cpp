#include "read/roles/first_pass.hpp"

#include <span>

#include "read/cells/cell_reader.hpp"
#include "read/roles/accessories.hpp"
#include "read/roles/labelled_rows.hpp"
#include "read/roles/profile.hpp"
#include "read/roles/text_cells.hpp"
#include "read/time/repeated_hour.hpp"

namespace orme::cli {
namespace {

using Holds = Plan::Holds;

// Of the different texts among numbers, a message names this many.
constexpr std::size_t kMostTextsNamed = 6;
// A stream with --every is watched for its quantities until a round has passed, or for this many rows.
constexpr std::uint64_t kMostStreamRows = 10'000;

struct Cell {
    std::string text;
    std::uint64_t line = 0;
};

struct Tally {
    std::uint64_t numbers = 0;
    std::uint64_t texts = 0;
    std::vector<std::string> distinct_texts;
    std::uint64_t first_text_line = 0;
    std::vector<Cell> first_marks;  // in each file, the first number that shows the decimal mark
    std::uint64_t uncalculated_line = 0;
    std::uint32_t unit = 0;

    void add(const Number& number, Text cell, std::uint64_t line) {
        numbers += number.is_number() ? 1 : 0;
        if (number.form == Number::Form::text) add_text(cell, line);
        if (number.settles_mark() && (first_marks.empty() || !is_same_file(first_marks.back().line, line))) {
            first_marks.push_back({std::string(cell), line});
        }
        if (number.unit != 0) unit = number.unit;
    }

    void add_text(Text cell, std::uint64_t line) {
        if (texts++ == 0) first_text_line = line;
        if (distinct_texts.size() < kMostTextsNamed && std::ranges::count(distinct_texts, cell) == 0) {
            distinct_texts.emplace_back(cell);
        }
    }

    // Remarks may hold a number here and there. A tenth of numbers makes a column of values, with faults in it.
    Holds holds() const {
        if (numbers + texts == 0) return Holds::nothing;
        return numbers * 9 >= texts || !unit_of(distinct_texts[0]).empty() ? Holds::numbers : Holds::text;
    }
};

TimeSpelling time_spelling(const Head& head, const ReadOptions& options, const Columns& columns) {
    std::vector<Label> labels;
    LabelCursor cursor(columns.round, columns.round_joints);
    for (const SampleRow& row : head.sample) {
        if (cursor.moves({0, {row.begin(), row.end()}})) labels.push_back(read_label(cursor.label(), options.dates));
    }
    return {labels, options.zone};
}

class FirstPass {
public:
    FirstPass(Table& table, const ReadOptions& options, const Columns& columns)
        : table_(table),
          head_(table.head()),
          options_(options),
          columns_(columns),
          reader_(options),
          labels_(options, time_spelling(head_, options, columns)),
          watched_(columns.rest),
          plan_{{}, {}, Variables(columns), DecimalMark(options.decimal, head_), {}} {
        if (columns.weights) watched_.push_back(*columns.weights);
        tallies_.resize(watched_.size());
    }

    Plan run() {
        scan();
        choose_values();
        refuse_faults();
        settle_decimal_mark();
        plan_.variables.settle();
        plan_.order = labels_.conclude(plan_.decimal.mark());
        plan_.in_order = is_partial() || labels_.in_order();
        plan_.has_one_offset = labels_.has_one_offset();
        return std::move(plan_);
    }

private:
    bool is_partial() const { return table_.is_stream() && !columns_.is_by_source(); }

    void scan() {
        Omissions unused;
        LabelledRows rows(table_, Pass::early, options_, columns_, unused);
        ClockChanges changes(options_);
        const bool has_variables = !columns_.variable.empty() || columns_.unit;
        std::uint64_t count = 0;
        rows.each([&](const Record& record) {
            if (rows.moved() && !rows.label().empty() && !columns_.is_by_source()) {
                const Label label =
                    options_.order == Order::appearance ? Label{} : read_label(rows.label(), options_.dates);
                labels_.see(rows.label(), label, record.line);
                plan_.may_repeat_hour = plan_.may_repeat_hour || changes.is_near(label);
                if (++rounds_ == 1) first_label_ = label;
                if (is_partial()) elapsed_ = label.key().major - first_label_.key().major;
            }
            for (std::size_t i = 0; i < watched_.size(); ++i) {
                const Text cell = record.at(watched_[i]);
                tallies_[i].add(reader_.read(cell), cell, record.line);
            }
            if (head_.has_exact_numbers || !head_.files.empty()) find_uncalculated(record, rows.label());
            if (has_variables && !rows.label().empty()) plan_.variables.see(record);
            return !is_partial() || !has_seen_first_round(++count);
        });
    }

    // A row without a label is a total under the table.
    void find_uncalculated(const Record& record, Text label) {
        if (label.empty() || std::ranges::find(record.cells, kUncalculated) == record.cells.end()) return;
        for (const Column column : joined(columns_.round, columns_.series())) {
            if (record.at(column) == kUncalculated) refuse_uncalculated(record.line, column);
        }
        for (std::size_t i = 0; i < watched_.size(); ++i) {
            std::uint64_t& line = tallies_[i].uncalculated_line;
            if (line == 0 && record.at(watched_[i]) == kUncalculated) line = record.line;
        }
    }

    [[noreturn]] void refuse_uncalculated(std::uint64_t line, Column column) const {
        refuse_line(line, "the formula in ", head_.title(column), " has never been calculated; open the workbook in a ",
                    "spreadsheet program, recalculate it and save it, or give --ignore ", flag_value(head_, column));
    }

    bool has_seen_first_round(std::uint64_t rows) const {
        if (rounds_ < 2) return false;
        if (options_.every == 0) return true;
        if (rows < head_.sample.size()) return false;
        if (columns_.variable.empty() || rows >= kMostStreamRows) return true;
        const Nanos unit =
            first_label_.is_time() ? kSecond : options_.time_unit.value_or(unix_unit(first_label_.key().major));
        return elapsed_ * static_cast<double>(unit) >= static_cast<double>(options_.every);
    }

    void choose_values() {
        const std::vector<Accessory> kinds = find_accessories(head_, options_, columns_);
        bool has_readings = false;
        for (std::size_t i = 0; i < kinds.size(); ++i) {
            if (tallies_[i].uncalculated_line > 0 && kinds[i] != Accessory::id && kinds[i] != Accessory::summary) {
                refuse_uncalculated(tallies_[i].uncalculated_line, watched_[i]);
            }
            has_readings = has_readings || (kinds[i] == Accessory::none && tallies_[i].holds() == Holds::numbers);
        }
        for (std::size_t i = 0; i < kinds.size(); ++i) {
            Holds holds = columns_.rest_is_chosen ? Holds::numbers : tallies_[i].holds();
            // Where there is nothing else, positions or durations are the readings.
            const bool beside = kinds[i] == Accessory::id || (kinds[i] != Accessory::none && has_readings);
            if (beside && holds != Holds::text) holds = Holds::accessory;
            plan_.columns.push_back({watched_[i], holds});
            // What is empty in a stream's first round may yet be filled.
            const bool may_fill = holds == Holds::nothing && is_partial() && !head_.names[watched_[i]].empty();
            if (holds == Holds::numbers || may_fill) plan_.values.push_back(watched_[i]);
        }
    }

    void refuse_faults() const {
        std::optional<std::size_t> faulty;
        Tally all;
        for (std::size_t i = 0; i < plan_.columns.size(); ++i) {
            if (plan_.columns[i].holds != Holds::numbers) continue;
            if (!faulty && tallies_[i].texts > 0) faulty = i;
            for (const std::string& text : tallies_[i].distinct_texts) all.add_text(text, 1);
            all.unit = std::max(all.unit, tallies_[i].unit);
            if (head_.names[watched_[i]].empty() && !columns_.rest_is_chosen && !faulty) {
                refuse_line(top_line(head_), head_.title(watched_[i]),
                            " holds numbers but has no name; name it, or give --ignore ", watched_[i] + 1);
            }
        }
        if (faulty && !options_.skip_bad_rows) {
            refuse_text_cells(head_, options_, tallies_[*faulty].first_text_line, watched_[*faulty], all.distinct_texts,
                              columns_.is_long() ? tallies_[*faulty].unit : all.unit);
        }
        if (plan_.values.empty()) refuse_without_values();
    }

    [[noreturn]] void refuse_without_values() const {
        const auto tallies = std::span(tallies_).first(columns_.rest.size());
        const auto id =
            std::ranges::find_if(tallies, [](const Tally& tally) { return tally.holds() == Holds::numbers; });
        if (id != tallies.end()) {
            const Column column = watched_[id - tallies.begin()];
            refuse_line(top_line(head_), "the only numbers are in ", head_.title(column), ", which looks like an id; ",
                        "give --values ", flag_value(head_, column), " if it holds the readings");
        }
        const auto text = std::ranges::find_if(tallies, [](const Tally& tally) { return tally.texts > 0; });
        if (text != tallies.end()) {
            refuse_line(text->first_text_line,
                        "no column holds numbers: ", head_.title(watched_[text - tallies.begin()]), " has ",
                        quote(text->distinct_texts[0]), "; --values names the columns of values, --missing ",
                        "a word for no value, and --unit a text to drop from numbers");
        }
        refuse_line(head_.first_data_line, "no column holds values, besides the round",
                    columns_.source ? " and the source" : "");
    }

    void settle_decimal_mark() {
        std::vector<Cell> witnesses;
        for (std::size_t i = 0; i < watched_.size(); ++i) {
            if (i < plan_.columns.size() && plan_.columns[i].holds != Holds::numbers) continue;
            std::ranges::copy(tallies_[i].first_marks, std::back_inserter(witnesses));
        }
        std::ranges::stable_sort(witnesses, {}, &Cell::line);
        for (std::size_t i = 0; i < witnesses.size(); ++i) {
            const Cell& witness = witnesses[i];
            if (i > 0 && is_same_file(witnesses[i - 1].line, witness.line)) continue;
            plan_.decimal.value(reader_.read(witness.text), witness.text, witness.line);
        }
    }

    Table& table_;
    const Head& head_;
    const ReadOptions& options_;
    const Columns& columns_;
    CellReader reader_;
    OrderScan labels_;
    ColumnList watched_;  // Columns::rest, and then the weights
    std::vector<Tally> tallies_;
    Plan plan_;
    std::uint64_t rounds_ = 0;
    Label first_label_;
    double elapsed_ = 0;  // since then, in the labels' own unit
};

}  // namespace

Plan first_pass(Table& table, const ReadOptions& options, const Columns& columns) {
    return FirstPass(table, options, columns).run();
}

}  // namespace orme::cli
