// How the trusted sources behave in one column, which is what a suspect is measured against.
//
// A gap is a report less the estimate. The spread is the root mean square of the trusted sources' gaps, their lasting
// offsets included. A source's noise is the standard deviation of its gaps, and so leaves its offset out.
#pragma once

#include <span>
#include <vector>

#include "diagnose/recording.hpp"
#include "diagnose/statistics.hpp"

namespace orme::cli::diagnose {

using RecordedRounds = std::span<const RecordedRound* const>;

// In spreads. Larger gaps are cut to this, so that their squares can be summed.
constexpr double kLargestGap = 1e50;

struct Baseline {
    double spread = 1;                // in the column's unit; above 0
    std::vector<double> round_scale;  // each round's spread, in spreads
    double noise = 0;                 // of the typical trusted source, in spreads; 0 if they have none
    double trusted_reports = 0;       // in the average round
    double repeat_chance = 0;         // that a trusted source sends the same value twice running

    // In spreads, and small enough to be squared and summed. NaN if the value or the estimate is missing.
    double gap(double value, double estimate) const;
    // A source's noise over the typical one's, from the variance of its gaps. Unknown if the typical one has none.
    double noise_ratio(double variance, bool trusted) const;
};

// A source's gaps in one column.
struct GapSummary {
    Moments gaps;         // in spreads
    Moments scores;       // in each round's own spread
    double severity = 0;  // the sum of the squared scores, each capped
    bool cut = false;     // some gap reached kLargestGap, so the moments are too small
};

// Also fills `summaries`, for each source.
Baseline measure_baseline(RecordedRounds rounds, std::size_t column, const std::vector<bool>& trusted,
                          std::vector<GapSummary>& summaries);

}  // namespace orme::cli::diagnose
