#include "state/column_order.hpp"

#include <deque>
#include <numeric>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

std::string quoted_list(const std::vector<std::string>& names) {
    std::vector<std::string> out;
    out.reserve(names.size());
    for (const std::string& name : names) out.push_back(quote(name));
    return listed(out);
}

// Each old column's place among the new ones, of which there are `count`. Any other place drops it.
TimeState rearranged(TimeState state, const std::vector<std::size_t>& places, std::size_t count) {
    const auto rearrange = [&](binning::Rows& rows) {
        binning::Rows moved(count);
        for (std::size_t row = 0; row < rows.size(); ++row) {
            moved.row(moved.index_of(rows.rows()[row].source)) = rows.rows()[row];
            for (std::size_t column = 0; column < state.columns; ++column) {
                if (places[column] < count) moved.tallies(row)[places[column]] = rows.tallies(row)[column];
            }
            moved.tallies(row).back() = rows.tallies(row).back();
        }
        rows = std::move(moved);
    };
    for (binning::OpenRound& round : state.bins.open) rearrange(round.rows);
    rearrange(state.bins.held);
    state.columns = count;
    return state;
}

}  // namespace

std::string adopt_columns(const std::vector<std::string>& given, std::vector<std::string>& saved) {
    TextMap<std::size_t> unmatched;
    for (const std::string& name : saved) ++unmatched[folded(name)];
    std::vector<std::string> unknown;
    bool keeps_places = given.size() == saved.size();
    for (std::size_t column = 0; column < given.size(); ++column) {
        std::size_t& left = unmatched[folded(given[column])];
        if (left == 0) {
            unknown.push_back(given[column]);
            continue;
        }
        --left;
        keeps_places = keeps_places && folded(given[column]) == folded(saved[column]);
    }
    if (unknown.empty()) return "";
    const std::string fact =
        concat("the state does not know ", quoted_list(unknown), ", but only ", quoted_list(saved));
    if (keeps_places) {
        saved = given;
        return concat(fact,
                      ", so the columns were matched by position; give --match position if they were renamed, "
                      "or --match name to refuse such a file");
    }
    saved.insert(saved.end(), unknown.begin(), unknown.end());
    return concat(fact, ", so it has more columns from now on; give --match name to refuse such a file");
}

ColumnOrder::ColumnOrder(const std::vector<std::string>& given, const std::vector<std::string>& saved)
    : names_(saved.empty() ? given : saved), places_(given.size()), is_same_(names_ == given) {
    std::iota(places_.begin(), places_.end(), std::size_t{0});
    if (is_same_) return;
    TextMap<std::deque<std::size_t>> free_places;
    for (std::size_t place = 0; place < saved.size(); ++place) free_places[folded(saved[place])].push_back(place);
    for (std::size_t column = 0; column < given.size(); ++column) {
        std::deque<std::size_t>& places = free_places[folded(given[column])];
        if (places.empty()) {
            refuse("it has ", counted(given.size(), "column"), " of values, and the state does not know ",
                   quote(given[column]), ", but only ", quoted_list(saved), "; choose the same with --values, ",
                   given.size() == saved.size() ? "give --match position if they were renamed, " : "",
                   "or start a new state file");
        }
        places_[column] = places.front();
        places.pop_front();
    }
}

const Round& ColumnOrder::arranged(const Round& round) {
    if (is_same_) return round;
    round_ = round;
    round_.dim = names_.size();
    round_.values.assign(round.names.size() * round_.dim, std::numeric_limits<double>::quiet_NaN());
    for (std::size_t at = 0; at < round.values.size(); ++at) {
        round_.values[at / round.dim * round_.dim + places_[at % round.dim]] = round.values[at];
    }
    return round_;
}

std::vector<bool> ColumnOrder::arranged(const std::vector<bool>& flags) const {
    std::vector<bool> out(names_.size());
    for (std::size_t column = 0; column < flags.size(); ++column) out[places_[column]] = flags[column];
    return out;
}

TimeState ColumnOrder::to_saved(TimeState state) const { return rearranged(std::move(state), places_, names_.size()); }

TimeState ColumnOrder::to_given(TimeState state) const {
    std::vector<std::size_t> columns(names_.size(), SIZE_MAX);
    for (std::size_t column = 0; column < places_.size(); ++column) columns[places_[column]] = column;
    return rearranged(std::move(state), columns, places_.size());
}

std::string ColumnOrder::warning() const {
    if (places_.size() == names_.size()) return "";
    const std::vector<bool> present = arranged(std::vector<bool>(places_.size(), true));
    std::vector<std::string> absent;
    for (std::size_t place = 0; place < names_.size(); ++place) {
        if (!present[place]) absent.push_back(names_[place]);
    }
    return concat("the state has ", quoted_list(absent), ", which this input lacks, so those estimates are NaN");
}

}  // namespace orme::cli
