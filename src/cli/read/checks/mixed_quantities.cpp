#include "read/checks/mixed_quantities.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/select.hpp"
#include "read/cells/vocabulary.hpp"
#include "read/checks/missing_codes.hpp"
#include "read/records/joined_table.hpp"
#include "read/roles/profile.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostSourcesCompared = 200;
// Sources of one quantity seldom differ by this share of the larger.
constexpr double kUnlikeShare = 0.55;

struct Source {
    std::string name;
    Column column = 0;  // in a wide file
    double low = 0;     // the quartiles of its values
    double high = 0;
    std::size_t count = 0;
    bool is_constant = false;
    std::string kind = {};

    double level() const { return (low + high) / 2; }
};
using Group = std::vector<const Source*>;

bool lie_apart(const Source& a, const Source& b) {
    const double gap = std::max(a.low - b.high, b.low - a.high);
    const double size = std::max({std::abs(a.low), std::abs(a.high), std::abs(b.low), std::abs(b.high)});
    return gap > 2 * (a.high - a.low + b.high - b.low) && gap > kUnlikeShare * size;
}

std::vector<Source> sources_of(const Stages& stages, std::span<const Round> sample, std::size_t coordinate) {
    const auto codes = small_codes(sample, coordinate);
    std::map<Text, std::vector<double>> values;
    for (const Round& round : sample) {
        for (std::size_t row = 0; row < round.names.size(); ++row) {
            const double value = round.values[row * round.dim + coordinate];
            if (std::isfinite(value) && !codes.contains(value)) values[round.names[row]].push_back(value);
        }
    }
    std::vector<Source> sources;
    const auto add = [&](const std::string& name, Column column) {
        const auto found = values.find(composed(name));
        if (found == values.end()) return;
        std::vector<double>& own = found->second;
        std::ranges::sort(own);
        sources.push_back({name, column, own[own.size() / 4], own[own.size() - 1 - own.size() / 4], own.size(),
                           own.size() > 2 && own.front() == own.back()});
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

template <class Test>
Group largest_group(const std::vector<Source>& sources, Test belong_together) {
    Group largest;
    for (const Source& centre : sources) {
        Group group;
        for (const Source& other : sources) {
            if (belong_together(centre, other)) group.push_back(&other);
        }
        if (group.size() > largest.size()) largest = group;
    }
    return largest;
}

bool lacks_majority(const std::vector<Source>& sources) {
    const Group largest = largest_group(sources, [](const Source& a, const Source& b) { return !lie_apart(a, b); });
    return sources.size() > 2 && largest.size() * 2 <= sources.size();
}

// Whether two columns, or the only other one, are of quite another size than the first.
bool has_unlike_levels(const std::vector<Source>& sources) {
    const auto is_unlike = [&](const Source& other) {
        const Source& first = sources[0];
        const double gap = std::abs(other.level() - first.level());
        return gap > kUnlikeShare * std::max(std::abs(other.level()), std::abs(first.level())) &&
               gap > std::min(other.high - other.low, first.high - first.low);
    };
    return std::ranges::count_if(sources, is_unlike) >= (sources.size() == 2 ? 1 : 2);
}

// Settings and flags agree well with each other, but measure nothing.
Group closest_group(const std::vector<Source>& sources) {
    constexpr double closeness = 0.15;
    return largest_group(sources, [](const Source& a, const Source& b) {
        const double allowed = closeness * std::abs(a.level()) + std::min(a.high - a.low, b.high - b.low);
        return !a.is_constant && !b.is_constant && std::abs(a.level() - b.level()) <= allowed;
    });
}

// The most columns whose names differ only in a number, as C1 to C6 do, if some other column lies apart from them all.
Group numbered_group(const std::vector<Source>& sources) {
    constexpr std::size_t fewest = 3;
    std::map<std::string, Group> families;
    for (const Source& source : sources) {
        std::string stem = folded(source.name);
        if (std::erase_if(stem, is_digit) > 0) families[stem].push_back(&source);
    }
    Group largest;
    for (const auto& [stem, family] : families) {
        const bool measures = !std::ranges::all_of(family, &Source::is_constant);
        if (measures && family.size() >= fewest && family.size() > largest.size()) largest = family;
    }
    const auto is_alien = [&](const Source& other) {
        return std::ranges::all_of(largest, [&](const Source* member) { return lie_apart(*member, other); });
    };
    return std::ranges::any_of(sources, is_alien) ? largest : Group{};
}

// In what was taken for a wide file, names that take turns may be the sources, and the columns their quantities.
std::optional<Column> column_of_sources(const Stages& stages) {
    const Head& head = stages.table.head();
    for (const Column column : stages.columns.spare) {
        if (!is_at_edge(head, column) || is_remark_name(head.names[column])) continue;
        const Profile profile = profile_of(head, column);
        std::size_t changes = 0;
        for (std::size_t row = 1; row < head.sample.size(); ++row)
            changes += head.sample[row][column] != head.sample[row - 1][column] ? 1 : 0;
        if (profile.names && profile.full && profile.distinct * 2 <= head.sample.size() &&
            changes * 2 >= head.sample.size())
            return column;
    }
    return std::nullopt;
}

// The groups that might be one quantity each, the likeliest first. There are none if all seem to be one.
std::vector<Group> rival_groups(const Stages& stages, std::vector<Source>& sources, bool trusts_choice,
                                bool shows_levels) {
    const Head& head = stages.table.head();
    const bool wide = stages.columns.is_wide();
    std::vector<Group> groups;
    if (wide && !trusts_choice && head.header_line > 0) groups.push_back(numbered_group(sources));
    if (wide) {
        for (Source& source : sources) source.kind = read_unit(header_unit(head, source.column)).base;
        groups.push_back(group_by_kind(sources, false));
    }
    if (!trusts_choice) {
        for (Source& source : sources) source.kind = quantity_in(source.name);
        groups.push_back(group_by_kind(sources, !wide));
    }
    // A few unlike columns are faulty sources, unless some other column could name the sources.
    if (wide && !trusts_choice && shows_levels &&
        (lacks_majority(sources) || (has_unlike_levels(sources) && column_of_sources(stages)))) {
        const Group closest = closest_group(sources);
        groups.push_back(closest.empty() ? Group{sources.data()} : closest);
    }
    std::erase(groups, Group{});
    return groups;
}

// Most sources never leave one number, or each keeps to a level of its own.
bool is_unshared(const std::vector<Source>& sources) {
    if (sources.size() < 2) return false;
    std::vector<double> levels;
    std::vector<double> ranges;
    for (const Source& source : sources) {
        if (source.count < 2) return false;
        levels.push_back(source.level());
        ranges.push_back(source.high - source.low);
    }
    const double level = upper_median_of(levels);
    const double range = upper_median_of(ranges);
    for (double& own : levels) own = std::abs(own - level);
    const double spread = upper_median_of(levels);
    return (range == 0 && spread == 0 && level != 0) || (spread > 10 * range && spread > std::abs(level) / 4);
}

}  // namespace

std::optional<Doubt> mixed_quantities(const Stages& stages, std::span<const Round> sample, bool values_are_advised) {
    const Columns& columns = stages.columns;
    const Head& head = stages.table.head();
    if (stages.parser.names().size() > 1 || columns.is_by_source() || stages.parser.angles()[0] ||
        stages.parser.sources().size() > kMostSourcesCompared) {
        return std::nullopt;
    }
    std::vector<Source> sources = sources_of(stages, sample, 0);
    const bool trusts_choice = columns.is_wide() && columns.rest_is_chosen && !values_are_advised;
    const std::vector<Group> groups = rival_groups(stages, sources, trusts_choice, sample.size() > 1);
    if (groups.empty()) return std::nullopt;
    const Source& member = *groups[0][0];
    const auto is_outside = [&](const Source& source) { return std::ranges::count(groups[0], &source) == 0; };
    auto other = std::ranges::find_if(sources, [&](const Source& s) { return is_outside(s) && lie_apart(s, member); });
    if (other == sources.end()) other = std::ranges::find_if(sources, is_outside);
    if (other == sources.end()) return std::nullopt;
    const std::string fact =
        concat(" do not seem to measure one thing, as ", quote(member.name), " and ", quote(other->name), " show");
    if (columns.is_wide()) {
        Doubt doubt{concat("the columns", fact, ", but each was taken as a source"),
                    {},
                    "choose those that do with --values, or name the column of sources with --source"};
        if (const std::optional<Column> names = column_of_sources(stages)) {
            doubt.remedies.push_back({{{"--source", column_words(head, *names)}}, "if that column names the sources"});
        }
        for (const Group& group : groups) {
            ColumnList chosen;
            for (const Source* source : group) chosen.push_back(source->column);
            if (chosen.size() > 1)
                doubt.remedies.push_back({{{"--values", column_words(head, chosen)}}, "for some that do"});
        }
        return doubt;
    }
    if (!columns.source || head.names[*columns.source] == kFileColumn)
        return Doubt{concat("the files", fact), {}, "give only those that do"};
    Remedy choice{{}, "for some that do"};
    for (const Source* source : groups[0])
        choice.flags.push_back({"--where", concat(column_words(head, *columns.source), "=", source->name)});
    return Doubt{concat("the sources", fact), {choice}, "choose those that do with --where"};
}

std::optional<Doubt> unshared_values(const Stages& stages, std::span<const Round> sample) {
    const ColumnList& values = stages.plan.values;
    const std::size_t size = stages.parser.names().size();
    if (!stages.columns.is_long() || stages.columns.rest_is_chosen || size > kMostSourcesCompared) return std::nullopt;
    ColumnList shared;
    ColumnList unshared;
    for (std::size_t i = 0; i < values.size(); ++i) {
        bool is_shared = false;
        for (std::size_t coordinate = i; coordinate < size && !is_shared; coordinate += values.size()) {
            is_shared = !is_unshared(sources_of(stages, sample, coordinate));
        }
        (is_shared ? shared : unshared).push_back(values[i]);
    }
    if (shared.empty() || unshared.empty()) return std::nullopt;
    const Head& head = stages.table.head();
    return Doubt{concat("the sources measure nothing together in ", titles(head, unshared)),
                 {{{{"--values", column_words(head, shared)}}, ""}},
                 ""};
}

}  // namespace orme::cli
