#include "review_command/tables.hpp"

#include "common/csv.hpp"

namespace orme::cli {
namespace {

// Gathers rows, and hands them to the file in large pieces.
class CsvWriter {
public:
    CsvWriter(OutputFile& file, const Groups& groups) : file_(file), groups_(groups), text_(groups.csv_header()) {}

    void start_row(GroupId group) {
        if (text_.size() > kPieceBytes) {
            file_.write(text_);
            text_.clear();
        }
        text_ += '\n';
        text_ += groups_.csv_cells(group);
        has_cell_ = false;
    }
    // A number that is unknown is an empty cell.
    template <class... Cells>
    void add(const Cells&... cells) {
        (add_one(cells), ...);
    }
    void finish() { file_.write(text_ += '\n'); }

private:
    static constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;

    template <class Cell>
    void add_one(const Cell& cell) {
        if (has_cell_) text_ += ',';
        has_cell_ = true;
        if constexpr (std::is_floating_point_v<Cell>) {
            if (!std::isnan(cell)) append_number(text_, cell);
        } else if constexpr (std::is_integral_v<Cell>) {
            text_ += std::to_string(cell);
        } else {
            append_cell(text_, cell);
        }
    }

    OutputFile& file_;
    const Groups& groups_;
    std::string text_;
    bool has_cell_ = false;
};

}  // namespace

void write_sources(OutputFile& file, const Reviews& reviews, const Groups& groups) {
    CsvWriter csv(file, groups);
    csv.add("source", "suspect", "score", "kind", "sentence", "first", "last", "size", "effect", "reports", "column",
            "offset", "gain", "noise", "lag", "faulty_share", "weight");
    for (GroupId group = 0; group < reviews.size(); ++group) {
        const Panel& panel = reviews[group].panel;
        for (const Verdict& verdict : reviews[group].ranking) {
            csv.start_row(group);
            csv.add(panel.sources[verdict.source], verdict.suspect, verdict.score, verdict.kind, verdict.sentence);
            if (verdict.at_fault) {
                csv.add(panel.rounds[verdict.at_fault->first], panel.rounds[verdict.at_fault->last]);
            } else {
                csv.add("", "");
            }
            csv.add(verdict.size, verdict.effect, verdict.reports, panel.columns[verdict.column].name, verdict.offset,
                    verdict.gain, verdict.noise, verdict.lag, verdict.faulty_share, verdict.weight);
        }
    }
    csv.finish();
}

void write_episodes(OutputFile& file, const Reviews& reviews, const Groups& groups) {
    CsvWriter csv(file, groups);
    csv.add("source", "column", "first", "last", "reports", "size", "kind", "sentence");
    for (GroupId group = 0; group < reviews.size(); ++group) {
        const Panel& panel = reviews[group].panel;
        for (const Episode& episode : reviews[group].episodes) {
            csv.start_row(group);
            csv.add(panel.sources[episode.source], panel.columns[episode.column].name,
                    panel.rounds[episode.rounds.first], panel.rounds[episode.rounds.last], episode.reports,
                    episode.size, episode.kind, episode.sentence);
        }
    }
    csv.finish();
}

void write_cleaned(OutputFile& file, const Reviews& reviews, const Groups& groups) {
    const std::vector<ValueColumn>& columns = reviews[0].panel.columns;
    const std::size_t dim = columns.size();
    const bool weighted = std::ranges::any_of(reviews, [](const Review& one) { return !one.panel.weights.empty(); });
    CsvWriter csv(file, groups);
    csv.add("round", "source");
    for (const ValueColumn& column : columns) csv.add(column.name);
    if (weighted) csv.add("weight");
    csv.add("faulty");
    for (std::size_t column = 0; column < dim && dim > 1; ++column) csv.add(columns[column].name + "_faulty");
    for (GroupId group = 0; group < reviews.size(); ++group) {
        const Panel& panel = reviews[group].panel;
        for (std::size_t report = 0, round = 0; report < panel.who.size(); ++report) {
            while (report == panel.starts[round + 1]) ++round;
            const auto faulty = std::span(reviews[group].faulty).subspan(report * dim, dim);
            csv.start_row(group);
            csv.add(panel.rounds[round], panel.sources[panel.who[report]]);
            for (std::size_t column = 0; column < dim; ++column) csv.add(panel.value(report, column));
            if (weighted) csv.add(panel.weights[report]);
            csv.add(std::ranges::max(faulty));
            for (std::size_t column = 0; column < dim && dim > 1; ++column) csv.add(faulty[column]);
        }
    }
    csv.finish();
}

}  // namespace orme::cli
