// Looks at the first rounds for signs that their plain estimates would mislead.
#pragma once

#include <string>
#include <vector>

#include "read/rounds/stages.hpp"

namespace orme::cli {

class RoundChecks {
public:
    explicit RoundChecks(const Stages& stages) : stages_(stages) {}

    void see(const Round& round);
    // Each names the flag that helps.
    std::vector<std::string> warnings() const;

private:
    std::string lone_reports() const;
    std::string angles() const;

    Stages stages_;
    std::vector<Round> sample_;
    std::size_t sample_values_ = 0;
};

}  // namespace orme::cli
