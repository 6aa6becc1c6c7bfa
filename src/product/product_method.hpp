// What the four product methods share: the groupings, the reporters, and the saved form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "core/method.hpp"
#include "product/group_median.hpp"
#include "product/groups.hpp"
#include "product/reporters.hpp"

namespace orme::product {

// Each coordinate splits the groups that the next one uses, so a round cannot be worked out without changing them.
// Hence `prepare` only checks and reserves, and all the work is done in `commit`.
class ProductMethod : public Method {
public:
    void commit(const Round& round, Team team, Results& results) noexcept final;
    void forget(Source source) noexcept final { groupings_.forget(source); }
    void save(Writer& writer) const final;
    void load(Reader& reader, std::size_t known_sources) final;

protected:
    ProductMethod(const Settings& settings, Domain domain, std::size_t groupings, std::size_t sources);

    // For `prepare`: makes room for steps of this many questions on each grouping.
    void reserve(const Round& round, Team team, std::size_t questions);
    // Fills in the results, whose estimates and standard errors are NaN until then.
    virtual void estimate(const Round& round, Team team, Results& results) noexcept = 0;

    double epsilon() const noexcept { return epsilon_; }
    bool noisy() const noexcept { return noisy_; }
    std::uint64_t seed() const noexcept { return seed_; }
    std::size_t groupings() const noexcept { return groupings_.size(); }

    const ReporterView& everyone() const noexcept { return reporter_lists_.everyone(); }
    // Those behind a column's `count` usable values, whose warnings are added to the results.
    ReporterView reporters_in(const Round& round, std::size_t column, std::size_t count, Results& results) noexcept;

    // The threads that are worth waking for a step on each grouping.
    Team team_for(Team team, std::size_t reporters, std::size_t questions) const noexcept;
    GroupMedian& scratch_of(std::size_t worker) noexcept { return scratch_[worker]; }
    void count_bits(GroupMedian& step, std::size_t grouping, const ReporterView& reporters, double gamma,
                    std::size_t questions) noexcept;
    // Call when each grouping has had its step, so that the next ones draw new noise.
    void end_step() noexcept { ++steps_; }

private:
    Domain domain_;
    double epsilon_;
    std::size_t min_group_;
    bool noisy_;
    std::uint64_t seed_;

    Groupings groupings_;
    std::uint64_t steps_ = 0;

    Scratch<ReporterLists> reporter_lists_;
    Scratch<std::vector<GroupMedian>> scratch_;
};

}  // namespace orme::product
