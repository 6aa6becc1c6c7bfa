// How often a source reports, and so how long a silence of it is worth an alert.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace orme::binning {

// As TCP's retransmission timer (RFC 6298): a moving mean of the gaps, and of their distance from it. Gaps are counted
// in rounds, so a source that is in every round has gaps of 1.
struct Pace {
    static constexpr std::uint32_t kGapsAveraged = 16;
    static constexpr std::uint32_t kGapsCounted = 64;
    static constexpr double kLimitWithoutGaps = 100;
    // A steady source is silent after 5 rounds. One that reports at random, after 10 mean gaps: 1 gap in 20,000.
    static constexpr double kMeans = 4;
    static constexpr double kDeviations = 8;
    static constexpr double kDoubt = 4;  // the limit is twice as long after this many gaps as in the end

    double mean = 0;
    double deviation = 0;
    std::uint32_t gaps = 0;

    // In rounds.
    double limit() const noexcept {
        return gaps == 0 ? kLimitWithoutGaps : (kMeans * mean + kDeviations * deviation) * (1 + kDoubt / gaps);
    }

    // One outage must not teach it to wait for as long again.
    void update(double gap) noexcept {
        if (gaps > 0) gap = std::min(gap, limit());
        gaps = std::min(gaps + 1, kGapsCounted);
        const double share = 1.0 / std::min(gaps, kGapsAveraged);
        if (gaps > 1) deviation += share * (std::abs(gap - mean) - deviation);
        mean += share * (gap - mean);
    }
};

}  // namespace orme::binning
