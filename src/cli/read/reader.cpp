#include "read/reader.hpp"

#include "read/advice/adviser.hpp"
#include "read/records/filtered_table.hpp"
#include "read/records/one_group.hpp"
#include "read/records/open_table.hpp"
#include "read/roles/doubts.hpp"
#include "read/roles/several_files.hpp"
#include "read/rounds/by_source.hpp"

namespace orme::cli {
namespace {

void check_options(const ReadOptions& options) {
    if (options.every == 0 && (options.hold > 0 || options.late || options.time_unit)) {
        refuse("--hold, --late and --time-unit go with --every, such as --every 10m");
    }
    if (options.every == 0 && options.silence) refuse("--silence goes with --every, such as --every 10m");
    if (!options.angles.empty() && !options.radians.empty()) {
        refuse("--angles cannot go with --radians, as one unit must serve all angles; make a run for each");
    }
    if (options.signed_angles && options.angles.empty() && options.radians.empty()) {
        refuse("--signed-angles goes with --angles COLUMNS or --radians COLUMNS");
    }
    if (options.every > 0 && options.hold / options.every > binning::kMostRoundsHeld) {
        refuse("--hold ", duration_text(options.hold), " would repeat a value past the limit of ",
               counted(binning::kMostRoundsHeld, "round"), "; give a longer --every or a shorter --hold");
    }
}

std::unique_ptr<Table> open_inputs(std::span<Input> inputs, const ReadOptions& options) {
    check_options(options);
    if (inputs.size() > 1 || options.source_from != SourceFrom::column)
        return filtered(join_files(inputs, options), options);
    const bool may_be_narrow =
        options.layout == Layout::wide_form || options.layout == Layout::by_source || options.number_rows;
    return filtered(open_table(inputs[0], options, may_be_narrow ? 2 : 3), options);
}

// "North", "north" and "north." may be one, and so may "2" and "2.0".
std::string lookalike_quantities(const std::vector<std::string>& names) {
    TextMap<Text> earlier;
    for (const std::string& name : names) {
        std::string key = folded(name) + '_';
        for (const Text end : {".0_", "._"}) {
            if (const std::size_t at = key.find(end); at != Text::npos) key.erase(at, end.size() - 1);
        }
        const auto [entry, is_new] = earlier.emplace(key, name);
        if (!is_new)
            return concat(quote(entry->second), " and ", quote(name), " look alike, but count as two quantities");
    }
    return "";
}

ColumnList columns_holding(const Plan& plan, Plan::Holds holds) {
    ColumnList found;
    for (const Plan::Column& column : plan.columns) {
        if (column.holds == holds) found.push_back(column.index);
    }
    return found;
}

}  // namespace

RoundReader::RoundReader(std::span<Input> inputs, const ReadOptions& options)
    : RoundReader(open_inputs(inputs, options), options, Purpose::run) {}

RoundReader::RoundReader(std::unique_ptr<Table> table, const ReadOptions& options, Purpose purpose)
    : options_(options),
      purpose_(purpose),
      table_(std::move(table)),
      one_group_(one_group_of(*table_, options)),
      columns_(checked_columns()),
      plan_(first_pass(*table_, options, columns_)),
      parser_(*table_, options, columns_, plan_, omissions_),
      builder_(parser_.sources(), parser_.groups(), parser_.angles(), options.turn(), parser_.report_size(),
               columns_.weights.has_value(), options.duplicates, omissions_.repeats),
      stages_{*table_, options, columns_, plan_, parser_, builder_, omissions_},
      hours_(*table_, options, columns_, plan_.may_repeat_hour),
      label_rounds_(stages_, hours_),
      checks_(stages_) {
    if (options.every > 0) time_rounds_.emplace(stages_, hours_);
}

Columns RoundReader::checked_columns() const {
    try {
        Columns columns = choose_columns(one_panel(), options_);
        check_roles(one_panel(), options_, columns);
        return columns;
    } catch (const Doubtful& refusal) {
        refuse_with_advice(refusal.doubt);
    }
}

void RoundReader::refuse_with_advice(const Doubt& doubt) const {
    if (purpose_ == Purpose::trial) throw Doubtful(doubt);
    refuse(advise(doubt, *table_, options_));
}

void RoundReader::read(const RoundSink& sink, const std::function<void()>& at_end) {
    const RoundSink checked = [&](const Round& round) {
        checks_.see(round);
        sink(round);
    };
    if (time_rounds_) {
        time_rounds_->read(checked);
        if (at_end) at_end();
        time_rounds_->close_all(checked);
    } else if (columns_.is_by_source()) {
        read_by_source(stages_, checked);
    } else {
        try {
            label_rounds_.read(checked);
        } catch (const DuplicateReport& duplicate) {
            refuse_with_advice(explain_duplicate(one_panel(), options_, columns_, duplicate.doubt, duplicate.round));
        }
    }
}

std::vector<std::string> RoundReader::description() const {
    const Head& head = table_->head();
    const Decimal mark = plan_.decimal.mark();
    const bool in_order = time_rounds_ ? !time_rounds_->is_sorted() : plan_.in_order;
    std::vector<std::string> lines = {
        concat("Read as: ",
               columns_.is_wide()   ? "wide"
               : columns_.is_long() ? "long"
                                    : "by-source",
               " layout, ", table_->format(),
               mark == Decimal::automatic || (head.has_exact_numbers && mark == Decimal::point) ? ""
               : mark == Decimal::point                                                         ? ", decimal point"
                                                                                                : ", decimal comma",
               head.header_line > 0         ? ", header on " + line_name(head.header_line)
               : head.names[0] == "column1" ? ", no header"
                                            : "",
               head.units_line == 0 ? "" : ", units on " + line_name(head.units_line),
               columns_.is_by_source() ? ""
               : in_order              ? ", rows in order"
                                       : ", rows sorted by round")};
    const auto add = [&](Text what, const ColumnList& columns) {
        if (!columns.empty()) lines.push_back(concat(what, ": ", titles(head, columns)));
    };
    if (time_rounds_) {
        lines.push_back(concat("Round: every ", duration_text(options_.every), " of ", titles(head, columns_.round),
                               " (", time_rounds_->timestamps().describe(), ")",
                               options_.hold > 0 ? ", values held for " + duration_text(options_.hold) : ""));
    } else if (!columns_.is_by_source()) {
        lines.push_back(columns_.round.empty()
                            ? "Round: the row's number"
                            : concat("Round: ", titles(head, columns_.round), " (", plan_.order.describe(), ")"));
    }
    if (columns_.source && head.names[*columns_.source] == kFileColumn) {
        lines.emplace_back(options_.source_from == SourceFrom::folder ? "Source: the folder's name"
                                                                      : "Source: the file's name");
    } else if (columns_.source) {
        add("Source", {*columns_.source});
    } else if (columns_.is_by_source()) {
        lines.emplace_back("Source: the row's line");
    }
    add("By", columns_.group);
    add("Variable", columns_.variable);
    add(columns_.is_wide()   ? "Sources"
        : columns_.is_long() ? "Values"
                             : "Rounds",
        columns_.is_wide() ? columns_holding(plan_, Plan::Holds::numbers) : plan_.values);
    if (columns_.unit) add("Unit", {*columns_.unit});
    if (columns_.weights) add("Weights", {*columns_.weights});
    ColumnList empties = columns_holding(plan_, Plan::Holds::nothing);
    std::erase_if(empties, [&](Column column) {
        return head.names[column].empty() || (!columns_.is_wide() && std::ranges::binary_search(plan_.values, column));
    });
    add("Ignored as ids, positions, times or totals (--values takes them)",
        columns_holding(plan_, Plan::Holds::accessory));
    add("Ignored as text", columns_holding(plan_, Plan::Holds::text));
    add("Ignored as empty", empties);
    lines.push_back(omissions_.line());
    return lines;
}

std::vector<std::string> RoundReader::notes() const {
    std::vector<std::string> notes = table_->notes();
    notes.insert(notes.end(), {plan_.decimal.assumption(), parser_.units().note(), hours_.note()});
    if (const auto pair = parser_.sources().lookalikes(); !pair.empty()) {
        notes.push_back(concat(quote(pair[0]), " and ", quote(pair[1]), " look alike, but count as two sources"));
    }
    if (!columns_.variable.empty()) notes.push_back(lookalike_quantities(parser_.names()));
    if (builder_.duplicates_met() > 0) {
        notes.push_back(concat("--duplicates settled ", counted(builder_.duplicates_met(), "repeated report")));
    }
    std::ranges::copy(omissions_.notes(), std::back_inserter(notes));
    if (time_rounds_) std::ranges::copy(time_rounds_->notes(), std::back_inserter(notes));
    std::erase(notes, "");
    return notes;
}

std::vector<std::string> RoundReader::warnings() const {
    std::vector<std::string> warnings = checks_.warnings();
    for (const Doubt& doubt : checks_.doubts()) warnings.push_back(advise(doubt, *table_, options_));
    for (const Doubt& doubt : columns_.ties) warnings.push_back(advise(doubt, *table_, options_));
    // Labels are printed as given, so a zone matters only where it cuts rounds or orders them.
    if (options_.every > 0 || !plan_.has_one_offset) warnings.push_back(plan_.order.spelling().warning());
    std::ranges::copy(omissions_.warnings(), std::back_inserter(warnings));
    std::erase(warnings, "");
    return warnings;
}

}  // namespace orme::cli
