// The weights of `adaptive`: they remove the variance that a minority causes in any direction, and spare sound variety.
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
    bool stale = false;  // whether rounds have passed since they were left
};

struct TrustRules {
    double epsilon;
    bool may_overrule;  // a group that is plainly apart, up to a minority, whatever epsilon is
};

class TrustSolver {
public:
    struct Verdict {
        double noise;         // a sound value's variance
        bool exceeded;        // more sources look bad than epsilon allows
        bool within_noise;    // no direction's variance is over the threshold any more
        double headroom = 0;  // the variance that the top may still gain; 0 if unknown
    };
    // For each row of a window.
    struct Weights {
        std::span<double> kept;
        std::span<double> overruled;  // the weight lost in that way, which does not count against epsilon
    };

    // Lowers the weights. `noise` is a floor under the sound variance, if one is known.
    Verdict solve(Window& window, const TrustRules& rules, std::optional<double> noise, const StartVector& start_vector,
                  WarmStarts warm, Weights weights, Team team);
    // Whether the rows' lengths alone show that no direction's variance is over the threshold.
    bool is_plainly_within_noise(const Window& window, double epsilon, double least_noise,
                                 std::span<const double> weights);
    // After a solve that gave headroom: each row's projection on the top direction.
    std::span<const double> top_projections() noexcept { return top_.projections(0); }
    // After a solve that exceeded epsilon: the weights before any was given back.
    std::span<const double> strictest() const noexcept { return strictest_; }

private:
    void measure_attendance(const Window& window, double epsilon);
    void measure_noise(const Window& window, std::optional<double> noise);
    double edge(double mass) const noexcept;
    double threshold(double mass) const noexcept;
    double allowed_score(double mass) const noexcept;
    void discount_absence(Window& window, std::span<const double> weights, std::span<double> projections);
    bool overrule(std::size_t found, Weights weights, double mass);
    bool score_against_majority(std::span<const double> projections, std::span<const double> weights, double mass);
    bool shrink(std::size_t found, std::span<double> weights, double mass, double budget);
    bool score(std::span<const double> projections, std::span<const double> weights, double mass);
    double set_scores(std::span<const double> projections, double centre, double scale,
                      std::span<const double> weights);
    void raise_worst() noexcept;
    void spend(double budget);
    bool give_back(std::span<double> weights, double room);

    double epsilon_ = 0;
    double tail_allowance_ = 0;  // epsilon log(1 / epsilon): how far dropping the tails may move a variance
    double noise_ = 0;           // of one value
    double floor_ = 0;           // under a direction's scale
    double typical_ = 0;         // values that a source sent
    double fill_ = 0;            // the share of all columns that those make
    double round_share_ = 0;     // the share of all sources that the busiest round had

    TopDirections top_;
    ScaleRules scale_rules_;
    std::vector<double> factors_;
    std::vector<double> start_;
    std::vector<double> strictest_;
    std::vector<double> suspicious_;  // projections on every suspicious direction so far
    std::vector<double> scores_;
    std::vector<double> worst_;
    std::vector<double> loss_;
    std::vector<double> work_;
    std::vector<std::uint32_t> order_;
};

}  // namespace orme
