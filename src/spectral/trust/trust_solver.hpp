// The weights of `adaptive`: they calm each direction that a minority makes wide, and spare honest variety.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "spectral/passes/spread.hpp"
#include "spectral/source_values.hpp"
#include "spectral/trust/directions.hpp"

namespace orme {

// Starts for the search over a window's rows: with the weights as given, and once some are lowered. Either may be
// empty.
struct WarmStarts {
    std::span<double> first;
    std::span<double> later;
};

class TrustSolver {
public:
    struct Verdict {
        double noise;   // an honest value's variance
        bool exceeded;  // the budget is spent and a suspicious direction remains
    };

    // Lowers `weights`, one for each row. `noise` is a floor under the honest variance, if one is known.
    Verdict solve(Window& window, double epsilon, std::optional<double> noise, const StartVector& start_vector,
                  WarmStarts warm, std::span<double> weights, Team team);

private:
    void measure_attendance(const Window& window);
    bool is_plainly_calm(const Window& window, double least_noise, std::span<const double> weights) noexcept;
    void measure_noise(const Window& window, std::optional<double> noise);
    double threshold(double mass) const noexcept;
    void discount_absence(Window& window, std::span<const double> weights, std::span<double> projections);
    bool score(std::span<const double> projections, std::span<const double> weights, double mass);
    void raise_worst() noexcept;
    void spend(double budget);
    bool settle(std::span<double> weights, double most_lost);

    double epsilon_ = 0;
    double leeway_ = 0;   // epsilon log(1 / epsilon): how far dropping the tails may move a variance
    double noise_ = 0;    // of one value
    double typical_ = 0;  // values that a source sent
    double fill_ = 0;     // the share of all columns that those make
    double crowd_ = 0;    // the share of all sources that the busiest round had

    TopDirections top_;
    ScaleRules scale_rules_;
    std::vector<double> factors_;
    std::vector<double> start_;
    std::vector<double> suspects_;  // projections on every suspicious direction so far
    std::vector<double> scores_;
    std::vector<double> worst_;
    std::vector<double> loss_;
    std::vector<double> work_;
    std::vector<std::uint32_t> order_;
};

}  // namespace orme
