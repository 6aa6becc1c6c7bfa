// `adaptive`: learns the scale, spares sources that merely differ, forgives, and cuts wild values.
#include <algorithm>
#include <cmath>

#include "spectral/passes/tied_column_bounds.hpp"
#include "spectral/spectral.hpp"
#include "spectral/trust/solve_workspace.hpp"
#include "spectral/trust/trust_solver.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {
namespace {

// These were set by measurement.
constexpr double kClip = 10;         // scales; among very many sources, honest values reach further
constexpr double kClipGrowth = 1.5;  // with the logarithm of their number
constexpr double kLearning = 0.1;    // the weight of each round in the usual scale
constexpr double kFloor = 0.8;       // of the usual scale
constexpr double kLift = 2;          // the most that the usual scale may raise a round's own
constexpr double kRoom = 2;          // a tied column's bound, in vouched distances
constexpr double kChance = 3;        // noise added for each unit of excess kurtosis over n

constexpr double kLargest = std::numeric_limits<double>::max();

// These two have no branch, so that the compiler can vectorise their loops. Either argument may be NaN.
double next_usual(double usual, double scale) noexcept {
    const double mixed = (1 - kLearning) * usual + kLearning * scale;
    const double either = std::isnan(usual) ? scale : usual;
    const double finite = mixed < kLargest ? mixed : kLargest;
    return std::isnan(mixed) ? either : finite;
}

// Lifts a scale that is small by chance toward the usual one, but follows a change of unit.
double steadied(double scale, double usual, double least) noexcept {
    const double most = scale > 0 ? kLift * scale : kLargest;
    const double lifted = kFloor * usual < most ? kFloor * usual : most;
    const double steady = lifted > scale ? lifted : scale;
    return steady > least ? steady : least;
}

class Adaptive final : public TwoPassMethod {
public:
    explicit Adaptive(const Settings& settings)
        : TwoPassMethod({.epsilon = settings.epsilon,
                         .limit = static_cast<int>(kClip / kQuantum),
                         .weighs_ties = true,
                         .tapers = true,
                         .may_be_single = settings.scale < kMostSingleScale}),
          least_scale_(settings.scale),
          history_(settings.window) {}

    std::unique_ptr<Method> clone() const override { return std::make_unique<Adaptive>(*this); }

    void forget(Source source) noexcept override {
        for (SourceValues* values : {&trust_, &first_warm_, &later_warm_}) values->forget(source);
        history_.forget(source);
        tied_bounds_.forget(source);
    }

    void save(Writer& writer) const override {
        for (const SourceValues* values : {&trust_, &first_warm_, &later_warm_}) values->save(writer);
        history_.save(writer);
        writer.array(usual_scales_);
        tied_bounds_.save(writer);
    }

    void load(Reader& reader, std::size_t known_sources) override {
        trust_.load(reader, known_sources, 0, 1);
        first_warm_.load(reader, known_sources, -kMostWarm, kMostWarm);
        later_warm_.load(reader, known_sources, -kMostWarm, kMostWarm);
        history_.load(reader, known_sources);
        usual_scales_ = reader.array<double>(ORME_MAX_DIM);
        Reader::require(std::ranges::none_of(usual_scales_, [](double scale) { return scale < 0 || scale > kLargest; }),
                        "a usual scale is out of range");
        tied_bounds_.load(reader, known_sources, history_.rounds());
    }

private:
    struct Work : SolveWorkspace {
        TrustSolver solver;
        std::vector<double> trust;  // these three by row
        std::vector<double> first_warm;
        std::vector<double> later_warm;
        double clip = 0;
    };

    void units(const Locations& locations, std::size_t first, std::span<double> out) const noexcept override {
        const double* scales = &locations.scales[first];
        const double least = least_scale_;
        const std::size_t known = std::min(out.size(), usual_scales_.size() - std::min(first, usual_scales_.size()));
        for (std::size_t i = 0; i < known; ++i)
            out[i] = steadied(scales[i], next_usual(usual_scales_[first + i], scales[i]), least);
        for (std::size_t i = known; i < out.size(); ++i) out[i] = steadied(scales[i], scales[i], least);
    }

    // Ties shrink the scale and so inflate the standardised values. That must not make this round loud among the
    // others.
    void make_chunk() {
        const auto& [rows, sources] = reporters();
        double energy = 0;
        double values = 0;
        for (std::size_t i = 0; first_pass().tied_columns() > 0 && i < rows.size(); ++i) {
            energy += trust_[sources[i]] * first_pass().tied_energy(rows[i]);
            values += trust_[sources[i]] * first_pass().count(rows[i]);
        }
        const double tied_energy = values > 0 ? energy / values : 0;
        first_pass().make_chunk(rows, sources, 1 / std::max(1.0, tied_energy), work_.chunk);
        // A few events in a column coincide by chance more often than normal noise does.
        const double events = std::max(1.0, first_pass().tied_events() / std::max(1.0, first_pass().tied_columns()));
        const double kurtosis = std::max(0.0, 1 / events - 3 / static_cast<double>(rows.size()));
        work_.chunk.totals.tied_noise = std::min(1.0, tied_energy) * (1 + kChance * kurtosis) * first_pass().columns();
    }

    unsigned weigh(const Round& round, Team team, std::span<double> weights) override {
        make_chunk();
        work_.open(history_, round.known_sources, team);

        // Weights start afresh from 1, so a repaired source is forgiven.
        Window& window = work_.window;
        work_.trust.assign(window.size(), 1);
        first_warm_.gather(window.sources(), work_.first_warm);
        later_warm_.gather(window.sources(), work_.later_warm);
        const auto [noise, exceeded] = work_.solver.solve(window, epsilon(), std::nullopt, work_.start_vector,
                                                          {work_.first_warm, work_.later_warm}, work_.trust, team);
        // A source that turns suddenly stands out in this round long before it does in the window.
        std::copy_n(work_.trust.begin(), weights.size(), weights.begin());
        const bool exceeded_now =
            !history_.staying().empty() &&
            work_.solver.solve(work_.round, epsilon(), noise, work_.start_vector, {}, weights, team).exceeded;

        work_.clip = std::max(kClip, kClipGrowth * std::log(static_cast<double>(weights.size())));
        for (SourceValues* values : {&trust_, &first_warm_, &later_warm_}) values->reserve(round.known_sources);
        usual_scales_.reserve(round.dim());
        tied_bounds_.reserve(round, reporters(), first_pass().locations(), workers());
        return exceeded || exceeded_now ? ORME_WARN_EPSILON_EXCEEDED : 0;
    }

    void remember(const Round& round) noexcept override {
        const Window& window = work_.window;
        trust_.scatter(round.known_sources, window.sources(), work_.trust);
        first_warm_.scatter(round.known_sources, window.sources(), work_.first_warm);
        later_warm_.scatter(round.known_sources, window.sources(), work_.later_warm);
        for (const HistoryChunk& chunk : history_.expiring()) {
            for (const Source source : chunk.members) {
                if (window.holds(source)) continue;
                for (SourceValues* values : {&trust_, &first_warm_, &later_warm_}) values->reset(source);
                tied_bounds_.release(source);
            }
        }
        history_.commit(work_.chunk);
        if (usual_scales_.size() < round.dim()) usual_scales_.resize(round.dim(), kMissing);
        tied_bounds_.begin(reporters(), history_.rounds(),
                           std::min(share_of(epsilon(), window.size()), (window.size() - 1) / 2));
    }

    void half_bounds(const Locations& locations, std::size_t first, const AnyStrip& strip, std::size_t worker,
                     std::span<double> out) noexcept override {
        PerColumn<double> vouched{};
        if (locations.tied[first / kStrip] != 0)
            tied_bounds_.update(locations, first, strip, trusted_before(), worker, vouched);
        const double* scales = &locations.scales[first];
        double* usual = &usual_scales_[first];
        const double least = least_scale_;
        const double half_clip = work_.clip / 2;
        for (std::size_t i = 0; i < out.size(); ++i) {
            usual[i] = next_usual(usual[i], scales[i]);
            const double clipped = half_clip * steadied(scales[i], usual[i], least);
            out[i] = clipped > kRoom / 2 * vouched[i] ? clipped : kRoom / 2 * vouched[i];
        }
    }

    double least_scale_;
    SourceValues first_warm_{0};
    SourceValues later_warm_{0};
    History history_;
    std::vector<double> usual_scales_;  // a coordinate keeps its own while rounds are narrower; NaN until reported
    TiedColumnBounds tied_bounds_;
    Scratch<Work> work_;
};

}  // namespace

std::unique_ptr<Method> make_adaptive(const Settings& settings, std::size_t /*sources*/) {
    return settings.epsilon == 0 ? make_mean() : std::make_unique<Adaptive>(settings);
}

}  // namespace orme
