#include "state/open_round.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace orme::cli {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// As the reader brings in newcomers, so that a round in two parts gives the same bits as a whole one.
void sort_by_name(KeptRound& kept) {
    std::vector<std::size_t> order(kept.names.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, {}, [&](std::size_t row) -> const std::string& { return kept.names[row]; });
    const KeptRound old = kept;
    const std::size_t dim = old.round.dim;
    for (std::size_t row = 0; row < order.size(); ++row) {
        kept.names[row] = old.names[order[row]];
        std::copy_n(&old.round.values[order[row] * dim], dim, &kept.round.values[row * dim]);
        if (!old.round.weights.empty()) kept.round.weights[row] = old.round.weights[order[row]];
    }
}

}  // namespace

KeptRound kept(const Round& round) {
    KeptRound out{round, {round.names.begin(), round.names.end()}};
    out.round.names.clear();
    return out;
}

Round view_of(const KeptRound& kept) {
    Round round = kept.round;
    for (const std::string& name : kept.names) round.names.push_back(name.c_str());
    return round;
}

KeptRound merged(KeptRound earlier, const Round& later) {
    Round& round = earlier.round;
    TextMap<std::size_t> rows;
    for (const std::string& name : earlier.names) rows.emplace(name, rows.size());
    for (std::size_t from = 0; from < later.names.size(); ++from) {
        const auto [entry, is_new] = rows.emplace(later.names[from], earlier.names.size());
        if (is_new) earlier.names.emplace_back(later.names[from]);
        round.values.resize(earlier.names.size() * round.dim, kNoValue);
        for (std::size_t column = 0; column < round.dim; ++column) {
            const double value = later.values[from * later.dim + column];
            if (!std::isnan(value)) round.values[entry->second * round.dim + column] = value;
        }
        if (!round.weights.empty() || !later.weights.empty()) round.weights.resize(earlier.names.size(), 1);
        if (!later.weights.empty()) round.weights[entry->second] = later.weights[from];
    }
    round.line = later.line;
    round.may_grow = later.may_grow;
    sort_by_name(earlier);
    return earlier;
}

Difference difference(const KeptRound& earlier, const Round& later) {
    TextMap<std::size_t> rows;
    for (const std::string& name : earlier.names) rows.emplace(name, rows.size());
    Difference found;
    for (std::size_t at = 0; at < later.values.size(); ++at) {
        if (std::isnan(later.values[at])) continue;
        const auto row = rows.find(Text(later.names[at / later.dim]));
        const double before =
            row == rows.end() ? kNoValue : earlier.round.values[row->second * later.dim + at % later.dim];
        found.adds = found.adds || std::isnan(before);
        found.conflicts = found.conflicts || (!std::isnan(before) && before != later.values[at]);
    }
    return found;
}

void widen(KeptRound& kept, std::size_t dim) {
    Round& round = kept.round;
    std::vector<double> values(kept.names.size() * dim, kNoValue);
    for (std::size_t at = 0; at < round.values.size(); ++at)
        values[at / round.dim * dim + at % round.dim] = round.values[at];
    round.values = std::move(values);
    round.dim = dim;
}

}  // namespace orme::cli
