#include "read/roles/columns.hpp"

#include <charconv>
#include <cmath>
#include <set>
#include <tuple>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/roles/vocabulary.hpp"

namespace orme::cli {
namespace {

using Column = std::size_t;
using Indices = std::vector<Column>;

// The round and the source are sought among this many columns at each end of the row.
constexpr std::size_t kEdge = 32;

// What the sample shows of one column.
struct Profile {
    bool dates = false;
    bool times_of_day = false;
    bool numbers = false;
    bool integers = false;
    bool names = false;
    bool full = false;
    bool monotone = false;
    std::size_t distinct = 0;
    double span = 0;
};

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
        if (label.kind == Label::Kind::number) values.push_back(label.keys[kWithPoint].major);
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
    return profile;
}

std::optional<Column> find_column(const Head& head, Text wanted, Text flag) {
    const auto exact = [](Text name) { return composed(name); };
    const std::array<std::string (*)(Text), 3> spellings = {exact, folded, squashed};
    for (const auto spell : spellings) {
        const std::string key = spell(wanted);
        Indices found;
        for (Column column = 0; column < head.names.size() && !key.empty(); ++column) {
            if (spell(head.names[column]) == key) found.push_back(column);
        }
        if (found.size() == 1) return found[0];
        if (found.size() > 1) {
            refuse_line(head.header_line, "columns ", found[0] + 1, " and ", found[1] + 1, " are both named ",
                        quote(wanted), "; give ", flag, " the number of the one that is meant");
        }
    }
    Column number = 0;
    const auto [end, error] = std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
    const bool valid = error == std::errc() && end == wanted.data() + wanted.size() && number - 1 < head.names.size();
    return valid ? std::optional(number - 1) : std::nullopt;
}

// Letters without the digits, or the first word: s1 and s2, or "Rater A" and "Rater B", are of one family.
std::string family(Text name) {
    std::string word = squashed(name.substr(0, name.find_first_of(" _")));
    std::erase_if(word, is_digit);
    return word;
}

class Chooser {
public:
    Chooser(Input& input, const ReadOptions& options, const Head& head)
        : input_(input), options_(options), head_(head), taken_(head.names.size()) {}

    Columns choose() {
        columns_.round = take(options_.round, "--round");
        columns_.source = take_one(options_.source, "--source");
        columns_.weights = take_one(options_.weights, "--weights");
        columns_.rest = take(options_.values, "--values");
        columns_.rest_is_chosen = !columns_.rest.empty();
        take(options_.ignore, "--ignore");
        for (Column column = 0; column < taken_.size(); ++column) {
            if (taken_[column] || (column >= kEdge && column + kEdge < taken_.size())) continue;
            const Profile profile = profile_of(head_, column);
            const bool filled = profile.dates || profile.numbers || profile.names;
            if (filled || source_hint(head_.names[column]) == Hint::certain) open_.emplace_back(column, profile);
        }

        const bool wide = options_.layout == Layout::wide_form || options_.number_rows;
        if (wide && (columns_.source || columns_.weights)) {
            refuse("a wide file has no column of sources or weights, so --source and --weights do not apply");
        }
        if (columns_.round.empty() && !options_.number_rows) choose_round();
        if (!wide && !columns_.source) choose_source();
        if (!wide && !columns_.source) check_wide();
        for (Column column = 0; column < taken_.size() && !columns_.rest_is_chosen; ++column) {
            if (!taken_[column] && !is_index(column)) columns_.rest.push_back(column);
        }
        return columns_;
    }

private:
    using Candidate = std::pair<Column, Profile>;

    Indices take(const std::vector<std::string>& wishes, Text flag) {
        Indices found;
        for (const Text wish : wishes) {
            if (const auto whole = find_column(head_, wish, flag)) {
                found.push_back(*whole);
                continue;
            }
            for (std::size_t at = 0; at <= wish.size();) {
                const std::size_t end = std::min(wish.find(',', at), wish.size());
                found.push_back(require_column(trimmed(wish.substr(at, end - at)), flag));
                at = end + 1;
            }
        }
        for (const Column column : found) {
            if (taken_[column]) refuse(flag, " names the column ", head_.title(column), ", which is already named");
            taken_[column] = true;
        }
        return found;
    }

    std::optional<Column> take_one(const std::string& wish, Text flag) {
        if (wish.empty()) return std::nullopt;
        const Indices found = take({wish}, flag);
        if (found.size() > 1) refuse(flag, " takes one column");
        return found[0];
    }

    Column require_column(Text wanted, Text flag) const {
        if (const auto column = find_column(head_, wanted, flag)) return *column;
        std::vector<std::string> titles;
        for (Column column = 0; column < head_.names.size(); ++column) titles.push_back(head_.title(column));
        refuse_line(line(), "there is no column ", quote(wanted), " for ", flag, "; the columns are ",
                    listed(titles, 12));
    }

    std::uint64_t line() const { return head_.header_line > 0 ? head_.header_line : head_.first_data_line; }
    Text name(const Candidate& candidate) const { return head_.names[candidate.first]; }
    bool repeats(const Profile& profile) const { return profile.distinct < head_.sample.size(); }

    // A row counter to the left of everything that was chosen.
    bool is_index(Column column) const {
        if (!is_index_name(head_.names[column]) || column >= kEdge) return false;
        const Profile profile = profile_of(head_, column);
        const bool leads =
            std::all_of(head_.names.begin(), head_.names.begin() + static_cast<std::ptrdiff_t>(column), is_index_name);
        return leads && (is_unnamed(head_.names[column]) || (profile.integers && !repeats(profile)));
    }

    // The open column of the highest merit, and of those the first. A merit whose first part is false rules one out.
    template <class Merit>
    const Candidate* best(Merit merit) const {
        const Candidate* found = nullptr;
        for (const Candidate& candidate : open_) {
            if (taken_[candidate.first] || !std::get<0>(merit(candidate))) continue;
            if (found == nullptr || merit(candidate) > merit(*found)) found = &candidate;
        }
        return found;
    }

    const Candidate* named_source() const {
        return best([&](const Candidate& c) {
            const Hint hint = source_hint(name(c));
            return std::tuple(hint == Hint::certain || (hint == Hint::likely && (c.second.names || c.second.integers)),
                              hint);
        });
    }

    void choose_round() {
        const bool has_source = columns_.source || named_source() != nullptr;
        const Candidate* round = best([&](const Candidate& c) {
            const Hint hint = round_hint(name(c));
            const bool measured = c.second.numbers && !c.second.integers && !c.second.monotone;
            return std::tuple(hint == Hint::certain || (hint == Hint::likely && !measured) || c.second.dates,
                              hint == Hint::certain, has_source && repeats(c.second),
                              c.second.dates && !c.second.times_of_day);
        });
        round_is_named_ = round != nullptr;
        if (round == nullptr) round = round_by_place(has_source);
        if (round == nullptr) refuse_line(line(), "no column is left to be the round; name it with --round");
        taken_[round->first] = true;
        columns_.round = {round->first};
        round_ = *round;

        if (!round->second.dates || round->second.times_of_day || round_hint(name(*round)) == Hint::certain) return;
        const Candidate* clock = best([&](const Candidate& c) {
            return std::tuple(c.second.times_of_day && (c.first == round->first + 1 || c.first + 1 == round->first));
        });
        if (clock == nullptr || head_.sample[0][round->first].find(':') != Text::npos) return;
        taken_[clock->first] = true;
        columns_.round.push_back(clock->first);
    }

    // The first column, unless that only counts the rows and the next one labels them.
    const Candidate* round_by_place(bool has_source) const {
        const Candidate* source = named_source();
        const Candidate* first = best([&](const Candidate& c) { return std::tuple(&c != source); });
        if (first == nullptr || !is_index_name(name(*first)) || !first->second.integers || repeats(first->second))
            return first;
        const Candidate* next =
            best([&](const Candidate& c) { return std::tuple(&c != source && !is_index_name(name(c))); });
        if (next == nullptr) return first;
        const Profile& profile = next->second;
        const bool counts = profile.integers && profile.monotone && head_.sample.size() > 4 &&
                            profile.span + 1 == static_cast<double>(profile.distinct);
        return profile.names || counts || has_source ? next : first;
    }

    // Whether this column and the round together tell nearly all rows apart.
    bool tells_rows_apart(Column column) const {
        std::set<std::vector<Text>> pairs;
        for (const auto& row : head_.sample) {
            std::vector<Text> cells = {row[column]};
            for (const Column part : columns_.round) cells.emplace_back(row[part]);
            pairs.insert(std::move(cells));
        }
        return pairs.size() * 10 >= head_.sample.size() * 9;
    }

    // Whether the sample's rounds have several rows each. In a file sorted by source, the others lie far below.
    bool rounds_return() const {
        TextMap<std::size_t> labels;
        LabelCursor cursor(columns_);
        Record record;
        for (const auto& row : head_.sample) {
            record.cells.assign(row.begin(), row.end());
            cursor.moves(record);
            labels.emplace(cursor.label(), 0);
        }
        const std::size_t enough = (labels.size() * 3 + 1) / 2;
        if (head_.sample.size() >= enough || input_.is_stream()) return head_.sample.size() >= enough;
        input_.rewind();
        std::size_t count = 0;
        for (DataRows rows(input_, options_, head_); count < enough && rows.next(record);) {
            cursor.moves(record);
            count += labels.contains(cursor.label()) ? 1 : 0;
        }
        return count >= enough;
    }

    void choose_source() {
        const Candidate* named = named_source();
        const Candidate* source = best([&](const Candidate& c) {
            const Hint hint = &c == named || c.second.names ? source_hint(name(c)) : Hint::none;
            const bool counter = is_unnamed(name(c)) && c.second.numbers;
            const bool apart =
                c.second.full && (c.second.names || c.second.integers) && !counter && tells_rows_apart(c.first);
            return std::tuple(apart || hint != Hint::none, hint == Hint::certain, apart, hint, c.second.names,
                              !is_index_name(name(c)));
        });
        const bool must = options_.layout == Layout::long_form || columns_.weights;
        if (source == nullptr && must) refuse_line(line(), "no column looks like the source; name it with --source");
        if (source == nullptr) return;

        const Hint hint = source_hint(name(*source));
        const auto numeric =
            std::ranges::count_if(open_, [&](const Candidate& c) { return c.second.numbers && !taken_[c.first]; });
        const bool lone_value = source->second.names && numeric + static_cast<std::ptrdiff_t>(columns_.rest.size()) < 2;
        const bool varies = hint == Hint::likely && source->second.names && source->second.distinct > 1;
        if (!must && hint != Hint::certain && !varies && !lone_value && !rounds_return()) return;
        if (round_ && !round_is_named_ && hint == Hint::none && round_->second.names && source->second.numbers) {
            refuse_line(line(), "either of ", head_.title(round_->first), " and ", head_.title(source->first),
                        " may be the round, and the other the source; give --round and --source");
        }
        if (round_ && !round_is_named_ && round_->second.numbers && head_.sample.size() > 1 &&
            !repeats(source->second) && !(round_->second.monotone && repeats(round_->second))) {
            refuse_transposed();
        }
        taken_[source->first] = true;
        columns_.source = source->first;
    }

    [[noreturn]] void refuse_transposed() const {
        refuse_line(line(), "this seems to have a row for each source, but a wide file has a row for each round; ",
                    "transpose it, or name the column of rounds with --round");
    }

    // A wide file whose first column holds no rounds would give a plausible and wrong answer.
    void check_wide() const {
        if (!round_ || round_is_named_) return;
        const Column column = round_->first;
        const Profile& profile = round_->second;
        const auto dates = std::ranges::count_if(head_.names, [](Text title) { return read_date(title).is_time(); });
        const bool by_source = std::ranges::any_of(
            open_, [&](const Candidate& c) { return c.first <= column && source_hint(name(c)) != Hint::none; });
        if (dates > 1 || by_source) refuse_transposed();
        if (!profile.numbers || is_unnamed(name(*round_))) return;
        const bool kin = head_.header_line > 0 && column + 1 < head_.names.size() &&
                         family(name(*round_)) == family(head_.names[column + 1]);
        const bool dense = profile.integers && profile.span < 2 * static_cast<double>(profile.distinct);
        if (!kin && !repeats(profile) && (profile.monotone || dense)) return;
        refuse_line(line(), "the column ", head_.title(column), " may not hold rounds; name the one that does with ",
                    "--round (and the sources' with --source, if a round has several rows), or give --number-rows if ",
                    "every column is a source");
    }

    Input& input_;
    const ReadOptions& options_;
    const Head& head_;
    std::vector<bool> taken_;
    std::vector<Candidate> open_;
    std::optional<Candidate> round_;  // if the user did not choose it
    bool round_is_named_ = false;     // by its header, or by being dates
    Columns columns_;
};

}  // namespace

Columns choose_columns(Input& input, const ReadOptions& options, const Head& head) {
    return Chooser(input, options, head).choose();
}

bool LabelCursor::moves_slowly(const Record& record) {
    ++rows_;
    next_ = columns_.empty() ? concat(rows_) : "";
    for (const std::size_t column : columns_) {
        if (!next_.empty()) next_ += ' ';
        next_ += record.at(column);
    }
    label_.swap(next_);
    return rows_ == 1 || label_ != next_;
}

}  // namespace orme::cli
