// One short round barely changes a long window. So after a solve that left the window within noise, its trust is
// carried for a few rounds, while a check on the new rounds alone says that the window is still within it.
//
// The check follows one direction over the sources. It starts as the window's top, which is the next to cross the
// threshold, and takes in each new round, so that it also turns toward any group that has just begun to lean. A pool
// of sources who each report seldom has no such direction, and its rounds are only checked one by one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/history/window.hpp"
#include "spectral/source_values.hpp"
#include "spectral/trust/trust_solver.hpp"

namespace orme {

class CarriedTrust {
public:
    // Whether a round may be checked. With newcomers it may not.
    bool is_open(std::size_t known_sources) const noexcept {
        return state_.rounds_left > 0 && known_sources == state_.known_sources;
    }
    // Whether trust has been carried since the last solve.
    bool was_used() const noexcept { return state_.used; }
    // As of that solve.
    double noise() const noexcept { return state_.noise; }
    std::size_t sources_in_window() const noexcept { return static_cast<std::size_t>(state_.sources); }

    // These two change nothing but scratch space and capacities.
    // Returns whether a window of one round, whose rows have these weights, leaves the whole window within noise.
    bool absorb(Window& round, std::span<const double> weights, Team team);
    // Starts again from a solve. `top_projections` is the rows' projections on the top direction that it left.
    void renew(const Window& window, std::size_t known_sources, double round_columns,
               const TrustSolver::Verdict& verdict, std::span<const double> weights,
               std::span<const double> top_projections);
    // `sources` are the rows of the window that the last of them was given.
    void commit(std::size_t known_sources, std::span<const Source> sources) noexcept;

    // The next round is then solved in full.
    void drop() noexcept;
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    struct State {
        std::uint64_t rounds_left = 0;
        std::uint64_t known_sources = 0;
        std::uint64_t sources = 0;  // in the window
        double mass = 0;            // their summed weight
        double noise = 0;
        double allowance = 0;  // the variance that the direction may still gain
        bool used = false;
    };
    struct Work {
        State next;
        std::vector<double> direction;  // by row
        std::vector<double> weighted;
        std::vector<double> image;
    };

    State state_;
    SourceValues direction_{0};
    Scratch<Work> work_;
};

}  // namespace orme
