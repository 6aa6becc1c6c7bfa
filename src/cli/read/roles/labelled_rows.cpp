#include "read/roles/labelled_rows.hpp"

#include <cmath>

#include "common/calendar.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/cells/vocabulary.hpp"

namespace orme::cli {
namespace {

ColumnList label_columns(const Columns& columns) {
    return columns.is_by_source() && columns.source ? ColumnList{*columns.source} : columns.round;
}

// Empty unless both are numbers, and the time can be held.
std::string date_of_julian_day(Text day, Text seconds) {
    constexpr double day_of_1970 = 40'587;
    constexpr double seconds_in_day = 86'400;
    const Number days = read_number(day);
    const Number rest = read_number(seconds);
    const double since_1970 = (days.with_point - day_of_1970) * seconds_in_day + rest.with_point;
    if (!days.is_number() || !rest.is_number() ||
        !(std::abs(since_1970) * kSecond < static_cast<double>(kFarthestTime)))
        return "";
    const Nanos time = std::llround(since_1970 * 1000) * (kSecond / 1000);
    return concat(date_text(time), " ", clock_text(time));
}

}  // namespace

bool next_sound_row(Rows& rows, Record& record, const ReadOptions& options) {
    for (;;) {
        try {
            return rows.next(record);
        } catch (const BadRow&) {
            if (!options.skip_bad_rows) throw;
        }
    }
}

bool LabelCursor::moves_slowly(const Record& record) {
    ++rows_;
    next_ = columns_.empty() ? concat(rows_) : "";
    const bool is_julian = joints_ == kJulianDay;
    if (is_julian)
        next_ = date_of_julian_day(record.at(columns_[0]), columns_.size() > 1 ? record.at(columns_[1]) : "0");
    const bool is_calendar = !joints_.empty() && !is_julian;
    for (std::size_t i = next_.empty() ? 0 : columns_.size(); i < columns_.size(); ++i) {
        const Text cell = record.at(columns_[i]);
        if (cell.empty()) continue;
        if (!next_.empty()) next_ += is_calendar ? joints_[i - 1] : ' ';
        if (is_calendar && cell.size() == 1) next_ += '0';
        next_ += cell;
    }
    constexpr std::size_t ends_with_hour = 4;
    if (is_calendar && columns_.size() == ends_with_hour && !next_.empty() && is_digit(next_[0])) next_ += ":00";
    label_.swap(next_);
    return rows_ == 1 || label_ != next_;
}

LabelledRows::LabelledRows(Table& table, Pass pass, const ReadOptions& options, const Columns& columns,
                           Omissions& omissions)
    : rows_(table.rows(pass)),
      options_(options),
      omissions_(omissions),
      cursor_(label_columns(columns), columns.round_joints),
      rows_are_numbered_(label_columns(columns).empty()) {}

bool LabelledRows::is_beside_table(const Record& record) {
    const auto first = std::ranges::find_if(record.cells, [](Text cell) { return !cell.empty(); });
    const bool unlabelled = label().empty() || rows_are_numbered_;
    const Text lead = !unlabelled ? label() : first == record.cells.end() ? "" : *first;
    if (lead.empty() || options_.order == Order::appearance) return false;
    if (!is_digit(lead[0]) && !last_label_.empty()) {
        const auto where = [&] { return concat(quote(lead), " on ", line_name(record.line)); };
        const auto is_number = [](Text cell) { return read_number(cell).is_number(); };
        const auto cannot_be_round = [&] {
            return label().empty() || (!rows_are_numbered_ && read_label(last_label_).kind != Label::Kind::text &&
                                       read_label(lead).kind == Label::Kind::text);
        };
        const Hint hint = summary_hint(lead);
        if (hint == Hint::certain || (hint == Hint::likely && (open_total_line_ > 0 || cannot_be_round()))) {
            if (open_total_line_ == 0 && !cannot_be_round())
                std::tie(open_total_, open_total_line_) = std::pair(lead, record.line);
            omissions_.summaries.add(where);
            return true;
        }
        const auto filled = std::ranges::count_if(record.cells, [](Text cell) { return !cell.empty(); });
        if (filled <= 2 && std::ranges::none_of(record.cells, is_number) &&
            (open_total_line_ > 0 || cannot_be_round())) {
            omissions_.remarks.add(where);
            return true;
        }
    }
    if (open_total_line_ > 0 && is_same_file(open_total_line_, record.line)) {
        refuse_line(open_total_line_, quote(open_total_),
                    " looks like a summary of the rows above, but more rows follow; ",
                    "remove the line, or give --order appearance to keep it");
    }
    open_total_line_ = 0;
    last_label_ = label();
    return false;
}

}  // namespace orme::cli
