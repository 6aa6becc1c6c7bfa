#include "library/review.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "common/figures.hpp"

namespace orme::cli {
namespace {

using Handle = std::unique_ptr<orme_review, void (*)(orme_review*)>;

// Null if the panel has no usable value.
Handle create(const Panel& panel, const Settings& settings, std::size_t threads) {
    orme_review* review = nullptr;
    if (!panel.who.empty()) {
        std::vector<std::size_t> when;
        when.reserve(panel.who.size());
        for (std::size_t round = 0; round < panel.rounds.size(); ++round) when.resize(panel.starts[round + 1], round);
        const orme_status status = orme_review_create_weighted(
            when.data(), panel.who.data(), panel.values.data(), panel.weights.empty() ? nullptr : panel.weights.data(),
            when.size(), panel.rounds.size(), panel.sources.size(), panel.dim(), make_options(settings).get(), threads,
            &review);
        if (status != ORME_ERROR_NO_DATA) check(status);
    }
    return {review, orme_review_destroy};
}

// Sentences are for reading, so their labels are made safe to show.
template <class Items, class Name>
void set_labels(orme_review* review, const char* what, const Items& items, Name name) {
    std::vector<std::string> labels;
    std::vector<const char*> pointers;
    labels.reserve(items.size());
    pointers.reserve(items.size());
    for (const auto& item : items) pointers.push_back(labels.emplace_back(printable(std::invoke(name, item))).c_str());
    check(orme_review_set_labels(review, what, pointers.data(), pointers.size()));
}

// Copies a column of the table into a field of each row. An unknown index becomes 0.
template <class Row, class Field>
void fill(std::vector<Row>& rows, Field Row::*field, const ResultTable& table, const char* name) {
    if constexpr (std::is_same_v<Field, double>) {
        const std::vector<double> column = table.numbers(name);
        for (std::size_t i = 0; i < rows.size(); ++i) rows[i].*field = column[i];
    } else if constexpr (std::is_same_v<Field, std::string>) {
        const std::vector<const char*> column = table.texts(name);
        for (std::size_t i = 0; i < rows.size(); ++i) rows[i].*field = column[i];
    } else if constexpr (std::is_integral_v<Field>) {
        const std::vector<std::int64_t> column = table.integers(name);
        for (std::size_t i = 0; i < rows.size(); ++i)
            rows[i].*field = static_cast<Field>(std::max<std::int64_t>(column[i], 0));
    }
}

template <class Row, class Field>
void fill_rounds(std::vector<Row>& rows, Field Row::*field, const ResultTable& table) {
    const std::vector<std::int64_t> first = table.integers("first");
    const std::vector<std::int64_t> last = table.integers("last");
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (first[i] < 0 || last[i] < 0) continue;
        rows[i].*field = RoundSpan{static_cast<std::size_t>(first[i]), static_cast<std::size_t>(last[i])};
    }
}

template <class Row>
std::vector<Row> shared_columns(const ResultTable& table) {
    std::vector<Row> rows(table.rows());
    fill(rows, &Row::source, table, "source");
    fill(rows, &Row::column, table, "coordinate");
    fill(rows, &Row::reports, table, "reports");
    fill(rows, &Row::size, table, "size");
    fill(rows, &Row::kind, table, "kind");
    fill(rows, &Row::sentence, table, "sentence");
    return rows;
}

std::vector<Verdict> ranking_of(const orme_review* review) {
    const ResultTable table(orme_review_sources, review);
    std::vector<Verdict> rows = shared_columns<Verdict>(table);
    fill(rows, &Verdict::suspect, table, "suspect");
    fill_rounds(rows, &Verdict::at_fault, table);
    for (const auto& [field, name] : {std::pair(&Verdict::score, "score"),
                                      {&Verdict::offset, "offset"},
                                      {&Verdict::gain, "gain"},
                                      {&Verdict::noise, "noise"},
                                      {&Verdict::lag, "lag"},
                                      {&Verdict::faulty_share, "faulty_share"},
                                      {&Verdict::weight, "weight"},
                                      {&Verdict::effect, "effect"}}) {
        fill(rows, field, table, name);
    }
    return rows;
}

std::vector<Episode> episodes_in(const orme_review* review) {
    const ResultTable table(orme_review_episodes, review);
    std::vector<Episode> rows = shared_columns<Episode>(table);
    fill_rounds(rows, &Episode::rounds, table);
    return rows;
}

// Two significant digits of the median size.
int decimals_for(std::span<const double> figures, std::size_t column, std::size_t dim) {
    std::vector<double> sizes;
    for (std::size_t at = column; at < figures.size(); at += dim) {
        if (std::abs(figures[at]) > 0) sizes.push_back(std::abs(figures[at]));
    }
    if (sizes.empty()) return 0;
    std::ranges::sort(sizes);
    return static_cast<int>(std::clamp(1 - std::floor(std::log10(sizes[sizes.size() / 2])), 0.0, 100.0));
}

}  // namespace

Review::Review(Panel reports, Settings settings, std::size_t threads)
    : panel(std::move(reports)),
      estimates(panel.rounds.size() * panel.dim(), std::numeric_limits<double>::quiet_NaN()),
      errors(estimates),
      offsets(panel.sources.size() * panel.dim()),
      noises(offsets),
      faulty(panel.values.size()) {
    if (!settings.contains("ordered")) settings["ordered"] = panel.has_ordered_labels() ? "auto" : "false";
    add_angle_settings(panel.columns, settings);
    const Handle handle = create(panel, settings, threads);
    orme_review* const review = handle.get();
    has_data = review != nullptr;
    if (!has_data) return;

    set_labels(review, "rounds", panel.rounds, std::identity{});
    set_labels(review, "sources", panel.sources, std::identity{});
    set_labels(review, "coordinates", panel.columns, &ValueColumn::name);
    const char* text = nullptr;
    check(orme_review_get_option(review, "ordered", &text));
    ordered = Text(text) == "true";
    warnings = orme_review_warnings(review);
    check(orme_review_estimates(review, estimates.data(), panel.rounds.size(), panel.dim()));
    check(orme_review_standard_errors(review, errors.data(), panel.rounds.size(), panel.dim()));
    check(orme_review_figure(review, "offset", offsets.data(), panel.sources.size(), panel.dim()));
    check(orme_review_figure(review, "noise", noises.data(), panel.sources.size(), panel.dim()));
    check(orme_review_faulty(review, faulty.data(), panel.who.size(), panel.dim()));
    for (std::size_t column = 0; column < panel.dim(); ++column)
        offset_decimals_.push_back(decimals_for(offsets, column, panel.dim()));
    ranking = ranking_of(review);
    episodes = episodes_in(review);
    check(orme_review_summary(review, kMostExplained, &text));
    summary = text;
    check(orme_review_summary(review, 0, &text));
    overview = text;
}

std::span<const Verdict> Review::suspects() const {
    return {ranking.begin(), std::ranges::partition_point(ranking, &Verdict::suspect)};
}

std::string Review::kinds() const {
    std::map<Text, std::size_t> counts;
    for (const Verdict& suspect : suspects()) ++counts[suspect.kind];
    std::vector<std::pair<Text, std::size_t>> sorted(counts.begin(), counts.end());
    std::ranges::stable_sort(sorted, std::greater{}, [](const auto& entry) { return entry.second; });
    std::string out;
    for (const auto& [kind, count] : sorted) out += concat(out.empty() ? "" : ", ", kind, " ", count);
    return out;
}

std::string Review::offset_text(const Verdict& verdict) const {
    constexpr int most_decimals = 6;
    const int decimals = offset_decimals_[verdict.column];
    return decimals > most_decimals ? rounded(verdict.offset) : fixed(verdict.offset, decimals);
}

std::span<const Episode> Review::episodes_of(std::size_t source) const {
    return {std::ranges::lower_bound(episodes, source, {}, &Episode::source),
            std::ranges::upper_bound(episodes, source, {}, &Episode::source)};
}

}  // namespace orme::cli
