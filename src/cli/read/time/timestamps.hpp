// From a row's label to an instant, and from a round's first instant to its label.
#pragma once

#include <string>
#include <vector>

#include "read/roles/first_pass.hpp"
#include "read/time/zone.hpp"

namespace orme::cli {

class Timestamps {
public:
    // Refuses labels that are no times.
    Timestamps(const Head& head, const ReadOptions& options, const Columns& columns, Plan& plan);

    // Refuses a label of another kind than the rest.
    Label admit(Text text, std::uint64_t line);
    // `second` is for the second pass through a repeated hour.
    Nanos instant_of(const Label& label, bool second, std::uint64_t line);
    std::string label_of(Nanos instant) const;

    Zone& zone() { return zone_; }
    const Zone& zone() const { return zone_; }
    // Whether times of a later run can be compared with these.
    bool is_absolute() const { return style_ == Style::local || style_ == Style::zoned; }
    // For rounds that were begun at another offset from UTC.
    void keep_offset(Nanos offset);
    // Refuses dates whose day and month may be either way round.
    void require_certain_dates() const;
    // "Unix times"
    std::string describe() const;
    std::vector<std::string> notes() const;

private:
    enum class Style { local, zoned, elapsed, time_of_day, day_of_year };
    void choose_for_numbers(Text column_name);
    Nanos number_as_time(const Key& key, std::uint64_t line) const;
    void check_readings_agree(const Label& label) const;
    bool is_ambiguous() const;

    const ReadOptions& options_;
    Plan& plan_;
    Style style_ = Style::local;
    Zone zone_;
    std::optional<Nanos> unit_;  // of numbers; none for Unix times, whose size shows it
    bool unit_is_guess_ = false;
    bool digits_are_date_ = false;  // 202503020800
    std::optional<Nanos> last_;
};

}  // namespace orme::cli
