#include "read/rounds/by_label.hpp"

#include <deque>
#include <numeric>
#include <utility>

namespace orme::cli {

void LabelRounds::read(const RoundSink& sink) {
    if (stages_.plan.in_order && hours_.hours().empty()) {
        read_in_order(sink);
    } else {
        read_and_sort(sink);
    }
}

void LabelRounds::read_in_order(const RoundSink& sink) {
    Plan& plan = stages_.plan;
    LabelledRows rows = stages_.last_pass();
    bool was_second = false;
    rows.each([&](const Record& record) {
        if (!stages_.has_round(rows.label(), record)) return true;
        if (rows.moved()) {
            plan.order.restrict_to(plan.decimal.mark());
            PlacedLabel next = plan.order.admit(rows.label(), record.line);
            hours_.move_to(next.label);
            was_second = hours_.is_second(record);
            if (was_second) place_in_second_pass(next.label);
            move_to(std::move(next), rows.label(), sink);
        } else if (hours_.is_second(record) && !was_second) {
            PlacedLabel next = plan.order.admit(rows.label(), record.line);
            was_second = true;
            place_in_second_pass(next.label);
            move_to(std::move(next), rows.label(), sink);
        }
        for (const Report& report : stages_.parser.parse(record)) stages_.builder.add(report);
        return true;
    });
    if (std::exchange(current_, std::nullopt)) sink(stages_.builder.finish());
}

void LabelRounds::move_to(PlacedLabel next, Text spelling, const RoundSink& sink) {
    const RoundOrder& order = stages_.plan.order;
    int step = 1;
    if (!order.by_value()) {
        step = current_ && next.text == current_->text ? 0 : names_.insert(next.text) ? 1 : -1;
    } else if (current_) {
        step = order.compare(next, *current_);
    }
    if (step < 0 && current_) {
        refuse_row(next.line, "this row of the round ", quote(next.text), " is late, as the round ",
                   quote(current_->text), " began on ", line_name(current_->line), "; a stream must be in order, so ",
                   "give a file instead", order.by_value() ? ", or --order appearance" : "",
                   next.label.is_time() ? ", or gather the times into rounds with --every" : "");
    }
    if (step == 0) return;
    if (current_) sink(stages_.builder.finish());
    stages_.builder.begin(spelling, next.line, next.label);
    current_ = std::move(next);
}

void LabelRounds::read_and_sort(const RoundSink& sink) {
    struct Held {
        std::uint64_t line;
        std::uint32_t label;
        SourceId source;
    };
    // Deques, which grow without a second copy. A report's numbers are its values, its weight if it has one, and its
    // offset if there are variables.
    std::deque<Held> held;
    std::deque<double> numbers;
    const bool weighted = stages_.columns.weights.has_value();
    const bool has_variables = stages_.plan.variables.size() > 1;
    RoundOrder& order = stages_.plan.order;
    std::vector<PlacedLabel> labels;
    TextMap<std::uint32_t> ids;
    LabelledRows rows = stages_.last_pass();
    const auto id_of = [&](bool second, std::uint64_t line) {
        std::string key = composed(rows.label()) + (second ? "\n" : "");
        if (const auto found = ids.find(key); found != ids.end()) return found->second;
        labels.push_back(order.admit(rows.label(), line));
        if (second) place_in_second_pass(labels.back().label);
        return ids.emplace(std::move(key), labels.size() - 1).first->second;
    };
    std::uint32_t id = 0;
    rows.each([&](const Record& record) {
        if (!stages_.has_round(rows.label(), record)) return true;
        const bool may_repeat = !hours_.hours().empty();
        if (rows.moved() && may_repeat) hours_.move_to(read_label(rows.label(), stages_.options.dates));
        if (rows.moved() || may_repeat) id = id_of(may_repeat && hours_.is_second(record), record.line);
        for (const Report& report : stages_.parser.parse(record)) {
            held.push_back({report.line, id, report.source});
            numbers.insert(numbers.end(), report.values.begin(), report.values.end());
            if (weighted) numbers.push_back(report.weight);
            if (has_variables) numbers.push_back(static_cast<double>(report.offset));
        }
        return true;
    });
    if (labels.empty()) return;

    // A counting sort, which keeps each round's rows in the file's order.
    order.restrict_to(stages_.plan.decimal.mark());
    const std::vector<std::uint32_t> ranks = order.rank(labels, stages_.options.order == Order::automatic);
    std::vector<const PlacedLabel*> rounds(std::ranges::max(ranks) + std::size_t{1});
    for (std::size_t i = labels.size(); i-- > 0;) rounds[ranks[i]] = &labels[i];
    std::vector<std::size_t> ends(rounds.size() + 1);
    for (const Held& report : held) ++ends[ranks[report.label] + std::size_t{1}];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::size_t> sorted(held.size());
    for (std::size_t i = 0; i < held.size(); ++i) sorted[ends[ranks[held[i].label]]++] = i;

    const std::size_t size = stages_.parser.report_size();
    std::vector<double> row(size + (weighted ? 1 : 0) + (has_variables ? 1 : 0));
    for (std::size_t round = 0, at = 0; round < rounds.size(); ++round) {
        stages_.builder.begin(rounds[round]->text, rounds[round]->line, rounds[round]->label);
        for (; at < ends[round]; ++at) {
            std::copy_n(numbers.begin() + static_cast<std::ptrdiff_t>(sorted[at] * row.size()), row.size(),
                        row.begin());
            stages_.builder.add({held[sorted[at]].source, held[sorted[at]].line, weighted ? row[size] : 1,
                                 std::span(row).first(size), has_variables ? static_cast<std::size_t>(row.back()) : 0});
        }
        share_handed_over_ = static_cast<double>(round) / static_cast<double>(rounds.size());
        sink(stages_.builder.finish());
    }
}

}  // namespace orme::cli
