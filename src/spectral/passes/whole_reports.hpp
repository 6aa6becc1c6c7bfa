// The option combine=reports: what the gate and the shift limit become when each source has one weight for its whole
// report.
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

    // Lowers the weight of each row with a wild value. Returns whether a trusted row had one past `wild` bounds.
    bool gate(const FirstPass& pass, double wild, RowWeighting& weighting);
    // Moves weight to the rows nearest the centre, until their mean is within the shift limit in root mean square.
    // `round` is a window of the round alone. Returns the distance at which the mean would have been. Both are in
    // scales.
    double hold(Window& round, double shift_limit, std::span<double> weights, Team team);

    // After the gate: the rows' weights, and the share of its weight that a row kept.
    std::span<const double> gated_weights() const noexcept { return gated_; }
    double kept_share(std::size_t row) const noexcept { return ungated_[row] > 0 ? gated_[row] / ungated_[row] : 1; }

private:
    double typical(const FirstPass& pass, RowMeasures::Kind kind, std::size_t rows);
    double shift(Window& round, std::span<const double> weights, Team team);

    std::vector<std::uint32_t> picks_;
    std::vector<Source> sources_;
    std::vector<double> weights_;
    std::vector<double> ungated_;
    std::vector<double> gated_;
    std::vector<double> work_;
    std::vector<double> trial_;
};

}  // namespace orme
