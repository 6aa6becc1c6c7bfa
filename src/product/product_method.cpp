#include "product/product_method.hpp"

#include <algorithm>

#include "base/reader.hpp"
#include "base/writer.hpp"
#include "product/draws.hpp"

namespace orme::product {
namespace {

// From here up, min_group means the same: never split.
constexpr std::uint64_t kNeverSplits = std::uint64_t{4} * ORME_MAX_SOURCES;

}  // namespace

ProductMethod::ProductMethod(const Settings& settings, Domain domain, std::size_t groupings, std::size_t sources)
    : domain_(domain),
      epsilon_(settings.epsilon),
      min_group_(static_cast<std::size_t>(std::min(settings.min_group, kNeverSplits))),
      noisy_(settings.label_noise),
      seed_(settings.seed),
      groupings_(groupings, sources) {}

void ProductMethod::reserve(const Round& round, Team team, std::size_t questions) {
    require_data(round, domain_);
    groupings_.reserve(round.known_sources);
    reporter_lists_.prepare(round, domain_, epsilon_, noisy_);
    const std::size_t workers = team_for(team, round.rows(), questions).size();
    extend(scratch_, workers);
    for (std::size_t worker = 0; worker < workers; ++worker) {
        scratch_[worker].reserve(round, groupings_.slots_for(round.known_sources), min_group_, questions);
    }
}

void ProductMethod::commit(const Round& round, Team team, Results& results) noexcept {
    groupings_.add_sources(round.known_sources);
    reporter_lists_.find_slots(round, groupings_);
    std::fill(results.estimate.begin(), results.estimate.end(), kMissing);
    std::fill(results.standard_error.begin(), results.standard_error.end(), kMissing);
    estimate(round, team, results);
    if ((results.warnings & ORME_WARN_INVALID_VALUE) != 0) remove_unusable(round, domain_, results.reporters);
}

ReporterView ProductMethod::reporters_in(const Round& round, std::size_t column, std::size_t count,
                                         Results& results) noexcept {
    results.warnings |= column_warnings(round, domain_, column, count);
    return count == round.rows() ? reporter_lists_.everyone() : reporter_lists_.present(round, column);
}

Team ProductMethod::team_for(Team team, std::size_t reporters, std::size_t questions) const noexcept {
    return team.sized_for(groupings(), groupings() * reporters * questions);
}

void ProductMethod::count_bits(GroupMedian& step, std::size_t grouping, const ReporterView& reporters, double gamma,
                               std::size_t questions) noexcept {
    const std::uint64_t noise = draw(draw(draw(seed_, 0), steps_), grouping);
    step.count(groupings_[grouping], reporters, {min_group_, gamma, noise, questions});
}

void ProductMethod::save(Writer& writer) const {
    writer.number(steps_);
    groupings_.save(writer);
}

void ProductMethod::load(Reader& reader, std::size_t known_sources) {
    steps_ = reader.number<std::uint64_t>();
    groupings_.load(reader, known_sources);
}

}  // namespace orme::product
