// What the spectral methods share: measure the round, weigh its reporters, and take the weighted mean.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "core/method.hpp"
#include "spectral/calibration/calibration.hpp"
#include "spectral/explainer.hpp"
#include "spectral/passes/first_pass.hpp"
#include "spectral/passes/second_pass.hpp"
#include "spectral/passes/whole_reports.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class TwoPassMethod : public Method, protected Scaling {
public:
    std::span<double> measure(const Round& round, Team team) final;
    bool drop_rows(Round& round) final;
    void prepare(const Round& round, Team team) final;
    void commit(const Round& round, Team team, Results& results) noexcept final;

    bool can_shard() const noexcept final { return true; }
    bool rates_sources() const noexcept final { return true; }
    void trust(std::span<double> out) const noexcept final;
    void offsets(std::span<double> out, std::size_t dim) const final;
    void noise(std::span<double> out) const final;
    const Explanation* explanation() const noexcept final { return &explainer_.last(); }

protected:
    TwoPassMethod(const PassRules& rules, const Settings& settings);

    // Part of measure. See PassRules::finds_gaps.
    virtual bool finds_gaps() const noexcept { return false; }
    // Part of prepare. Gives each reporter's weight in this round, and returns any warnings.
    virtual unsigned weigh(const Round& round, Team team, std::span<double> weights) = 0;
    // Part of prepare, with combine=reports. Lowers the weights of wild rows, and returns any warnings.
    virtual unsigned limit_reports(WholeReports& /*reports*/, RowWeighting& /*weights*/, Team /*team*/) { return 0; }
    // Part of commit, before the second pass.
    virtual void remember(const Round& round) noexcept = 0;

    double epsilon() const noexcept { return rules_.epsilon; }
    const FirstPass& first_pass() const noexcept { return work_.first_pass; }
    const Reporters& reporters() const noexcept { return work_.reporters; }
    std::size_t workers() const noexcept { return work_.tiles.workers(); }
    // For each row, as of the round before.
    std::span<const std::uint8_t> trusted_before() const noexcept { return work_.trusted_before; }

    SourceValues trust_{1};
    Calibration calibration_;
    Explainer explainer_;

private:
    struct Work {
        Tiles tiles;
        FirstPass first_pass;
        SecondPass second_pass;
        WholeReports whole_reports;
        std::span<const Source> sources;  // of the rows
        Reporters reporters;
        RowWeighting weighting;
        std::vector<double> weights_without_noise;  // without the part that noise earned
        std::vector<double> noise_factors;
        std::vector<std::uint8_t> trusted_before;
        std::vector<double> round_trust;
        std::vector<double> source_weights;  // the reporters' source weights, times their noise weights
        std::vector<double> sorted_source_weights;
        unsigned warnings = 0;
        unsigned dropped_warnings = 0;  // of the rows that were taken out
    };

    void find_reporters(const Round& round);
    void set_weights(const Round& round, std::span<const double> factors, std::vector<double>& weights);
    void remove_offsets(const StripVisit& visit) noexcept final;
    bool correct(const StripVisit& visit, const double* centres, const Limits& limits,
                 PerColumn<double>& half_corrections) noexcept final;

    PassRules rules_;
    bool whole_reports_;
    bool explains_;
    Scratch<Work> work_;
};

}  // namespace orme
