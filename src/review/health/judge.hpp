// Judges one coordinate of a round by the last fit, and moves each source's chain on.
#pragma once

#include <span>
#include <vector>

#include "review/health/recent_rounds.hpp"
#include "review/health/watch.hpp"
#include "review/start.hpp"

namespace orme::review {

class Judge {
public:
    // `tolerance` is in the data's unit, and `number` is the round's.
    Judge(double tolerance, std::uint64_t number) noexcept : tolerance_(tolerance), number_(number) {}

    // `watches` is laid out as the round's values are. Sets the coordinate's level and spread, and which values are
    // off.
    void judge(const Model& model, std::size_t coordinate, bool is_angle, JudgedRound& round, std::span<Watch> watches);

private:
    struct Report {
        Watch* watch;
        std::uint8_t* off;
        double sent;
        double value;  // in the model's unit
        double lasting_gap = 0;
    };

    void weigh(const Report& report, double deviations) const noexcept;

    double tolerance_;
    std::uint64_t number_;
    std::vector<Report> reports_;
    std::vector<double> sound_;
    ShortestHalf half_;
};

// Whether a source with a lasting fault has since shown that it is mended.
bool has_recovered(const Watch& watch) noexcept;

}  // namespace orme::review
