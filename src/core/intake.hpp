// Checks what the caller sent, and turns it into the round that a method sees.
#pragma once

#include <cstdint>
#include <vector>

#include "core/options.hpp"
#include "core/round.hpp"
#include "core/sources.hpp"

namespace orme {

class Intake {
public:
    // Adds the round's new names to the table; the caller takes them back if the push fails. The round holds until the
    // next call.
    Round admit(Reports reports, SourceTable& table, const Settings& settings, bool sharded);
    // What the rows that were left out have earned.
    unsigned warnings() const noexcept { return warnings_; }

private:
    void identify(const Reports& reports, SourceTable& table);
    bool counts(const Round& round, std::size_t row) noexcept;

    std::vector<std::uint64_t> order_;  // a source in the high half and its row in the low, rising
    std::vector<Source> sources_;
    std::vector<std::uint32_t> picks_;
    std::uint32_t in_order_ = 0;  // with sources known by position, this many picks are already 0, 1, 2, ...
    std::vector<double> weights_;
    std::vector<std::size_t> piece_ends_;
    unsigned warnings_ = 0;
};

// The failure of a round in which no value is usable, with the reason.
[[noreturn]] void fail_without_data(bool saw_invalid);

}  // namespace orme
