// How many rounds late a source reads.
#pragma once

#include <vector>

#include "review/diagnosis/readings.hpp"

namespace orme::review {

struct Lag {
    double rounds = 0;     // 0 unless the readings show a lag plainly
    double explained = 0;  // the share of the variance of the source's gaps that goes once it is allowed for
};

class Lags {
public:
    // Borrows the readings, which are in order of time.
    explicit Lags(const Readings& readings);

    Lag of(std::size_t source) const;

private:
    using Places = std::span<const Readings::Place>;

    double level_before(std::size_t round, std::ptrdiff_t shift) const noexcept;
    double gap_at(Readings::Place place, std::ptrdiff_t shift) const noexcept;
    Lag fraction_beyond(Places places, std::ptrdiff_t shift) const;
    double share_left(Places places, std::ptrdiff_t shift) const;
    double share_left_by_rivals(std::size_t source) const;

    const Readings& readings_;
    std::vector<double> levels_;  // NaN where a round has none; angles turn on without a jump
};

}  // namespace orme::review
