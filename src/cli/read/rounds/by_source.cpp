#include "read/rounds/by_source.hpp"

#include <deque>
#include <numeric>

namespace orme::cli {
namespace {

// The places in Plan::values in the order of the rounds, each with its label.
std::vector<std::pair<std::size_t, PlacedLabel>> rounds_of(const Stages& stages) {
    const Head& head = stages.table.head();
    std::vector<std::pair<std::size_t, PlacedLabel>> rounds;
    OrderScan scan(stages.options);
    bool dated = stages.options.order != Order::appearance;
    for (const Column column : stages.plan.values) {
        const std::string name = head.names[column].empty() ? concat("column", column + 1) : head.names[column];
        const Label label = read_label(name, stages.options.dates);
        dated = dated && (label.kind == Label::Kind::date || label.kind == Label::Kind::zoned_date ||
                          stages.options.order == Order::value);
        if (dated) scan.see(name, label, top_line(head));
        rounds.push_back({rounds.size(), {name, top_line(head), {}}});
    }
    if (!dated) return rounds;
    RoundOrder order = scan.conclude(Decimal::automatic);
    for (auto& round : rounds) round.second = order.admit(round.second.text, top_line(head));
    std::ranges::stable_sort(rounds,
                             [&](const auto& a, const auto& b) { return order.compare(a.second, b.second) < 0; });
    return rounds;
}

}  // namespace

void read_by_source(const Stages& stages, const RoundSink& sink) {
    std::vector<Report> reports;
    std::deque<double> values;
    stages.last_pass().each([&](const Record& record) {
        for (const Report& report : stages.parser.parse(record)) {
            reports.push_back({report.source, report.line, 1, {}});
            values.insert(values.end(), report.values.begin(), report.values.end());
        }
        return true;
    });
    for (const auto& [place, label] : rounds_of(stages)) {
        stages.builder.begin(label.text, label.line, label.label);
        for (GroupId group = 0; group < stages.parser.groups().size(); ++group) stages.builder.open(group);
        for (std::size_t row = 0; row < reports.size(); ++row) {
            const double value = values[row * stages.plan.values.size() + place];
            if (!std::isnan(value)) stages.builder.add({reports[row].source, reports[row].line, 1, {&value, 1}});
        }
        stages.builder.finish_all(sink);
    }
}

}  // namespace orme::cli
