// Records a round's two camps, and under the option `explain` what the gate and the shift limit did.
#pragma once

#include <span>
#include <vector>

#include "base/storage.hpp"
#include "core/explanation.hpp"
#include "spectral/passes/first_pass.hpp"
#include "spectral/passes/second_pass.hpp"
#include "spectral/passes/whole_reports.hpp"

namespace orme {

class Explainer {
public:
    // These are part of prepare. The first is for every round. With `explain` one of the others follows it.
    void begin(const Round& round, const FirstPass& pass);
    // Lists each value that the gate may cut, and returns where the second pass is to record its limits.
    LimitRecord expect_cuts(const Round& round, const Locations& locations);
    // With combine=reports. `weights` are the rows' final weights, which sum to 1.
    void record_reports(const Round& round, const WholeReports& reports, std::span<const double> weights);

    // After the second pass.
    void commit(const Locations& locations) noexcept;

    Explanation& last() noexcept { return last_; }
    const Explanation& last() const noexcept { return last_; }

private:
    struct Work {
        Explanation next;
        std::vector<double> half_bounds;  // of the gate; empty unless cuts are expected
        std::vector<double> values;
    };

    Explanation last_;
    Scratch<Work> work_;
};

}  // namespace orme
