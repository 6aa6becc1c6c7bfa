#include "review/review.hpp"

#include <array>

#include "base/error.hpp"

namespace orme::review {
namespace {

struct NamedFigure {
    const char* name;
    double Figures::*member;
};

constexpr std::array<NamedFigure, 7> kFigures = {{{"score", &Figures::score},
                                                  {"offset", &Figures::offset},
                                                  {"gain", &Figures::gain},
                                                  {"noise", &Figures::noise},
                                                  {"lag", &Figures::lag},
                                                  {"faulty_share", &Figures::faulty_share},
                                                  {"weight", &Figures::weight}}};

}  // namespace

Review::Review(const CallerReports& reports, const Options& options, Team team)
    : options_(options.in_force(Job::review)),
      findings_(find(reports, options_.settings(), team)),
      rounds_("rounds", reports.rounds),
      sources_("sources", reports.sources),
      coordinates_("coordinates", reports.dim) {
    options_.set("ordered", findings_.ordered ? "true" : "false");
}

void Review::set_labels(std::string_view what, const char* const* labels, std::size_t count) {
    for (Labels* some : {&rounds_, &sources_, &coordinates_}) {
        if (what == some->what()) return some->set(labels, count);
    }
    fail(ORME_ERROR_ARGUMENT, "what is ", quote(what), ", but must be rounds, sources or coordinates");
}

void Review::by_round(const std::vector<double>& values, std::span<double> out) const {
    std::ranges::fill(out, kUnknown);
    for (std::size_t i = 0; i < findings_.rounds.size(); ++i) {
        std::copy_n(&values[i * dim()], dim(), &out[findings_.rounds[i] * dim()]);
    }
}

void Review::by_source(std::string_view figure, std::span<double> out) const {
    const auto* const named = std::ranges::find(kFigures, figure, &NamedFigure::name);
    if (named == kFigures.end()) {
        fail(ORME_ERROR_ARGUMENT, "there is no figure ", quote(figure),
             "; the figures are score, offset, gain, noise, lag, faulty_share and weight");
    }
    std::ranges::fill(out, Figures{}.*named->member);
    for (std::size_t i = 0; i < findings_.figures.size(); ++i) {
        out[findings_.sources[i / dim()].source * dim() + i % dim()] = findings_.figures[i].*named->member;
    }
}

std::vector<const SourceFindings*> Review::ranked() const {
    std::vector<const SourceFindings*> order;
    order.reserve(findings_.sources.size());
    for (const SourceFindings& found : findings_.sources) order.push_back(&found);
    std::ranges::stable_sort(order, std::greater{}, &SourceFindings::score);
    return order;
}

Table Review::source_table() const {
    struct Row {
        std::size_t source;
        const SourceFindings* found;
        const Figures* figures;
    };
    // The sources that sent nothing come last.
    const SourceFindings nothing_found;
    const Figures no_figures;
    std::vector<Row> rows;
    rows.reserve(sources());
    for (const SourceFindings* found : ranked()) {
        const auto place = static_cast<std::size_t>(found - findings_.sources.data());
        rows.push_back({found->source, found, &findings_.figures[place * dim() + found->coordinate]});
    }
    for (std::size_t source = 0, next = 0; source < sources(); ++source) {
        if (next < findings_.sources.size() && findings_.sources[next].source == source) {
            ++next;
        } else {
            rows.push_back({source, &nothing_found, &no_figures});
        }
    }

    constexpr std::int64_t none = -1;
    const auto dated = [&](Row row) { return findings_.ordered && row.found->suspect(); };
    Table table(rows.size());
    table.add_integers("source", rows, &Row::source);
    table.add_integers("suspect", rows, [](Row row) { return row.found->suspect(); });
    table.add_integers("reports", rows, [](Row row) { return row.found->reports; });
    table.add_integers("coordinate", rows,
                       [=](Row row) { return row.found->reports > 0 ? row.found->coordinate : none; });
    table.add_integers("first", rows, [&](Row row) { return dated(row) ? row.found->verdict.first : none; });
    table.add_integers("last", rows, [&](Row row) { return dated(row) ? row.found->verdict.last : none; });
    for (const NamedFigure& figure : kFigures) {
        table.add_numbers(figure.name, rows, [&](Row row) { return row.figures->*figure.member; });
    }
    table.add_numbers("size", rows,
                      [](Row row) { return row.found->suspect() ? row.found->verdict.fault.size : kUnknown; });
    table.add_numbers("effect", rows, [](Row row) { return row.found->effect; });
    table.add_texts("kind", rows,
                    [](Row row) { return row.found->suspect() ? name_of(row.found->verdict.fault.kind) : ""; });
    table.add_texts("sentence", rows, [&](Row row) { return row.found->suspect() ? sentence(*row.found) : ""; });
    return table;
}

Table Review::episode_table() const {
    const std::vector<Episode>& episodes = findings_.episodes;
    Table table(episodes.size());
    table.add_integers("source", episodes, &Episode::source);
    table.add_integers("coordinate", episodes, &Episode::coordinate);
    table.add_integers("first", episodes, &Episode::first);
    table.add_integers("last", episodes, &Episode::last);
    table.add_integers("reports", episodes, &Episode::reports);
    table.add_numbers("size", episodes, &Episode::size);
    table.add_texts("kind", episodes, [](const Episode& episode) { return name_of(episode.fault.kind); });
    table.add_texts("sentence", episodes, [](const Episode& episode) { return in_words(episode.fault); });
    return table;
}

}  // namespace orme::review
