#include "review/diagnosis/groups.hpp"

#include "review/statistics.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kMostTries = 48;
constexpr double kLeastCorrelation = 0.4;
// Standard errors beyond the largest that chance gives among so many pairs.
constexpr double kMargin = 2;

using Deviations = std::vector<Deviation>;

// The sum of some candidates' deviations, by cell.
struct Sum {
    std::vector<double> sizes;
    std::vector<std::uint32_t> counts;

    explicit Sum(std::size_t cells) : sizes(cells), counts(cells) {}

    void add(const Deviations& deviations) {
        for (const auto [cell, size] : deviations) {
            sizes[cell] += size;
            ++counts[cell];
        }
    }

    // With the mean of the others, over the cells that both have. It is 0 unless Fisher's z passes `least_z`.
    double correlation(const Deviations& deviations, bool is_part, double least_z) const {
        double xx = 0;
        double yy = 0;
        double xy = 0;
        double shared = 0;
        for (const auto [cell, size] : deviations) {
            const std::uint32_t others = counts[cell] - (is_part ? 1 : 0);
            if (others == 0) continue;
            const double mean = (sizes[cell] - (is_part ? size : 0)) / others;
            xx += square(size);
            yy += square(mean);
            xy += size * mean;
            ++shared;
        }
        if (shared < 6 || xx == 0 || yy == 0) return 0;
        const double r = std::min(xy / std::sqrt(xx * yy), 1.0);
        return r > std::tanh(least_z / std::sqrt(shared - 3)) ? r : 0;
    }
};

}  // namespace

std::vector<std::vector<Member>> correlated_groups(const std::vector<Deviations>& candidates, std::size_t cells) {
    std::vector<std::vector<Member>> groups;
    if (candidates.size() < 2) return groups;
    const double least_z = std::sqrt(2 * std::log(static_cast<double>(candidates.size()))) + kMargin;
    std::vector<bool> placed(candidates.size());
    const std::size_t tries = std::min(candidates.size(), kMostTries);
    for (std::size_t attempt = 0; attempt < tries; ++attempt) {
        const std::size_t first = attempt * candidates.size() / tries;
        if (placed[first]) continue;
        // Those who follow the first member give a less noisy picture of the group, against which all are then tried.
        Sum alone(cells);
        alone.add(candidates[first]);
        Sum core = alone;
        std::vector<bool> in_core(candidates.size());
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            if (i == first || placed[i] || alone.correlation(candidates[i], false, least_z) == 0) continue;
            core.add(candidates[i]);
            in_core[i] = in_core[first] = true;
        }
        if (!in_core[first]) continue;
        std::vector<Member> group;
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            const double correlation = placed[i] ? 0 : core.correlation(candidates[i], in_core[i], least_z);
            if (correlation >= kLeastCorrelation) group.push_back({i, correlation});
        }
        if (group.size() < 2) continue;
        for (const Member& member : group) placed[member.candidate] = true;
        groups.push_back(std::move(group));
    }
    return groups;
}

}  // namespace orme::review
