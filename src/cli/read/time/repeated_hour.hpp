// When clocks go back, an hour of local times comes twice. Only the order of the rows tells the two apart.
#pragma once

#include <optional>
#include <set>

#include "read/cells/labels.hpp"
#include "read/roles/columns.hpp"
#include "read/time/zone.hpp"

namespace orme::cli {

// The hours that may repeat: those of --zone, or else those of Europe, North America and Australasia.
class ClockChanges {
public:
    explicit ClockChanges(const ReadOptions& options);

    // Whether the label is a local time within two hours of one.
    bool is_near(const Label& label) { return label.kind == Label::Kind::date && holds_for(label, 2); }
    bool is_within(const Label& label) { return label.kind == Label::Kind::date && holds_for(label, 0); }

private:
    bool holds_for(const Label& label, int margin_hours);
    bool may_repeat(Nanos hour) const;

    std::optional<Zone> zone_;
    std::pair<Nanos, Nanos> last_far_{1, 1};  // the latest hours, one for each reading, that were near none
};

// Follows the rows of such a night, on the assumption that they are in order.
class HourTracker {
public:
    // Rows may run backward. They may be in order all together, or only within each source.
    HourTracker(bool backward, bool together) : backward_(backward), together_(together) {}

    // Whether this row belongs to the later-listed of the two hours.
    bool see(Text series, Nanos time, bool may_repeat);
    bool is_backward() const { return backward_; }
    // Whether the rows have borne the assumption out.
    bool is_sound() const { return !disordered_ && !(has_duplicates_ && turned_on_duplicate_); }
    const std::set<Nanos>& repeated() const { return repeated_; }

private:
    struct Position {
        bool known = false;
        Nanos time = 0;  // negated if the rows run backward
        Nanos hour = 0;
        Nanos gap = kHour;  // from the row before
        bool again = false;
    };
    bool comes_again(const Position& own, Nanos time, Nanos hour);
    static bool steps_back(const Position& from, const Position& to);

    bool backward_;
    bool together_;
    TextMap<Position> series_;
    Position all_;
    std::set<Nanos> repeated_;
    bool disordered_ = false;
    bool has_duplicates_ = false;
    bool turned_on_duplicate_ = false;
};

class RepeatedHours {
public:
    // If `may_occur`, it passes over a file once, to see how its rows are ordered.
    RepeatedHours(Table& table, const ReadOptions& options, const Columns& columns, bool may_occur);

    // To be called whenever the label changes.
    void move_to(const Label& label);
    // To be called for each row: whether it falls in the second pass through a repeated hour.
    bool is_second(const Record& record) { return time_ && track(record); }
    // The start of each, as far as known. A file's are all known at once.
    const std::set<Nanos>& hours() const { return hours_; }
    // Empty if there was none.
    std::string note() const;

private:
    bool track(const Record& record);
    Text series_of(const Record& record);
    void scan(Table& table, const ReadOptions& options, const Columns& columns);

    ClockChanges changes_;
    ColumnList series_columns_;
    std::optional<HourTracker> tracker_;
    std::set<Nanos> hours_;
    std::optional<Nanos> time_;  // of the label, if it is near such an hour
    bool may_repeat_ = false;
    std::string series_;
    std::uint64_t first_line_ = 0;
};

// Orders a time of the second pass after all of the first, and before the next hour.
void place_in_second_pass(Label& label);

}  // namespace orme::cli
