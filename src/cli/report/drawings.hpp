// The report's drawings, as inline SVG.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "library/review.hpp"
#include "report/axes.hpp"
#include "report/timeline.hpp"

namespace orme::cli {

// In a map, a panel of up to this many has a row for each source. A larger one names the first few, and pools the rest.
constexpr std::size_t kMostSingleRows = 50;

// One column's estimate and band with the plain mean and the median; under it, how far those two lie from the estimate.
std::string estimate_chart(const Timeline& timeline, std::size_t column);

// Trust over time, least trusted first.
std::string trust_map(const TrustTimeline& timeline);

// When each source reported and when it was at fault, from the highest score down. The rounds must have an order.
std::string episode_map(const Review& review);

// A dot for each source, at its offset and its noise in the column. Empty if none has both.
std::string offset_noise_plot(const Review& review, std::size_t column);

// Draws suspects against the others: over time if the rounds have an order, and else against the estimate.
class SuspectCharts {
public:
    // The review must outlive this. Only the chosen suspects can be drawn.
    SuspectCharts(const Review& review, std::span<const Verdict* const> chosen);
    std::string draw(const Verdict& suspect);

    // Where most of the other sources' reports lie in each round, as gaps from the estimate.
    struct Band {
        Curve lower;
        Curve upper;
    };

private:
    const Band& band_in(std::size_t column);

    const Review& review_;
    std::vector<bool> is_suspect_;
    std::map<std::size_t, std::vector<std::size_t>> reports_;  // of each source that can be drawn
    std::map<std::size_t, Band> bands_;                        // by column
};

}  // namespace orme::cli
