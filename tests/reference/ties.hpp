// The steps off a tie that `adaptive` takes to be real, for one column.
#pragma once

#include <numeric>

#include "trust.hpp"

namespace reference {

// The largest number of which 1 and all the values are multiples; 0 if any has over six decimals.
inline double written_step(const std::vector<double>& values) {
    long long millionths = 1000000;
    for (const double value : values) {
        if (std::round(value * 1e6) / 1e6 != value) return 0;
        millionths = std::gcd(millionths, std::llround(value * 1e6));
    }
    return static_cast<double>(millionths) / 1e6;
}

struct Steps {
    ArrayXd furthest;      // each source's, lately
    double usual = 0;      // the trusted sources' median step; 0 until there is one
    double confirmed = 0;  // by more witnesses than can be liars

    void fade() {
        furthest *= 0.99;
        confirmed *= 0.99;
    }

    // `distances` from the tie are NaN for the absent, and `trusted` is 0 or 1.
    void update(const ArrayXd& distances, const ArrayXd& trusted, std::size_t liars, bool must_be_back) {
        const double most_move = std::exp2(kTuning.step_move / 8);
        const auto toward = [&](double from, double to) {
            return from == 0 ? to : std::clamp(to, from / most_move, from * most_move);
        };
        // A tie that liars alone could make says nothing of sound events.
        if (!must_be_back || static_cast<std::size_t>((distances == 0).count()) > liars) {
            std::vector<double> steps;
            for (Index i = 0; i < distances.size(); ++i) {
                if (trusted[i] != 0 && distances[i] > 0) steps.push_back(distances[i]);
            }
            if (!steps.empty()) usual = toward(usual, Sample(steps).values[(steps.size() - 1) / 2]);
            if (usual > 0) furthest = (distances > furthest).select(distances, furthest);
        }
        ArrayXd witnessed = furthest * trusted;
        if (must_be_back) witnessed *= (distances == 0).cast<double>();
        const double reached = Sample(witnessed).values[static_cast<std::size_t>(witnessed.size()) - 1 - liars];
        if (reached > 0)
            confirmed = toward(confirmed, std::min(reached, usual * std::exp2(kTuning.most_confirmed / 8)));
    }
};

}  // namespace reference
