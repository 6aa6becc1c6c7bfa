// The trust of `adaptive`: the history, and the two solves that weigh a round's reporters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/options.hpp"
#include "spectral/source_values.hpp"
#include "spectral/trust/carried_trust.hpp"
#include "spectral/trust/solve_workspace.hpp"
#include "spectral/trust/trust_solver.hpp"

namespace orme {

class WindowTrust {
public:
    explicit WindowTrust(const Settings& settings)
        : rules_{settings.epsilon, settings.safeguard}, history_(settings.window) {}

    // The caller fills this in before each solve.
    HistoryChunk& round() noexcept { return work_.chunk; }
    // Gives each of its members' weight in this round. It changes nothing but scratch space and capacities.
    TrustSolver::Verdict solve(std::size_t known_sources, const SourceValues& trust, Team team,
                               std::span<double> weights);
    // After a solve.
    Window& round_alone() noexcept { return work_.round; }
    std::size_t sources_in_window() const noexcept {
        return work_.carried ? carried_.sources_in_window() : work_.window.size();
    }
    std::uint64_t rounds() const noexcept { return history_.rounds(); }
    double mean_columns() const noexcept { return history_.mean_columns(); }

    // Calls `visit` for each source that leaves the window with the coming commit.
    template <class Visit>
    void for_each_leaver(const Visit& visit) const noexcept {
        for (const HistoryChunk& chunk : history_.expiring()) {
            for (const Source source : chunk.members) {
                if (!work_.window.holds(source)) visit(source);
            }
        }
    }
    // Files the round, and stores the solved trust, for which the caller has made room.
    void commit(std::size_t known_sources, SourceValues& trust) noexcept;

    void forget(Source source) noexcept;
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    struct Work : SolveWorkspace {
        bool carried = false;  // whether the round needed no solve over the window
        TrustSolver solver;
        std::vector<double> trust;  // these four are indexed by row of the window
        std::vector<double> overruled;
        std::vector<double> first_warm;
        std::vector<double> later_warm;
        std::vector<double> strictest;  // these two by reporter
        std::vector<double> image;
    };

    bool carry(std::size_t known_sources, const SourceValues& trust, Team team, std::span<double> weights);
    bool excess_moves_estimate(std::span<const double> weights, Team team);

    TrustRules rules_;
    SourceValues first_warm_{0};
    SourceValues later_warm_{0};
    History history_;
    CarriedTrust carried_;
    Scratch<Work> work_;
};

}  // namespace orme
