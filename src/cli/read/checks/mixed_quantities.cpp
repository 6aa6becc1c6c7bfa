#include "read/checks/mixed_quantities.hpp"

#include <map>

#include "read/cells/vocabulary.hpp"
#include "read/records/joined_table.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostSourcesCompared = 200;

struct Source {
    std::string name;
    Column column = 0;  // in a wide file
    double low = 0;     // the quartiles of its values
    double high = 0;
    std::string kind = {};
};
using Group = std::vector<const Source*>;

bool lie_apart(const Source& a, const Source& b) {
    const double gap = std::max(a.low - b.high, b.low - a.high);
    const double size = std::max({std::abs(a.low), std::abs(a.high), std::abs(b.low), std::abs(b.high)});
    return gap > 2 * (a.high - a.low + b.high - b.low) && gap > 0.55 * size;
}

std::vector<Source> sources_of(const Stages& stages, std::span<const Round> sample) {
    std::map<Text, std::vector<double>> values;
    for (const Round& round : sample) {
        for (std::size_t row = 0; row < round.names.size(); ++row) {
            if (std::isfinite(round.values[row])) values[round.names[row]].push_back(round.values[row]);
        }
    }
    std::vector<Source> sources;
    const auto add = [&](const std::string& name, Column column) {
        const auto found = values.find(composed(name));
        if (found == values.end()) return;
        std::vector<double>& own = found->second;
        std::ranges::sort(own);
        sources.push_back({name, column, own[own.size() / 4], own[own.size() - 1 - own.size() / 4]});
    };
    if (stages.columns.is_wide()) {
        for (const Column column : stages.plan.values) add(stages.table.head().names[column], column);
    } else {
        for (const auto& entry : values) add(std::string(entry.first), 0);
    }
    return sources;
}

// The largest group of one kind, if the kinds show that there are several quantities.
Group group_by_kind(const std::vector<Source>& sources, bool needs_half_named) {
    std::map<Text, Group> groups;
    for (const Source& source : sources) groups[source.kind].push_back(&source);
    const std::size_t unnamed = groups.contains("") ? groups[""].size() : 0;
    if (groups.size() < 2 || (needs_half_named && unnamed * 2 > sources.size())) return {};
    const Group& largest =
        std::ranges::max_element(groups, {}, [](const auto& entry) { return entry.second.size(); })->second;
    const bool one_kind = groups.size() == 2 && unnamed > 0;
    if (one_kind && (needs_half_named || !lie_apart(*groups.begin()->second[0], *groups.rbegin()->second[0])))
        return {};
    return largest;
}

Group group_by_level(const std::vector<Source>& sources) {
    Group largest;
    for (const Source& centre : sources) {
        Group group;
        for (const Source& other : sources) {
            if (!lie_apart(centre, other)) group.push_back(&other);
        }
        if (group.size() > largest.size()) largest = group;
    }
    return sources.size() > 2 && largest.size() * 2 <= sources.size() ? largest : Group{};
}

}  // namespace

std::string mixed_quantities(const Stages& stages, std::span<const Round> sample) {
    const Columns& columns = stages.columns;
    const Head& head = stages.table.head();
    if (stages.parser.names().size() > 1 || columns.is_by_source() || stages.parser.angles()[0] ||
        stages.parser.sources().size() > kMostSourcesCompared) {
        return "";
    }
    std::vector<Source> sources = sources_of(stages, sample);
    Group group;
    if (columns.is_wide()) {
        for (Source& source : sources) source.kind = read_unit(header_unit(head, source.column)).base;
        group = group_by_kind(sources, false);
    }
    if (group.empty() && !(columns.is_wide() && columns.rest_is_chosen)) {
        for (Source& source : sources) source.kind = quantity_in(source.name);
        group = group_by_kind(sources, !columns.is_wide());
        if (group.empty() && columns.is_wide() && sample.size() > 1) group = group_by_level(sources);
    }
    if (group.empty()) return "";
    const auto other =
        std::ranges::find_if(sources, [&](const Source& s) { return std::ranges::count(group, &s) == 0; });
    const std::string fact =
        concat(" do not seem to measure one thing, as ", quote(group[0]->name), " and ", quote(other->name), " show");
    if (columns.is_wide()) {
        ColumnList chosen;
        for (const Source* source : group) chosen.push_back(source->column);
        return concat("the columns", fact, ", but each was taken as a source; choose those that do, such as --values ",
                      flag_value(head, chosen));
    }
    if (!columns.source || head.names[*columns.source] == kFileColumn)
        return concat("the files", fact, "; give only those that do");
    std::string flags;
    for (const Source* source : group)
        flags += " --where " + shell_word(concat(head.names[*columns.source], "=", source->name));
    return concat("the sources", fact, "; choose those that do, such as", flags);
}

}  // namespace orme::cli
