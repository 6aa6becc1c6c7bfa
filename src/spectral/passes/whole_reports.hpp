// The option combine=reports: what the gate and the leash become when each source has one weight for its whole report.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spectral/history/window.hpp"
#include "spectral/passes/first_pass.hpp"
#include "spectral/passes/second_pass.hpp"

namespace orme {

class WholeReports {
public:
    // Takes the rows with a gap out of the round, which then points into this object. Returns whether there were any.
    bool drop_incomplete(Round& round, const FirstPass& pass);

    // Lowers the say of each row with a wild value. Returns whether a trusted row had one past `wild` bounds.
    bool gate(const FirstPass& pass, double wild, RowSays& row_says);
    // Moves say to the rows nearest the centre, until their mean is within the leash in root mean square. `round` is a
    // window of the round alone. Returns the distance at which the mean would have been. Both are in scales.
    double hold(Window& round, double leash, std::span<double> says, Team team);

private:
    double typical(const FirstPass& pass, RowMeasures::Kind kind, std::size_t rows);
    double shift(Window& round, std::span<const double> says, Team team);

    std::vector<std::uint32_t> picks_;
    std::vector<Source> sources_;
    std::vector<double> weights_;
    std::vector<double> work_;
    std::vector<double> trial_;
};

}  // namespace orme
