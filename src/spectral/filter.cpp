// `filter`: Algorithm 1 of Kane, Diakonikolas, Xiao and Liu. Weights start at 1 and never rise.
#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "spectral/spectral.hpp"
#include "spectral/trust/filter_step.hpp"
#include "spectral/trust/solve_workspace.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {
namespace {

// Set by measurement. Less, and the filter acts before the liars stand apart, which spends its budget on the sound.
constexpr double kKappa = 0.65;
constexpr double kClip = kHighestLevel * kQuantum;  // scales; the average sees no value that the history cannot

// lambda = kappa delta^2 / epsilon: how far the sound sources' own tails may move a variance.
double slack_for(const Settings& settings) {
    const double epsilon = settings.epsilon;
    const bool subgaussian = settings.tail.kind == Tail::Kind::subgaussian;
    return kKappa * (subgaussian ? -epsilon * std::log(epsilon) : std::pow(epsilon, 1 - 2 / settings.moments));
}

class Filter final : public TwoPassMethod {
public:
    explicit Filter(const Settings& settings)
        : TwoPassMethod({.epsilon = settings.epsilon,
                         .limit = kHighestLevel,
                         .may_be_single = settings.scale < kMostSingleScale && settings.scale > 1 / kMostSingleScale},
                        settings),
          scale_(settings.scale),
          slack_(slack_for(settings)) {}

    std::unique_ptr<Method> clone() const override { return std::make_unique<Filter>(*this); }

    void forget(Source source) noexcept override {
        trust_.forget(source);
        warm_.forget(source);
        history_.forget(source);
    }

    void save(Writer& writer) const override {
        trust_.save(writer);
        warm_.save(writer);
        history_.save(writer);
    }

    void load(Reader& reader, std::size_t known_sources) override {
        trust_.load(reader, known_sources, 0, 1);
        warm_.load(reader, known_sources, -kMostWarm, kMostWarm);
        history_.load(reader, known_sources);
    }

private:
    struct Work : SolveWorkspace {
        TopDirections top;
        FilterStep step;
        std::vector<double> weights;  // these two by row
        std::vector<double> warm;
    };

    void scale(const StripVisit& /*visit*/, const Spreads& /*spreads*/, double* /*scales*/,
               PerColumn<double>& units) noexcept override {
        units.fill(scale_);
    }

    void limit(const StripVisit& visit, const Locations& /*locations*/, Limits& out) noexcept override {
        for (std::size_t i = 0; i < visit.width; ++i) clip_only(out, i, kClip / 2 * scale_);
    }

    unsigned weigh(const Round& round, Team team, std::span<double> weights) override {
        first_pass().make_chunk(reporters().rows, reporters().sources, 1, work_.chunk);
        work_.open(history_, round.known_sources, team);
        trust_.gather(work_.window.sources(), work_.weights);
        warm_.gather(work_.window.sources(), work_.warm);
        const bool within_noise = filter(team);
        std::copy_n(work_.weights.begin(), weights.size(), weights.begin());
        trust_.reserve(round.known_sources);
        warm_.reserve(round.known_sources);
        return within_noise ? 0 : ORME_WARN_EPSILON_EXCEEDED;
    }

    // Returns whether the top eigenvalue ends under the threshold; if not, the budget is spent.
    bool filter(Team team) {
        Window& window = work_.window;
        std::vector<double>& weights = work_.weights;
        const auto sources = static_cast<double>(window.size());
        const double tail_mass = 2 * epsilon() * sources;
        const double round_share = std::clamp(window.totals().busiest / sources, 1 / sources, 1.0);
        const double longest_row = *std::ranges::max_element(window.counts());
        work_.step.reserve(weights.size());
        // Each step zeroes the worst scorer or spends the budget, so this ends within n steps.
        for (;;) {
            const double mass = sum_of(weights);
            if (mass < 1e-9) return false;  // every trusted source has been forgotten
            const double threshold = noise_edge(mass, mass * round_share, longest_row) + slack_ * round_share;
            if (work_.top.find({window, {}, weights}, threshold, 1, work_.start_vector, work_.warm, team) == 0)
                return true;
            if (mass <= sources - tail_mass || !work_.step.shrink_tail(weights, work_.top.projections(0), tail_mass)) {
                return false;
            }
        }
    }

    void remember(const Round& round) noexcept override {
        trust_.scatter(round.known_sources, work_.window.sources(), work_.weights);
        warm_.scatter(round.known_sources, work_.window.sources(), work_.warm);
        history_.commit(work_.chunk);
    }

    double scale_;
    double slack_;
    SourceValues warm_{0};
    History history_{History::kForever};
    Scratch<Work> work_;
};

}  // namespace

std::unique_ptr<Method> make_filter(const Settings& settings, std::size_t /*sources*/) {
    if (settings.tail.kind == Tail::Kind::points) {
        fail(ORME_ERROR_ARGUMENT, "tail is a table of points, but method filter takes subgaussian or moments");
    }
    return settings.epsilon == 0 ? make_mean(settings) : std::make_unique<Filter>(settings);
}

}  // namespace orme
