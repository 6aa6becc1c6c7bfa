// A fit's reports, source by source, as a diagnosis sees them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "review/diagnosis/series.hpp"
#include "review/fit.hpp"

namespace orme::review {

class Readings {
public:
    struct Place {
        std::uint32_t round;
        std::uint32_t report;
    };

    Readings() = default;
    // The fit is refined. `times` has each round's number, or is empty if they count from 0. Both are borrowed.
    Readings(const Fit& fit, std::span<const std::uint32_t> times);

    const Fit& fit() const noexcept { return *fit_; }
    const Baseline& baseline() const noexcept { return baseline_; }
    double time(std::size_t round) const noexcept {
        return static_cast<double>(times_.empty() ? round : times_[round]);
    }
    // In order of round.
    std::span<const Place> places_of(std::size_t source) const noexcept {
        return std::span(places_).subspan(starts_[source], starts_[source + 1] - starts_[source]);
    }
    // In order of round, or else of estimate. A report that had no other to be compared with is left out, unless it is
    // labelled faulty.
    std::vector<Reading> of(std::size_t source) const;
    // The most that the source would have moved a round's plain mean, in the data's unit.
    double effect_of(std::size_t source) const noexcept { return effects_[source] < 0 ? kUnknown : effects_[source]; }

private:
    void measure_baseline();

    const Fit* fit_ = nullptr;
    std::span<const std::uint32_t> times_;
    std::vector<std::uint32_t> starts_;
    std::vector<Place> places_;
    std::vector<double> effects_;  // -1 for a source with no report
    Baseline baseline_;
    double spread_ = 1;  // the baseline's, in the panel's unit
};

// How often a sound source sends the same value again, though the round's median has moved.
double repeat_chance_of(const Fit& fit);

}  // namespace orme::review
