// The review's model, fitted to one coordinate. A sound report is
//
//   level[t] + offset[s] + gain[s] (level[t] - pivot) + noise[s] spread[t] e,    with e of unit variance.
//
// The fit alternates between the levels, the sources' figures, and the labels, sound or faulty, of the reports.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/parallel.hpp"
#include "review/panel.hpp"
#include "review/start.hpp"
#include "review/statistics.hpp"

namespace orme::review {

// Each of a source's traits, over its bound.
struct Traits {
    double gap = 0;
    double noise = 0;
    double ignoring = 0;
    double faulty = 0;

    // The worst of those that hold in every round.
    double lasting() const noexcept { return std::max({gap, noise, ignoring}); }
    double worst() const noexcept { return std::max(lasting(), faulty); }
};

struct SourceFit {
    double offset = 0;
    double gain = 0;
    double noise = 1;
    double weight = 1;   // of its sound reports
    bool apart = false;  // whether it is left out of every round, for a lasting trait

    double offset_variance = 0;
    double response = 1;  // the slope of its values on the others' mean, over the typical source's
    std::uint32_t reports = 0;
    std::uint32_t faulty = 0;
    std::uint32_t scattered = 0;  // of the faulty ones, those that are in no longer stretch
    std::uint32_t gross = 0;      // and of those, the ones that are far beyond wild
    Traits traits;
};

// All sizes are in the panel's unit.
class Fit {
public:
    // Scales the panel, and labels its reports from each round's median. `tolerance` is in the data's unit.
    Fit(Panel panel, bool ordered, double tolerance, Team team);

    // Lets the passes start from an earlier fit's figures, which are in the data's unit.
    void start_from(std::size_t source, double offset, double gain, double noise, bool apart, double pivot);
    // Keeps the first pass from learning from a report that is already known to be faulty.
    void start_faulty(std::size_t report) noexcept { faulty_[report] = 1; }
    // Makes up to `passes` passes. `trust` is a weight for each source, or empty if all are 1.
    void refine(std::span<const double> trust, std::size_t passes, Team team);
    // Raises each source's gap and noise to these, where they are higher. It changes no weight.
    void add_traits(std::span<const Traits> more) noexcept;
    // After the passes, a source with a lasting gap is judged by its plain gaps: its values are faulty where those are
    // large.
    void label_lasting_faults();

    const Panel& panel() const noexcept { return panel_; }
    const Start& start() const noexcept { return start_; }
    bool ordered() const noexcept { return ordered_; }
    double tolerance() const noexcept { return tolerance_; }
    double pivot() const noexcept { return pivot_; }
    std::span<const SourceFit> sources() const noexcept { return sources_; }

    // Of a suspect, from the sizes of all sources' gaps, in spreads.
    double bound_on_gap(std::vector<double> gaps) const noexcept;

    double level(std::size_t round) const noexcept { return levels_[round]; }
    double spread(std::size_t round) const noexcept { return spreads_[round]; }
    // The variance of a sound report at each of the start's groups of levels.
    std::span<const double> usual_variances() const noexcept { return usual_; }
    double lasting_gap(const SourceFit& source, std::size_t round) const noexcept {
        return source.offset + source.gain * (levels_[round] - pivot_);
    }
    // After the passes: the variance of the sound sources' lasting gaps.
    double lasting_variance(std::size_t round) const noexcept {
        return offset_variety_ + gain_variety_ * square(levels_[round] - pivot_);
    }
    // These two are in the data's unit, and NaN for a round with no report.
    double estimate(std::size_t round) const;
    std::vector<double> standard_errors() const;

    std::span<const std::uint8_t> faulty() const noexcept { return faulty_; }
    bool is_faulty(std::size_t report) const noexcept { return faulty_[report] != 0; }
    // The report's gap from the others, less the source's lasting one, in deviations.
    double deviations(std::size_t report) const noexcept { return deviations_[report]; }
    // After the passes: the other reports' mean, and its variance in squared spreads, which is infinite if there is
    // none.
    double others(std::size_t report) const noexcept { return others_[report]; }
    double doubt(std::size_t report) const noexcept { return doubts_[report]; }

private:
    struct LineSums;
    struct TraitSums;

    template <class Visit>
    void for_each_round(Team team, const Visit& visit) const;
    template <class Sums, class Visit>
    std::vector<Sums> sum_by_source(Team team, const Visit& visit) const;
    double weight_of(std::size_t report) const noexcept;

    void weigh_sources(std::span<const double> trust);
    double fit_levels(Team team);
    double level_among_faulty(std::size_t round) const;
    void compare_with_others(std::size_t round, double total, double spent);
    void fit_spreads();
    std::vector<LineSums> sum_lines(Team team) const;
    void fit_noise(const std::vector<LineSums>& sums);
    void measure_deviations(Team team);
    std::vector<std::uint8_t> run_chains();
    std::size_t label();
    void fit_lines(const std::vector<LineSums>& sums, std::span<const double> trust);
    void judge(Team team);
    void measure_variety();

    Panel panel_;
    Start start_;
    bool ordered_;
    double tolerance_;
    std::size_t blocks_;  // of rounds; each is one task, whatever the number of threads

    std::vector<SourceFit> sources_;
    double pivot_ = 0;
    std::vector<double> usual_;
    double evenness_ = 1;  // of the usual variance: 1 if it is the same at every level, and near 0 if far from that
    double offset_variety_ = 0;  // the mean squares of the sound sources' figures
    double gain_variety_ = 0;

    // By round.
    std::vector<double> levels_;
    std::vector<double> spreads_;
    std::vector<double> squares_;  // the weighted sum of the squared gaps, each over its variance in squared spreads
    std::vector<double> counted_;  // and of the weights

    // By report.
    std::vector<std::uint8_t> faulty_;
    std::vector<float> deviations_;
    std::vector<float>
        counts_;  // 1 for a sound report that has others to be compared with, falling to 0 for a wild one
    std::vector<float> doubts_;
    std::vector<double> others_;
    std::vector<double> gaps_;  // from the others, less the source's lasting one
    std::vector<float> evidence_;
    std::vector<float> earlier_odds_;
};

template <class Visit>
void Fit::for_each_round(Team team, const Visit& visit) const {
    const std::size_t rounds = panel_.rounds();
    team.sized_for(blocks_, panel_.size()).run(blocks_, [&](std::size_t block, std::size_t /*worker*/) {
        for (std::size_t round = rounds * block / blocks_; round < rounds * (block + 1) / blocks_; ++round) {
            if (panel_.count(round) > 0) visit(round, block);
        }
    });
}

template <class Sums, class Visit>
std::vector<Sums> Fit::sum_by_source(Team team, const Visit& visit) const {
    const std::size_t sources = sources_.size();
    std::vector<Sums> sums(blocks_ * sources);
    for_each_round(team, [&](std::size_t round, std::size_t block) { visit(round, &sums[block * sources]); });
    for (std::size_t i = sources; i < sums.size(); ++i) sums[i % sources] += sums[i];
    sums.resize(sources);
    return sums;
}

}  // namespace orme::review
