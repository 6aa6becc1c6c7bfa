#include "read/rounds/builder.hpp"

#include <cmath>
#include <cstring>
#include <numeric>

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

RoundBuilder::RoundBuilder(const SourceNames& names, const std::vector<bool>& angles, std::size_t report_size,
                           bool weighted, Duplicates duplicates)
    : names_(names), angles_(angles), report_size_(report_size), weighted_(weighted), duplicates_(duplicates) {
    round_.dim = angles.size();
}

void RoundBuilder::begin(Text label, std::uint64_t line, const Label& position) {
    ++serial_;
    round_.label = label;
    round_.line = line;
    round_.position = position;
    round_.names.clear();
    round_.values.clear();
    round_.weights.clear();
    part_lines_.clear();
    merged_.clear();
    has_newcomer_ = false;
}

void RoundBuilder::add(const Report& report) {
    if (report.source >= last_reports_.size()) last_reports_.resize(names_.size());
    LastReport& last = last_reports_[report.source];
    const bool whole = report_size_ == round_.dim;
    if (last.round == serial_) return whole ? merge(report, last.row, last.line) : add_part(report, last.row);
    has_newcomer_ = has_newcomer_ || last.round == 0;
    last = {serial_, report.line, round_.names.size()};
    round_.names.push_back(names_.name(report.source).c_str());
    if (weighted_) round_.weights.push_back(report.weight);
    if (whole) {
        for (const double value : report.values) round_.values.push_back(value);
    } else {
        round_.values.resize(round_.names.size() * round_.dim, std::numeric_limits<double>::quiet_NaN());
        part_lines_.resize(round_.values.size() / report_size_);
        add_part(report, last.row);
    }
}

void RoundBuilder::add_part(const Report& report, std::size_t row) {
    const std::size_t at = row * round_.dim + report.offset;
    std::uint64_t& line = part_lines_[at / report_size_];
    if (line != 0) return merge(report, row, line);
    if (weighted_ && round_.weights[row] != report.weight && duplicates_ == Duplicates::error) {
        refuse_row(report.line, "the source ", quote(names_.name(report.source)), " has two weights in the round ",
                   quote(round_.label), ", but one must serve all its quantities; choose a quantity with --where");
    }
    line = report.line;
    std::ranges::copy(report.values, &round_.values[at]);
}

void RoundBuilder::merge(const Report& report, std::size_t row, std::uint64_t earlier_line) {
    const std::size_t dim = round_.dim;
    double* const values = &round_.values[row * dim + report.offset];
    if (duplicates_ == Duplicates::error) {
        constexpr double hour = 3600;
        const double clock = std::fmod(round_.position.key().major + hour, 24 * hour) - hour;
        const bool at_night =
            round_.position.kind == Label::Kind::date && clock < 4 * hour && round_.label.find(':') != Text::npos;
        throw DuplicateReport(
            concat(line_name(report.line), ": the source ", quote(names_.name(report.source)),
                   " reports twice in the round ", quote(round_.label), ", here and on ", line_name(earlier_line), "; ",
                   at_night ? "if the clocks went back then, give --zone and the rows in order; else " : "",
                   "give --duplicates first, last or mean if both are one reading, or check --round, --source and "
                   "--variable"),
            round_.label);
    }
    ++duplicates_met_;
    if (duplicates_ == Duplicates::last) {
        std::ranges::copy(report.values, values);
        if (weighted_) round_.weights[row] = report.weight;
    } else if (duplicates_ == Duplicates::mean) {
        merged_.resize(round_.names.size() * (dim + 1), 1);
        double* const counts = &merged_[row * (dim + 1)];
        for (std::size_t i = 0; i < report.values.size(); ++i) {
            const bool turns = angles_[report.offset + i] && is_angle(values[i]) && is_angle(report.values[i]);
            average_in(values[i], counts[report.offset + i],
                       turns ? turned_near(report.values[i], values[i]) : report.values[i]);
            if (turns) values[i] = turned_near(values[i], 180);
        }
        if (weighted_) average_in(round_.weights[row], counts[dim], report.weight);
    }
}

// The library numbers sources as they first come, and its rounding follows their numbers. So newcomers are brought in
// by name, and then the order of a file's rows and columns changes no bit of the result.
Round& RoundBuilder::finish() {
    if (has_newcomer_) sort_by_name();
    return round_;
}

void RoundBuilder::sort_by_name() {
    const auto before = [](const char* a, const char* b) { return std::strcmp(a, b) < 0; };
    if (std::ranges::is_sorted(round_.names, before)) return;
    std::vector<std::size_t> order(round_.names.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, before, [&](std::size_t row) { return round_.names[row]; });
    const Round old = round_;
    for (std::size_t row = 0; row < order.size(); ++row) {
        round_.names[row] = old.names[order[row]];
        std::copy_n(&old.values[order[row] * old.dim], old.dim, &round_.values[row * old.dim]);
        if (weighted_) round_.weights[row] = old.weights[order[row]];
    }
}

}  // namespace orme::cli
