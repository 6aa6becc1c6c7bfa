#include "read/roles/first_pass.hpp"

#include <span>

#include "common/failure.hpp"
#include "read/roles/vocabulary.hpp"

namespace orme::cli {
namespace {

using Holds = Plan::Holds;

struct Cell {
    std::string text;
    std::uint64_t line = 0;  // 0 until there is one
};

struct Tally {
    std::uint64_t numbers = 0;
    std::uint64_t texts = 0;
    Cell first_text;
    Cell first_mark;  // the first number that shows the decimal mark

    void add(const Number& number, Text cell, std::uint64_t line) {
        numbers += number.is_number() ? 1 : 0;
        if (number.form == Number::Form::text && texts++ == 0) first_text = {std::string(cell), line};
        if (first_mark.line == 0 && number.settles_mark()) first_mark = {std::string(cell), line};
    }

    // Remarks may hold a number here and there. A tenth of numbers makes a column of values, with faults in it.
    Holds holds() const {
        if (numbers + texts == 0) return Holds::nothing;
        return numbers * 9 >= texts || !unit_of(first_text.text).empty() ? Holds::numbers : Holds::text;
    }
};

[[noreturn]] void refuse_without_values(const Head& head, const Columns& columns, std::span<const Tally> tallies) {
    const auto text = std::ranges::find_if(tallies, [](const Tally& tally) { return tally.texts > 0; });
    if (text != tallies.end()) {
        refuse_line(text->first_text.line,
                    "no column holds numbers: ", head.title(columns.rest[text - tallies.begin()]), " has ",
                    quote(text->first_text.text), "; --values names the columns of values, --missing a word ",
                    "for no value, and --unit a text to drop from numbers");
    }
    refuse_line(head.first_data_line, "no column holds values, besides the round",
                columns.source ? " and the source" : "");
}

}  // namespace

void refuse_text_cell(std::uint64_t line, Text cell, const std::string& column_title) {
    const std::string unit = unit_of(cell);
    refuse_line(line, quote(cell), " in ", column_title, " is not a number; ",
                unit.empty() ? concat("give --missing ", quote(cell), " if it stands for no value")
                             : concat("give --unit ", quote(unit), " to drop the unit"),
                ", or leave the column out with --ignore or --values");
}

Plan first_pass(Input& input, const ReadOptions& options, const Head& head, const Columns& columns) {
    std::vector<std::size_t> watched = columns.rest;
    if (columns.weights) watched.push_back(*columns.weights);
    std::vector<Tally> tallies(watched.size());
    OrderScan labels(options);
    const CellReader reader(options);
    LabelCursor cursor(columns);
    input.rewind();
    DataRows rows(input, options, head);
    std::uint64_t rounds = 0;
    for (Record record; !(input.is_stream() && rounds > 1) && rows.next(record);) {
        if (cursor.moves(record) && !cursor.label().empty()) {
            labels.see(cursor.label(), record.line);
            ++rounds;
        }
        for (std::size_t i = 0; i < watched.size(); ++i) {
            const Text cell = record.at(watched[i]);
            tallies[i].add(reader.read(cell), cell, record.line);
        }
    }

    Plan plan{{}, {}, DecimalMark(options.decimal, head.delimiter), {}, input.is_stream() || labels.in_order()};
    const Cell* witness = nullptr;
    for (std::size_t i = 0; i < watched.size(); ++i) {
        const Tally& tally = tallies[i];
        const bool is_weights = i == columns.rest.size();
        const bool unnamed = head.names[watched[i]].empty();
        const Holds holds = columns.rest_is_chosen || is_weights ? Holds::numbers : tally.holds();
        if (holds == Holds::numbers && tally.first_mark.line > 0 &&
            (witness == nullptr || tally.first_mark.line < witness->line)) {
            witness = &tally.first_mark;
        }
        if (is_weights) continue;
        if (holds == Holds::numbers && tally.texts > 0) {
            refuse_text_cell(tally.first_text.line, tally.first_text.text, head.title(watched[i]));
        }
        if (holds == Holds::numbers && unnamed && !columns.rest_is_chosen) {
            refuse_line(head.header_line, head.title(watched[i]),
                        " holds numbers but has no name; name it, or give --ignore ", watched[i] + 1);
        }
        plan.columns.push_back({watched[i], holds});
        // What is empty in a stream's first round may yet be filled.
        if (holds == Holds::numbers || (holds == Holds::nothing && input.is_stream() && !unnamed))
            plan.values.push_back(watched[i]);
    }
    if (plan.values.empty()) refuse_without_values(head, columns, std::span(tallies).first(columns.rest.size()));
    if (witness != nullptr) plan.decimal.value(reader.read(witness->text), witness->text, witness->line);
    plan.order = labels.conclude(plan.decimal.mark());
    return plan;
}

}  // namespace orme::cli
