// Directions, in degrees. The library knows only a line, so each round's circle is cut opposite its reports.
#pragma once

#include <span>
#include <vector>

#include "read/omissions.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

class Angles {
public:
    // An entry for each column.
    explicit Angles(const std::vector<bool>& is_angle);

    // The round with each column of angles turned so that its middle is near 180. It holds until the next call.
    const Round& turned(const Round& round);
    // Turns the estimate back, to at least 0 and below 360. Returns the round with its angles within 180 of that.
    const Round& turn_back(const Round& pushed, std::span<double> estimate);
    // Empty if all values were angles.
    std::string warning() const;

private:
    double middle_of(std::size_t column);

    std::vector<std::size_t> columns_;
    std::vector<double> turns_;  // of each, in this round
    Round round_;
    std::vector<double> scratch_;
    Omission impossible_;
};

}  // namespace orme::cli
