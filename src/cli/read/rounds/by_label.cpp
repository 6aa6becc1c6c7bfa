#include "read/rounds/by_label.hpp"

#include <deque>
#include <numeric>
#include <utility>

namespace orme::cli {
namespace {

Round as_last(Round round) {
    round.may_grow = true;
    return round;
}

}  // namespace

void LabelRounds::read(const RoundSink& sink) {
    if (stages_.plan.in_order && hours_.hours().empty()) {
        read_in_order(sink);
    } else {
        read_and_sort(sink);
    }
}

// Nothing for a row that has neither a group nor a report.
std::optional<GroupId> LabelRounds::group_of(const Record& record) const {
    Groups& groups = stages_.parser.groups();
    if (!groups.is_given(record) && stages_.parser.parse(record).empty()) return std::nullopt;
    return groups.find_or_add(record);
}

void LabelRounds::read_in_order(const RoundSink& sink) {
    Plan& plan = stages_.plan;
    LabelledRows rows = stages_.last_pass();
    std::optional<GroupId> last_group;
    rows.each([&](const Record& record) {
        if (!stages_.has_round(rows.label(), record)) return true;
        const std::optional<GroupId> group = group_of(record);
        const bool moved = std::exchange(last_group, std::nullopt) != group || rows.moved();
        if (!group) return true;
        if (*group >= progress_.size()) progress_.resize(*group + std::size_t{1});
        bool& is_second = progress_[*group].is_second;
        if (moved) {
            plan.order.restrict_to(plan.decimal.mark());
            PlacedLabel next = plan.order.admit(rows.label(), record.line);
            hours_.move_to(next.label);
            is_second = hours_.is_second(record);
            if (is_second) place_in_second_pass(next.label);
            move_to(*group, std::move(next), rows.label(), sink);
        } else if (hours_.is_second(record) && !is_second) {
            PlacedLabel next = plan.order.admit(rows.label(), record.line);
            is_second = true;
            place_in_second_pass(next.label);
            move_to(*group, std::move(next), rows.label(), sink);
        }
        last_group = group;
        for (const Report& report : stages_.parser.parse(record)) stages_.builder.add(report);
        return true;
    });
    finish_open_rounds([&](const Round& round) { sink(as_last(round)); });
}

void LabelRounds::finish_open_rounds(const RoundSink& sink) {
    std::ranges::sort(open_groups_);
    for (const GroupId group : open_groups_) {
        progress_[group].current.reset();
        sink(stages_.builder.finish(group));
    }
    open_groups_.clear();
}

// In a stream each group keeps its own pace. A file that is in order ends a round for all groups at once.
void LabelRounds::move_to(GroupId group, PlacedLabel next, Text spelling, const RoundSink& sink) {
    const RoundOrder& order = stages_.plan.order;
    const auto is_in = [&](const PlacedLabel& round) {
        return order.by_value() ? order.compare(next, round) == 0 : next.text == round.text;
    };
    std::optional<PlacedLabel>& current = progress_[group].current;
    if (current && is_in(*current)) return;
    const bool is_late =
        order.by_value() ? current && order.compare(next, *current) < 0 : !progress_[group].names.insert(next.text);
    if (is_late && current) {
        refuse_row(next.line, "this row of the round ", stages_.parser.groups().round_name(next.text, group),
                   " is late, as the round ", quote(current->text), " began on ", line_name(current->line),
                   "; a stream must be in order, so give a file instead",
                   order.by_value() ? ", or --order appearance" : "",
                   next.label.is_time() ? ", or gather the times into rounds with --every" : "");
    }
    if (!stages_.table.is_stream() && !open_groups_.empty()) {
        const std::optional<PlacedLabel>& common = progress_[open_groups_[0]].current;
        if (current || (common && !is_in(*common))) finish_open_rounds(sink);
    }
    if (current) {
        sink(stages_.builder.finish(group));
    } else {
        open_groups_.push_back(group);
    }
    stages_.builder.begin_in(group, spelling, next.line, next.label);
    current = std::move(next);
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
    std::vector<GroupId> label_groups;
    // Each group has its own labels, as names follow the order in which that group first has them.
    const auto id_of = [&](GroupId group, bool second, std::uint64_t line) {
        std::string key = concat(group, " ", composed(rows.label()), second ? "\n" : "");
        if (const auto found = ids.find(key); found != ids.end()) return found->second;
        labels.push_back(order.admit(rows.label(), line));
        label_groups.push_back(group);
        if (second) place_in_second_pass(labels.back().label);
        return ids.emplace(std::move(key), labels.size() - 1).first->second;
    };
    std::uint32_t id = 0;
    rows.each([&](const Record& record) {
        if (!stages_.has_round(rows.label(), record)) return true;
        const bool may_repeat = !hours_.hours().empty();
        if (rows.moved() && may_repeat) hours_.move_to(read_label(rows.label(), stages_.options.dates));
        const std::optional<GroupId> group = group_of(record);
        if (!group) return true;
        if (rows.moved() || may_repeat || stages_.parser.groups().are_named()) {
            id = id_of(*group, may_repeat && hours_.is_second(record), record.line);
        }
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
    std::vector<std::uint32_t> ranked(labels.size());
    std::iota(ranked.begin(), ranked.end(), 0U);
    std::ranges::stable_sort(ranked, {}, [&](std::uint32_t label) { return ranks[label]; });
    const std::size_t rounds = std::ranges::max(ranks) + std::size_t{1};
    std::vector<std::size_t> ends(rounds + 1);
    for (const Held& report : held) ++ends[ranks[report.label] + std::size_t{1}];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::size_t> sorted(held.size());
    for (std::size_t i = 0; i < held.size(); ++i) sorted[ends[ranks[held[i].label]]++] = i;

    const std::size_t size = stages_.parser.report_size();
    std::vector<double> row(size + (weighted ? 1 : 0) + (has_variables ? 1 : 0));
    std::vector<std::size_t> last_rounds(stages_.parser.groups().size());
    for (const std::uint32_t place : ranked) last_rounds[label_groups[place]] = ranks[place];
    auto label = ranked.begin();
    for (std::size_t round = 0, at = 0; round < rounds; ++round) {
        stages_.builder.begin(labels[*label].text, labels[*label].line, labels[*label].label);
        for (; label != ranked.end() && ranks[*label] == round; ++label) stages_.builder.open(label_groups[*label]);
        for (; at < ends[round]; ++at) {
            std::copy_n(numbers.begin() + static_cast<std::ptrdiff_t>(sorted[at] * row.size()), row.size(),
                        row.begin());
            stages_.builder.add({held[sorted[at]].source, held[sorted[at]].line, weighted ? row[size] : 1,
                                 std::span(row).first(size), has_variables ? static_cast<std::size_t>(row.back()) : 0});
        }
        share_handed_over_ = static_cast<double>(round) / static_cast<double>(rounds);
        stages_.builder.finish_all(
            [&](const Round& made) { round == last_rounds[made.group] ? sink(as_last(made)) : sink(made); });
    }
}

}  // namespace orme::cli
