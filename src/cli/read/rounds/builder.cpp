#include "read/rounds/builder.hpp"

#include <cmath>
#include <cstring>
#include <numeric>

#include "base/circle.hpp"

namespace orme::cli {
namespace {

// Takes `value` into the mean of `count` others.
void average_in(double& mean, double& count, double value) {
    if (std::isnan(value)) return;
    if (std::isnan(mean)) count = 0;
    count += 1;
    mean = count == 1 ? value : mean * ((count - 1) / count) + value / count;
}

}  // namespace

RoundBuilder::RoundBuilder(const SourceNames& names, const Groups& groups, const std::vector<bool>& angles, double turn,
                           std::size_t report_size, bool weighted, Duplicates duplicates, Omission& repeats)
    : names_(names),
      groups_(groups),
      angles_(angles),
      turn_(turn),
      report_size_(report_size),
      weighted_(weighted),
      duplicates_(duplicates),
      repeats_(repeats) {}

void RoundBuilder::begin(Text label, std::uint64_t line, const Label& position) {
    for (const GroupId group : opened_) drafts_[group].serial = 0;
    opened_.clear();
    begun_.label = label;
    begun_.line = line;
    begun_.position = position;
    if (!groups_.are_named()) open(0);
}

void RoundBuilder::open(GroupId group) {
    if (group < drafts_.size() && drafts_[group].serial != 0) return;
    begin_in(group, begun_.label, begun_.line, begun_.position);
    opened_.push_back(group);
}

void RoundBuilder::begin_in(GroupId group, Text label, std::uint64_t line, const Label& position) {
    if (group >= drafts_.size()) drafts_.resize(group + std::size_t{1});
    Draft& draft = drafts_[group];
    draft.serial = ++serial_;
    draft.part_lines.clear();
    draft.merged.clear();
    draft.has_newcomer = false;
    Round& round = draft.round;
    round.label = label;
    round.line = line;
    round.dim = angles_.size();
    round.position = position;
    round.group = group;
    round.reports = 0;
    round.names.clear();
    round.values.clear();
    round.weights.clear();
}

void RoundBuilder::add(const Report& report) {
    const GroupId group = names_.group_of(report.source);
    open(group);
    Draft& draft = drafts_[group];
    Round& round = draft.round;
    ++round.reports;
    if (report.source >= last_reports_.size()) last_reports_.resize(names_.size());
    LastReport& last = last_reports_[report.source];
    const bool whole = report_size_ == round.dim;
    if (last.round == draft.serial)
        return whole ? merge(draft, report, last.row, last.line) : add_part(draft, report, last.row);
    draft.has_newcomer = draft.has_newcomer || last.round == 0;
    last = {draft.serial, report.line, round.names.size()};
    round.names.push_back(names_.name(report.source).c_str());
    if (weighted_) round.weights.push_back(report.weight);
    if (whole) {
        for (const double value : report.values) round.values.push_back(value);
    } else {
        round.values.resize(round.names.size() * round.dim, std::numeric_limits<double>::quiet_NaN());
        draft.part_lines.resize(round.values.size() / report_size_);
        add_part(draft, report, last.row);
    }
}

void RoundBuilder::add_part(Draft& draft, const Report& report, std::size_t row) {
    Round& round = draft.round;
    const std::size_t at = row * round.dim + report.offset;
    std::uint64_t& line = draft.part_lines[at / report_size_];
    if (line != 0) return merge(draft, report, row, line);
    if (weighted_ && round.weights[row] != report.weight && duplicates_ == Duplicates::error) {
        refuse_row(report.line, "the source ", quote(names_.name(report.source)), " has two weights in the round ",
                   groups_.round_name(round.label, round.group),
                   ", but one must serve all its quantities; choose a quantity with --where");
    }
    line = report.line;
    std::ranges::copy(report.values, &round.values[at]);
}

void RoundBuilder::merge(Draft& draft, const Report& report, std::size_t row, std::uint64_t earlier_line) {
    Round& round = draft.round;
    const std::size_t dim = round.dim;
    double* const values = &round.values[row * dim + report.offset];
    if (duplicates_ == Duplicates::error) {
        constexpr double hour = 3600;
        const double clock = std::fmod(round.position.key().major + hour, 24 * hour) - hour;
        const bool at_night =
            round.position.kind == Label::Kind::date && clock < 4 * hour && round.label.find(':') != Text::npos;
        throw DuplicateReport(
            {concat(line_name(report.line), ": the source ", quote(names_.name(report.source)),
                    " reports twice in the round ", groups_.round_name(round.label, round.group), ", here and on ",
                    line_name(earlier_line)),
             {{{{"--duplicates", "mean"}}, "if both are one reading (first or last would keep one of them)"}},
             "check --round, --source, --variable and --by; if they are right, --duplicates says which report counts",
             at_night ? "; but if the clocks went back then, name the zone with --zone, and put the rows in order"
                      : ""},
            round.label);
    }
    ++duplicates_met_;
    if (duplicates_ != Duplicates::mean) {
        ++repeats_.count;
        --round.reports;
    }
    if (duplicates_ == Duplicates::last) {
        std::ranges::copy(report.values, values);
        if (weighted_) round.weights[row] = report.weight;
    } else if (duplicates_ == Duplicates::mean) {
        draft.merged.resize(round.names.size() * (dim + 1), 1);
        double* const counts = &draft.merged[row * (dim + 1)];
        for (std::size_t i = 0; i < report.values.size(); ++i) {
            const bool turns = angles_[report.offset + i] && orme::is_angle(values[i], turn_) &&
                               orme::is_angle(report.values[i], turn_);
            const bool is_signed = values[i] < 0 || report.values[i] < 0;
            average_in(values[i], counts[report.offset + i],
                       turns ? orme::turned_near(report.values[i], values[i], turn_) : report.values[i]);
            if (turns) values[i] = orme::turned_near(values[i], is_signed ? 0 : turn_ / 2, turn_);
        }
        if (weighted_) average_in(round.weights[row], counts[dim], report.weight);
    }
}

// The library numbers sources as they first come, and its rounding follows their numbers. So newcomers are brought in
// by name, and then the order of a file's rows and columns changes no bit of the result.
Round& RoundBuilder::finish(GroupId group) {
    Draft& draft = drafts_[group];
    if (draft.has_newcomer) sort_by_name(draft.round);
    draft.serial = 0;
    return draft.round;
}

void RoundBuilder::sort_by_name(Round& round) const {
    const auto before = [](const char* a, const char* b) { return std::strcmp(a, b) < 0; };
    if (std::ranges::is_sorted(round.names, before)) return;
    std::vector<std::size_t> order(round.names.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, before, [&](std::size_t row) { return round.names[row]; });
    const Round old = round;
    for (std::size_t row = 0; row < order.size(); ++row) {
        round.names[row] = old.names[order[row]];
        std::copy_n(&old.values[order[row] * old.dim], old.dim, &round.values[row * old.dim]);
        if (weighted_) round.weights[row] = old.weights[order[row]];
    }
}

}  // namespace orme::cli
