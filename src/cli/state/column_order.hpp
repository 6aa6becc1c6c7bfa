// The library knows a column by its place, so each run's columns are put where the state has them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/rounds/round.hpp"
#include "read/rounds/time_state.hpp"

namespace orme::cli {

// Makes `saved` know every given column: as renamed, if the rest keep their places, and else as new. Returns a warning
// if it had to.
std::string adopt_columns(const std::vector<std::string>& given, std::vector<std::string>& saved);

class ColumnOrder {
public:
    // With no `saved` names the columns stay as they are. A saved column may be absent, but a new one is refused.
    ColumnOrder(const std::vector<std::string>& given, const std::vector<std::string>& saved);

    const std::vector<std::string>& names() const { return names_; }
    // The result holds until the next call.
    const Round& arranged(const Round& round);
    std::vector<bool> arranged(const std::vector<bool>& flags) const;
    TimeState to_saved(TimeState state) const;
    TimeState to_given(TimeState state) const;
    // Empty unless a saved column is absent.
    std::string warning() const;

private:
    std::vector<std::string> names_;
    std::vector<std::size_t> places_;  // of the given columns
    bool is_same_ = true;
    Round round_;
};

}  // namespace orme::cli
