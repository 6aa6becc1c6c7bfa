// Looks at the first rounds for signs that their plain estimates would mislead.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "read/advice/doubt.hpp"
#include "read/rounds/stages.hpp"

namespace orme::cli {

// A sound panel may still have a doubt whose remedy would make it better.
struct TrialOutcome {
    bool is_sound = false;
    std::optional<Doubt> doubt;
};

class RoundChecks {
public:
    explicit RoundChecks(const Stages& stages) : stages_(stages) {}

    void see(const Round& round);
    // About the values. Each names the flag that helps, or is empty.
    std::vector<std::string> warnings() const;
    // About the panel.
    std::vector<Doubt> doubts() const;
    // On advice: whether several sources report in a round, and measure one thing. Part of a file that is sorted by
    // source shows few sources, which is no fault of the advice.
    TrialOutcome judge_trial(bool is_partial, bool values_are_advised) const;

private:
    bool compares_sources(bool is_partial) const;
    Doubt lone_reports() const;

    Stages stages_;
    std::vector<Round> sample_;
    std::set<std::pair<std::size_t, std::string>> names_;  // of the sample's sources, by group
    std::size_t sample_values_ = 0;
};

}  // namespace orme::cli
