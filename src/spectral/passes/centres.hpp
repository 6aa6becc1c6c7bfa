// Each column's centre and spread, and the choice of the values that set them: everyone's, or the trusted sources'.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/passes/scaling.hpp"
#include "spectral/passes/spread.hpp"
#include "spectral/passes/tiles.hpp"

namespace orme {

// One for each worker.
class CentreFinder {
public:
    // `trusted` is 0 or 1 for each row, and must outlive the round's calls.
    void prepare(const Tiles& tiles, std::size_t dim, const PassRules& rules, std::span<const std::uint8_t> trusted);
    // `usual_scales` starts at the strip's first column, and may end early.
    template <class T>
    void find(Strip<T> strip, bool complete, std::span<const double> usual_scales, Spreads& out) noexcept;

private:
    enum class Choice : std::uint8_t { everyone, trusted, trusted_unless_split };

    Choice choose(std::size_t present, std::size_t trusted) const noexcept;
    template <class T>
    bool find_together(Strip<T> strip, Spreads& out) noexcept;
    template <class T>
    void find_by_column(Strip<T> strip, bool complete, Spreads& out) noexcept;
    void find_by_selection(Strip<double> strip, Spreads& out) noexcept;
    template <class Everyone, class Trusted>
    void describe(std::size_t column, std::size_t trusted_count, const Everyone& everyone, const Trusted& trusted,
                  Spreads& out) noexcept;
    struct Reading {
        ScaleRule rule;
        double inner;  // the median distance
    };
    template <class Sample>
    Reading read(const Sample& sample) noexcept;
    template <class Sample>
    void take(std::size_t column, const Sample& sample, const Reading& reading, Spreads& out) noexcept;
    template <class Sample>
    static void store(std::size_t column, const Sample& sample, const Reading& reading, Spreads& out) noexcept;
    double camp_gap(std::size_t count) const noexcept;

    double epsilon_ = 0;
    bool safeguard_ = false;
    bool finds_gaps_ = false;
    bool had_camps_ = false;
    std::array<double, 16> camp_gaps_{};  // by the size of a camp
    std::size_t dim_ = 0;                 // for which they hold
    std::span<const std::uint8_t> trusted_;
    std::span<const double> usual_scales_;
    std::size_t trusted_count_ = 0;
    ScaleRules scale_rules_;
    LaneBuffer sorted_;            // everyone's values, then the trusted sources'
    std::vector<double> columns_;  // likewise, and then scratch space
};

}  // namespace orme
