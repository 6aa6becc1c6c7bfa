#include "read/reader.hpp"

#include <deque>
#include <numeric>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

std::string delimiter_name(char delimiter) {
    constexpr std::array names = {"commas", "semicolons", "tabs", "bars"};
    const std::size_t known = Text(",;\t|").find(delimiter);
    return known == Text::npos ? quote({&delimiter, 1}) : names.at(known);
}

// Among rounds that are names, a spreadsheet's last row would pass for one more.
Sighting admit(const ReadOptions& options, RoundOrder& order, Text label, std::uint64_t line) {
    if (!order.by_value() && options.order == Order::automatic && is_among(label, "total totals sum mean average")) {
        refuse_line(line, quote(label), " looks like a summary of the rows above, and not a round; remove the line, ",
                    "or give --order appearance to keep it");
    }
    return order.admit(label, line);
}

}  // namespace

RoundReader::RoundReader(Input& input, const ReadOptions& options)
    : input_(input),
      options_(options),
      head_(read_head(input, options)),
      columns_(choose_columns(input, options, head_)),
      plan_(first_pass(input, options, head_, columns_)),
      parser_(options, head_, columns_, plan_, input.is_stream()),
      builder_(parser_.sources(), parser_.dim(), columns_.weights.has_value(), options.duplicates) {}

std::vector<std::string> RoundReader::value_names() const {
    if (columns_.is_wide()) return {"value"};
    std::vector<std::string> names;
    for (const std::size_t column : plan_.values) {
        names.push_back(head_.names[column].empty() ? concat("column", column + 1) : head_.names[column]);
    }
    return names;
}

void RoundReader::read(const Sink& sink) {
    input_.rewind_for_last_pass();
    DataRows rows(input_, options_, head_);
    if (plan_.in_order) {
        read_in_order(rows, sink);
    } else {
        read_and_sort(rows, sink);
    }
    encoding_ = rows.decoder().encoding();
    encoding_assumed_ = rows.decoder().assumed();
}

bool RoundReader::has_round(Text label, const Record& record) {
    if (!label.empty()) return true;
    if (parser_.parse(record).empty()) return false;
    refuse_line(record.line, "the row has no round; fill it in or remove the row, or give another --round");
}

void RoundReader::read_in_order(DataRows& rows, const Sink& sink) {
    LabelCursor cursor(columns_);
    LabelSet names;
    std::optional<Sighting> current;
    for (Record record; rows.next(record);) {
        const bool moved = cursor.moves(record);
        if (!has_round(cursor.label(), record)) continue;
        if (moved) {
            plan_.order.restrict_to(plan_.decimal.mark());
            Sighting next = admit(options_, plan_.order, cursor.label(), record.line);
            int step = 1;
            if (!plan_.order.by_value()) {
                step = current && next.text == current->text ? 0 : names.insert(next.text) ? 1 : -1;
            } else if (current) {
                step = plan_.order.compare(next, *current);
            }
            if (step < 0 && current) {
                refuse_line(record.line, "this row of the round ", quote(next.text), " is late, as the round ",
                            quote(current->text), " began on line ", current->line, "; a stream must be in order, ",
                            "so give a file instead", plan_.order.by_value() ? ", or --order appearance" : "");
            }
            if (step > 0) {
                if (current) sink(builder_.finish());
                builder_.begin(cursor.label(), record.line);
                current = std::move(next);
            }
        }
        for (const Report& report : parser_.parse(record)) builder_.add(report);
    }
    if (current) sink(builder_.finish());
}

void RoundReader::read_and_sort(DataRows& rows, const Sink& sink) {
    struct Held {
        std::uint64_t line;
        std::uint32_t label;
        SourceId source;
    };
    // Deques, which grow without a second copy. A report's numbers are its values, and then its weight if it has one.
    std::deque<Held> held;
    std::deque<double> numbers;
    std::vector<Sighting> labels;
    TextMap<std::uint32_t> ids;
    LabelCursor cursor(columns_);
    std::uint32_t id = 0;
    for (Record record; rows.next(record);) {
        const bool moved = cursor.moves(record);
        if (!has_round(cursor.label(), record)) continue;
        if (moved) {
            const auto [entry, is_new] = ids.try_emplace(composed(cursor.label()), labels.size());
            if (is_new) labels.push_back(admit(options_, plan_.order, cursor.label(), record.line));
            id = entry->second;
        }
        for (const Report& report : parser_.parse(record)) {
            held.push_back({report.line, id, report.source});
            numbers.insert(numbers.end(), report.values.begin(), report.values.end());
            if (columns_.weights) numbers.push_back(report.weight);
        }
    }
    if (labels.empty()) return;

    // A counting sort, which keeps each round's rows in the file's order.
    plan_.order.restrict_to(plan_.decimal.mark());
    const std::vector<std::uint32_t> ranks = plan_.order.rank(labels, options_.order == Order::automatic);
    std::vector<const Sighting*> rounds(std::ranges::max(ranks) + std::size_t{1});
    for (std::size_t i = labels.size(); i-- > 0;) rounds[ranks[i]] = &labels[i];
    std::vector<std::size_t> ends(rounds.size() + 1);
    for (const Held& report : held) ++ends[ranks[report.label] + std::size_t{1}];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::size_t> order(held.size());
    for (std::size_t i = 0; i < held.size(); ++i) order[ends[ranks[held[i].label]]++] = i;

    const std::size_t dim = parser_.dim();
    std::vector<double> row(dim + (columns_.weights ? 1 : 0));
    for (std::size_t round = 0, at = 0; round < rounds.size(); ++round) {
        builder_.begin(rounds[round]->text, rounds[round]->line);
        for (; at < ends[round]; ++at) {
            std::copy_n(numbers.begin() + static_cast<std::ptrdiff_t>(order[at] * row.size()), row.size(), row.begin());
            builder_.add({held[order[at]].source, held[order[at]].line, row.back(), std::span(row).first(dim)});
        }
        share_handed_over_ = static_cast<double>(round) / static_cast<double>(rounds.size());
        sink(builder_.finish());
    }
}

std::vector<std::string> RoundReader::description() const {
    const auto titles = [&](const std::vector<std::size_t>& columns) {
        std::vector<std::string> out;
        out.reserve(columns.size());
        for (const std::size_t column : columns) out.push_back(head_.title(column));
        return listed(out);
    };
    std::vector<std::size_t> values;
    std::vector<std::size_t> texts;
    std::vector<std::size_t> empties;
    for (const Plan::Column& column : plan_.columns) {
        const bool in_every_report = !columns_.is_wide() && std::ranges::binary_search(plan_.values, column.index);
        if (column.holds == Plan::Holds::numbers || in_every_report) {
            values.push_back(column.index);
        } else if (column.holds == Plan::Holds::text) {
            texts.push_back(column.index);
        } else if (!head_.names[column.index].empty()) {
            empties.push_back(column.index);
        }
    }
    const Decimal mark = plan_.decimal.mark();
    std::vector<std::string> lines = {
        concat("Read as: ", columns_.is_wide() ? "wide" : "long", " layout, ", encoding_, ", ",
               delimiter_name(head_.delimiter),
               mark == Decimal::automatic ? ""
               : mark == Decimal::point   ? ", decimal point"
                                          : ", decimal comma",
               head_.header_line == 0 ? ", no header" : concat(", header on line ", head_.header_line),
               head_.units_line == 0 ? "" : concat(", units on line ", head_.units_line),
               plan_.in_order ? ", rows in order" : ", rows sorted by round"),
        columns_.round.empty() ? "Round: the row's number"
                               : concat("Round: ", titles(columns_.round), " (", plan_.order.describe(), ")")};
    if (columns_.source) lines.push_back("Source: " + head_.title(*columns_.source));
    lines.push_back((columns_.is_wide() ? "Sources: " : "Values: ") + titles(values));
    if (columns_.weights) lines.push_back("Weights: " + head_.title(*columns_.weights));
    if (!texts.empty()) lines.push_back("Ignored as text: " + titles(texts));
    if (!empties.empty()) lines.push_back("Ignored as empty: " + titles(empties));
    return lines;
}

std::vector<std::string> RoundReader::notes() const {
    std::vector<std::string> notes;
    if (encoding_assumed_)
        notes.push_back(
            concat("the text is not UTF-8 and was taken as ", encoding_, "; if names look wrong, give --encoding"));
    if (std::string doubt = plan_.decimal.assumption(); !doubt.empty()) notes.push_back(std::move(doubt));
    if (const auto pair = parser_.sources().lookalikes(); !pair.empty()) {
        notes.push_back(concat(quote(pair[0]), " and ", quote(pair[1]), " look alike, but count as two sources"));
    }
    if (builder_.duplicates_met() > 0)
        notes.push_back(concat("--duplicates settled ", counted(builder_.duplicates_met(), "repeated report")));
    return notes;
}

}  // namespace orme::cli
