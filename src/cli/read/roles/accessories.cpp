#include "read/roles/accessories.hpp"

#include "read/records/filtered_table.hpp"
#include "read/roles/profile.hpp"

namespace orme::cli {
namespace {

// Fewer rows may count upward, or stay the same, by chance.
constexpr std::size_t kRowsToShowCounter = 6;
constexpr std::size_t kShortestSerialNumber = 5;

// Each source has one long number of its own, round after round.
bool holds_serial_numbers(const Head& head, Column column, Column source) {
    const std::size_t sources = count_distinct(head.sample, {source});
    const auto is_long = [&](const SampleRow& row) { return row[column].size() >= kShortestSerialNumber; };
    return sources > 1 && head.sample.size() >= 2 * sources && std::ranges::all_of(head.sample, is_long) &&
           count_distinct(head.sample, {column}) == sources && count_distinct(head.sample, {column, source}) == sources;
}

// It goes up by one in each row, and the other columns do not go along.
bool is_counter(const Head& head, const Columns& columns, Column column, const Profile& profile) {
    const Text name = head.names[column];
    if (!profile.counts_rows || head.sample.size() < 2) return false;
    if (is_among(squashed(name), "no nr num number idx index count scan line frame packet")) return true;
    bool others_are_whole = false;
    for (const Column other : columns.rest) {
        if (other == column || !is_at_edge(head, other) || accessory_in(head.names[other]) != Accessory::none) continue;
        const Profile theirs = profile_of(head, other);
        if (theirs.numbers && theirs.span > profile.span / 2 && theirs.span < profile.span * 2 && theirs.monotone)
            return false;
        others_are_whole = others_are_whole || theirs.integers;
    }
    return head.sample.size() >= kRowsToShowCounter ||
           (head.sample.size() > 2 && !others_are_whole && head.sample[0][column].size() > 2);
}

// A status word such as 961a, which passes for a number whenever it has no letter.
bool holds_hexadecimal_codes(const Head& head, Column column) {
    constexpr std::size_t shortest = 4;
    const std::size_t size = head.sample[0][column].size();
    const auto is_code = [&](const SampleRow& row) {
        return row[column].size() == size && row[column].find_first_not_of("0123456789abcdefABCDEF") == Text::npos;
    };
    const auto has_letter = [&](const SampleRow& row) { return row[column].find_first_of("abcdfABCDF") != Text::npos; };
    return size >= shortest && std::ranges::all_of(head.sample, is_code) &&
           std::ranges::count_if(head.sample, has_letter) > 1;
}

Accessory by_contents(const Head& head, const Columns& columns, Column column) {
    if (holds_hexadecimal_codes(head, column)) return Accessory::id;
    const Profile profile = profile_of(head, column);
    if (!profile.integers) return Accessory::none;
    const Text name = head.names[column];
    const auto is_kin = [&](Column other) { return other != column && family(head.names[other]) == family(name); };
    if (std::ranges::any_of(columns.rest, is_kin) && head.header_line > 0) return Accessory::none;
    if (is_counter(head, columns, column, profile)) return Accessory::id;
    if (!columns.is_long() || !columns.source) return Accessory::none;
    // A second name for the source, such as the number of its site.
    const bool follows_source =
        count_distinct(head.sample, {column, *columns.source}) == count_distinct(head.sample, {*columns.source});
    if (follows_source && (source_hint(name) != Hint::none || is_survey_detail(name))) return Accessory::id;
    return holds_serial_numbers(head, column, *columns.source) ? Accessory::id : Accessory::none;
}

}  // namespace

std::vector<Accessory> find_accessories(const Head& head, const ReadOptions& options, const Columns& columns) {
    std::vector<Accessory> kinds(columns.rest.size());
    if (columns.rest_is_chosen) return kinds;
    // Mechanical Turk marks the answers, among dozens of other numbers.
    const auto is_answer = [&](Column c) { return head.names[c].starts_with("Answer."); };
    const bool marks_answers = std::ranges::any_of(columns.rest, is_answer);
    const ColumnList fixed = columns_fixed_by_where(head, options);
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        const Column column = columns.rest[i];
        if (marks_answers && !is_answer(column)) kinds[i] = Accessory::id;
        if (marks_answers || !is_at_edge(head, column)) continue;
        Accessory& kind = kinds[i];
        kind = accessory_in(head.names[column]);
        // In a long file a column is a quantity, which may well be a mean.
        if (kind == Accessory::summary && columns.is_long()) kind = Accessory::none;
        // Whatever its name, 21.4 is no id.
        const Profile profile = kind == Accessory::id ? profile_of(head, column) : Profile{};
        const bool versions =
            squashed(head.names[column]).ends_with("version") || is_among(head.names[column], "firmware");
        if (profile.numbers && !profile.integers && !versions) kind = Accessory::none;
        if (kind == Accessory::none && columns.rest.size() > 1) kind = by_contents(head, columns, column);
        if (columns.is_long() && is_among(head.names[column], "location site station")) kind = Accessory::id;
        if (columns.is_by_source() && is_survey_detail(head.names[column])) kind = Accessory::id;
        if (std::ranges::find(fixed, column) != fixed.end()) kind = Accessory::id;
    }
    // A position takes two columns. A source may be called Lon, and a height alone is a reading.
    const bool located = std::ranges::count(kinds, Accessory::position) > 1;
    const bool summed = std::ranges::count(kinds, Accessory::summary) > 0;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        if (!located && (kinds[i] == Accessory::position || kinds[i] == Accessory::height)) kinds[i] = Accessory::none;
        if (summed && summary_hint(head.names[columns.rest[i]]) != Hint::none) kinds[i] = Accessory::summary;
    }
    return kinds;
}

}  // namespace orme::cli
