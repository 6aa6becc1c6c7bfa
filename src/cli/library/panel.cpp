#include "library/panel.hpp"

#include <orme.h>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

template <class Item>
void erase_first(std::vector<Item>& items, std::size_t count) {
    items.erase(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(std::min(count, items.size())));
}

}  // namespace

std::vector<ValueColumn> value_columns(const std::vector<std::string>& names, const std::vector<bool>& is_angle,
                                       double turn) {
    std::vector<ValueColumn> columns;
    columns.reserve(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) columns.push_back({names[i], i, is_angle[i] ? turn : 0});
    return columns;
}

void add_angle_settings(std::span<const ValueColumn> columns, Settings& settings) {
    std::string list;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (columns[column].turn == 0) continue;
        list += concat(list.empty() ? "" : ",", column);
        settings["turn"] = concat(columns[column].turn);
    }
    settings["angles"] = list;
    if (!list.empty()) return;
    for (const char* const name : {"angles", "turn", "signed_angles"}) settings.erase(name);
}

bool are_unsigned(std::span<const double> values, std::size_t dim, std::size_t column, double turn) {
    constexpr double half_and_rounding = 0.501;
    std::ptrdiff_t lead = 0;
    for (std::size_t at = column; at < values.size(); at += dim) {
        if (values[at] < 0 && values[at] >= -turn) --lead;
        if (values[at] > half_and_rounding * turn && values[at] <= turn) ++lead;
    }
    return lead > 0;
}

std::size_t Panel::find_or_add(Text source) {
    // Sources mostly come in the same order each round, so one comparison spares a look-up.
    const std::size_t guess = who.empty() || who.back() + 1 >= sources.size() ? 0 : who.back() + 1;
    if (guess < sources.size() && sources[guess] == source) return guess;
    if (const auto found = numbers_.find(source); found != numbers_.end()) return found->second;
    numbers_.emplace(source, sources.size());
    sources.emplace_back(source);
    return sources.size() - 1;
}

void Panel::add(const Round& round) {
    if (std::max(who.size() + round.names.size(), rounds.size() + 1) > ORME_MAX_REVIEW_VALUES / dim()) {
        refuse_line(round.line, "the table passes a review's limit of ", counted(ORME_MAX_REVIEW_VALUES, "value"),
                    "; review a part of it with --where or --values, or use `orme estimate`, which has no such limit");
    }
    rounds.push_back(round.label);
    for (std::size_t row = 0; row < round.names.size(); ++row) {
        who.push_back(find_or_add(round.names[row]));
        for (const ValueColumn& column : columns) values.push_back(round.values[row * round.dim + column.place]);
    }
    weights.insert(weights.end(), round.weights.begin(), round.weights.end());
    starts.push_back(who.size());
}

void Panel::drop_first_rounds(std::size_t count) {
    const std::size_t reports = starts[count];
    erase_first(rounds, count);
    erase_first(starts, count);
    for (std::size_t& start : starts) start -= reports;
    erase_first(who, reports);
    erase_first(values, reports * dim());
    erase_first(weights, reports);

    constexpr std::size_t unmet = SIZE_MAX;
    std::vector<std::size_t> renumbered(sources.size(), unmet);
    std::vector<std::string> kept;
    numbers_.clear();
    for (std::size_t& source : who) {
        if (renumbered[source] == unmet) {
            renumbered[source] = kept.size();
            numbers_.emplace(sources[source], kept.size());
            kept.push_back(std::move(sources[source]));
        }
        source = renumbered[source];
    }
    sources = std::move(kept);
}

bool Panel::has_ordered_labels() const {
    return std::ranges::none_of(rounds, [](Text label) { return read_label(label).kind == Label::Kind::text; });
}

}  // namespace orme::cli
