// Directions. The library averages them, given its option `angles`; this chooses how the estimates are written.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "estimate/estimator.hpp"
#include "library/panel.hpp"
#include "read/omissions.hpp"

namespace orme::cli {

class Angles {
public:
    // Refuses an estimator that has other angles.
    Angles(std::vector<ValueColumn> columns, const ReadOptions& options, const Estimator& model);

    // The round to push. It holds until the next call.
    const Round& prepared(const Round& round);
    // Brings the estimate of that round into the range that the user expects.
    void finish(const Round& round, std::span<double> estimate) const;
    // Empty if all values were angles.
    std::string warning() const;

private:
    std::vector<ValueColumn> columns_;  // of angles
    const ReadOptions& options_;
    Omission impossible_;
    Round round_;

    // An estimator that release 1.0 saved knows only a line. For it, this one finds each round's middle, and the angles
    // are turned to lie around half a turn.
    std::optional<Estimator> middle_finder_;
    std::vector<double> shifts_;  // by column of the round
};

}  // namespace orme::cli
