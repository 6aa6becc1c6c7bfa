// The second pass over a round: each coordinate's clipped, weighted mean, with its standard error.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/method.hpp"
#include "spectral/panels.hpp"
#include "spectral/scaling.hpp"

namespace orme {

// For each row of a round.
struct Voices {
    std::vector<double> says;           // near 1 at most
    std::vector<std::uint8_t> trusted;  // 0 or 1
};

class Averager {
public:
    void reserve(const Round& round, const Panels& panels);
    // Fills in the estimate and its standard error, and may add a warning.
    void run(const Round& round, Panels& panels, const Locations& locations, bool tapers, Scaling& scaling,
             const Voices& voices, Results& results) noexcept;
    // In proportion to a row's share of the say, summed over the columns.
    double share(std::size_t row) const noexcept { return static_cast<double>(workspaces_[0].shares[row]); }

private:
    struct alignas(64) Workspace {
        LaneBuffer panel_shares;
        std::vector<std::int64_t> shares;  // in fixed point, so that the order of the panels does not matter
        bool cut = false;
    };

    std::vector<Workspace> workspaces_;
};

}  // namespace orme
