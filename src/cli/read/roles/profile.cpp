#include "read/roles/profile.hpp"

#include <cmath>
#include <set>

#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/cells/units.hpp"

namespace orme::cli {

Profile profile_of(const Head& head, Column column) {
    std::array<std::size_t, 6> kinds{};
    std::set<Text> distinct;
    std::vector<double> values;
    std::size_t filled = 0;
    for (const auto& row : head.sample) {
        const Text cell = row[column];
        distinct.insert(cell);
        filled += cell.empty() ? 0 : 1;
        if (read_number(cell).form == Number::Form::missing) continue;
        const Label label = read_label(cell);
        ++kinds.at(static_cast<std::size_t>(unit_of(cell).empty() ? label.kind : Label::Kind::number));
        if (label.kind == Label::Kind::number) values.push_back(label.key().major);
    }
    const auto [names, numbers, dates, zoned_dates, days, times] = kinds;
    const std::size_t half = (names + numbers + dates + zoned_dates + days + times) / 2;
    Profile profile;
    profile.dates = dates + zoned_dates + days + times > half;
    profile.times_of_day = times > half;
    profile.numbers = numbers > half;
    profile.integers =
        profile.numbers && !values.empty() && std::ranges::all_of(values, [](double v) { return v == std::trunc(v); });
    profile.names = names > half;
    profile.full = filled * 10 >= head.sample.size() * 9;
    profile.monotone = std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
    profile.distinct = distinct.size();
    profile.span = values.empty() ? 0 : std::ranges::max(values) - std::ranges::min(values);
    profile.repeats = profile.distinct < head.sample.size();
    profile.counts_rows = profile.integers && profile.monotone && values.size() == head.sample.size() &&
                          !profile.repeats && profile.span + 1 == static_cast<double>(profile.distinct);
    profile.units =
        profile.names && std::ranges::all_of(distinct, [](Text cell) { return cell.empty() || read_unit(cell).known; });
    return profile;
}

std::size_t count_distinct(std::span<const SampleRow> rows, const ColumnList& columns) {
    std::set<std::vector<Text>> distinct;
    for (const SampleRow& row : rows) {
        std::vector<Text> cells;
        for (const Column column : columns) cells.emplace_back(row[column]);
        distinct.insert(std::move(cells));
    }
    return distinct.size();
}

}  // namespace orme::cli
