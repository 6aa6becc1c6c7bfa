#include "state/open_round.hpp"

#include <cmath>

namespace orme::cli {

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
        round.values.resize(earlier.names.size() * round.dim, std::numeric_limits<double>::quiet_NaN());
        for (std::size_t column = 0; column < round.dim; ++column) {
            const double value = later.values[from * later.dim + column];
            if (!std::isnan(value)) round.values[entry->second * round.dim + column] = value;
        }
        if (!round.weights.empty() || !later.weights.empty()) round.weights.resize(earlier.names.size(), 1);
        if (!later.weights.empty()) round.weights[entry->second] = later.weights[from];
    }
    round.line = later.line;
    return earlier;
}

}  // namespace orme::cli
