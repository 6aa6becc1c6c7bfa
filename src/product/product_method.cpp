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
      panel_(groupings, sources) {}

void ProductMethod::reserve(const Round& round, Team team, std::size_t questions) {
    require_data(round, domain_);
    panel_.reserve(round.known_sources);
    roll_.prepare(round, domain_, epsilon_, noisy_);
    const std::size_t workers = pollsters(team, round.rows(), questions).size();
    extend(polls_, workers);
    for (std::size_t worker = 0; worker < workers; ++worker) {
        polls_[worker].reserve(round, panel_.slots_for(round.known_sources), min_group_, questions);
    }
}

void ProductMethod::commit(const Round& round, Team team, Results& results) noexcept {
    panel_.enrol(round.known_sources);
    roll_.seat(round, panel_);
    std::fill(results.estimate.begin(), results.estimate.end(), kMissing);
    std::fill(results.standard_error.begin(), results.standard_error.end(), kMissing);
    estimate(round, team, results);
    if ((results.warnings & ORME_WARN_INVALID_VALUE) != 0) strike_idle(round, domain_, results.reporters);
}

Voters ProductMethod::voters_in(const Round& round, std::size_t column, std::size_t count, Results& results) noexcept {
    results.warnings |= column_warnings(round, domain_, column, count);
    return count == round.rows() ? roll_.everyone() : roll_.present(round, column);
}

Team ProductMethod::pollsters(Team team, std::size_t voters, std::size_t questions) const noexcept {
    return team.sized_for(groupings(), groupings() * voters * questions);
}

void ProductMethod::take(Poll& poll, std::size_t grouping, const Voters& voters, double gamma,
                         std::size_t questions) noexcept {
    const std::uint64_t noise = draw(draw(draw(seed_, 0), steps_), grouping);
    poll.take(panel_[grouping], voters, {min_group_, gamma, noise, questions});
}

void ProductMethod::save(Writer& writer) const {
    writer.number(steps_);
    panel_.save(writer);
}

void ProductMethod::load(Reader& reader, std::size_t known_sources) {
    steps_ = reader.number<std::uint64_t>();
    panel_.load(reader, known_sources);
}

}  // namespace orme::product
