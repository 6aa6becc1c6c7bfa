#include "read/rounds/builder.hpp"

#include <orme.h>

#include <cmath>
#include <cstring>
#include <numeric>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostNamesCompared = 100'000;

// Takes `value` into the mean of `count` others.
void average_in(double& mean, double& count, double value) {
    if (std::isnan(value)) return;
    if (std::isnan(mean)) count = 0;
    count += 1;
    mean = count == 1 ? value : mean * ((count - 1) / count) + value / count;
}

}  // namespace

SourceId SourceNames::look_up(Text name, std::uint64_t line) {
    auto found = ids_.find(name);
    if (found == ids_.end()) {
        std::string spelling = composed(name);
        if (name.empty())
            refuse_line(line, "the row has no source; fill it in or remove the row, or give another --source");
        if (name.find('\0') != Text::npos) refuse_line(line, "the source ", quote(name), " has a NUL in its name");
        if (spelling.size() > ORME_MAX_NAME_BYTES) {
            refuse_line(line, "a source's name is longer than the limit of ", counted(ORME_MAX_NAME_BYTES, "byte"));
        }
        if (size() == ORME_MAX_SOURCES && !ids_.contains(spelling)) {
            refuse_line(line, "this source passes the limit of ", counted(ORME_MAX_SOURCES, "source"));
        }
        const auto [entry, is_new] = ids_.emplace(std::move(spelling), static_cast<SourceId>(size()));
        if (is_new) {
            names_.push_back(&entry->first);
            successors_.push_back(entry->second);
        }
        found = entry;
    }
    successors_[last_] = found->second;
    return last_ = found->second;
}

std::vector<std::string> SourceNames::lookalikes() const {
    TextMap<const std::string*> seen;
    for (const std::string* name : std::span(names_).first(std::min(size(), kMostNamesCompared))) {
        // Punctuation between digits tells 1.11 from 11.1.
        std::string key = std::ranges::any_of(*name, is_digit) ? folded(*name) : squashed(*name);
        if (key.ends_with('.')) key.pop_back();
        const auto [entry, is_new] = seen.emplace(std::move(key), name);
        if (!is_new) return {*entry->second, *name};
    }
    return {};
}

RoundBuilder::RoundBuilder(const SourceNames& names, std::size_t dim, bool weighted, Duplicates duplicates)
    : names_(names), weighted_(weighted), duplicates_(duplicates) {
    round_.dim = dim;
}

void RoundBuilder::begin(Text label, std::uint64_t line) {
    ++serial_;
    round_.label = label;
    round_.line = line;
    round_.names.clear();
    round_.values.clear();
    round_.weights.clear();
    merged_.clear();
    has_newcomer_ = false;
}

void RoundBuilder::add(const Report& report) {
    if (report.source >= seats_.size()) seats_.resize(names_.size());
    Seat& seat = seats_[report.source];
    if (seat.round == serial_) return merge(report);
    has_newcomer_ = has_newcomer_ || seat.round == 0;
    seat = {serial_, report.line, round_.names.size()};
    round_.names.push_back(names_.name(report.source).c_str());
    for (const double value : report.values) round_.values.push_back(value);
    if (weighted_) round_.weights.push_back(report.weight);
}

void RoundBuilder::merge(const Report& report) {
    const Seat& seat = seats_[report.source];
    const std::size_t dim = round_.dim;
    double* const values = &round_.values[seat.row * dim];
    ++duplicates_met_;
    if (duplicates_ == Duplicates::error) {
        refuse_line(report.line, "the source ", quote(names_.name(report.source)), " reports twice in the round ",
                    quote(round_.label), ", here and on line ", seat.line,
                    "; give --duplicates first, last or mean, or check --round and --source");
    } else if (duplicates_ == Duplicates::last) {
        std::ranges::copy(report.values, values);
        if (weighted_) round_.weights[seat.row] = report.weight;
    } else if (duplicates_ == Duplicates::mean) {
        merged_.resize(round_.names.size() * (dim + 1), 1);
        double* const counts = &merged_[seat.row * (dim + 1)];
        for (std::size_t i = 0; i < dim; ++i) average_in(values[i], counts[i], report.values[i]);
        if (weighted_) average_in(round_.weights[seat.row], counts[dim], report.weight);
    }
}

// The library numbers sources as they first come, and its rounding follows their numbers. So newcomers are brought in
// by name, and then the order of a file's rows and columns changes no bit of the result.
const Round& RoundBuilder::finish() {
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
