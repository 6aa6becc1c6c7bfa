#include "read/checks/round_checks.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "read/cells/vocabulary.hpp"
#include "read/checks/directions.hpp"
#include "read/checks/mixed_quantities.hpp"
#include "read/time/zone.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostSampleRounds = 2000;
constexpr std::size_t kMostSampleValues = 10'000;
constexpr std::size_t kLargestSampleRound = 200'000;

// In seconds, if the label is a time.
std::optional<double> time_of(const Round& round, bool numbers_are_times) {
    const Key& key = round.position.key();
    if (round.position.is_time()) return key.major + key.minor;
    if (round.position.kind != Label::Kind::number || !numbers_are_times) return std::nullopt;
    return key.major * static_cast<double>(unix_unit(key.major)) / kSecond;
}

// From each source's report to its next, in seconds and in rising order. Empty if the rounds are no times.
std::vector<double> gaps_between_reports(const Stages& stages, std::span<const Round> sample) {
    constexpr double earliest_unix_time = 1e8;
    const ColumnList& columns = stages.columns.round;
    if (sample.empty() || columns.empty()) return {};
    const bool numbers_are_times = sample[0].position.key().major > earliest_unix_time ||
                                   accessory_in(stages.table.head().names[columns[0]]) == Accessory::time;
    std::unordered_map<const char*, double> latest;
    std::vector<double> gaps;
    for (const Round& round : sample) {
        const std::optional<double> time = time_of(round, numbers_are_times);
        if (!time) return {};
        for (const char* const name : round.names) {
            const auto [entry, is_new] = latest.emplace(name, *time);
            if (!is_new) gaps.push_back(*time - std::exchange(entry->second, *time));
        }
    }
    if (gaps.empty()) gaps = {time_of(sample.back(), true).value_or(0) - time_of(sample[0], true).value_or(0)};
    std::ranges::sort(gaps);
    return gaps;
}

}  // namespace

void RoundChecks::see(const Round& round) {
    if (sample_.size() == kMostSampleRounds || sample_values_ > kMostSampleValues || round.names.empty()) return;
    sample_values_ += round.values.size();
    if (round.values.size() > kLargestSampleRound) return;
    // A timed round's names last only until the next reading.
    for (const char*& name : sample_.emplace_back(round).names)
        name = names_.emplace(round.group, name).first->second.c_str();
}

std::vector<std::string> RoundChecks::warnings() const {
    return {unmarked_directions(stages_, sample_), stages_.parser.codes().warning(stages_.parser.names(), sample_)};
}

std::vector<Doubt> RoundChecks::doubts() const {
    const auto lone = std::ranges::count_if(sample_, [](const Round& round) { return round.names.size() == 1; });
    if (sample_.size() > 2 && static_cast<std::size_t>(lone) * 2 > sample_.size() &&
        stages_.parser.sources().size() > 1) {
        return {lone_reports()};
    }
    if (std::optional<Doubt> doubt = mixed_quantities(stages_, sample_, false)) return {std::move(*doubt)};
    return {};
}

TrialOutcome RoundChecks::judge_trial(bool is_partial, bool values_are_advised) const {
    if (!compares_sources(is_partial)) return {false, lone_reports()};
    if (std::optional<Doubt> doubt = mixed_quantities(stages_, sample_, values_are_advised)) return {false, doubt};
    return {true, unshared_values(stages_, sample_)};
}

// Whether most values have another source's beside them; in part of a file, whether most of some source's have.
bool RoundChecks::compares_sources(bool is_partial) const {
    if (is_partial && stages_.parser.sources().size() < 2) return true;
    // Rounds that are too large for the sample have many sources, or cannot be judged.
    if (sample_.empty()) return sample_values_ > 0;
    std::unordered_map<const char*, std::int64_t> balances;  // values with company, less those without
    for (const Round& round : sample_) {
        for (std::size_t column = 0; column < round.dim; ++column) {
            std::vector<const char*> present;
            for (std::size_t row = 0; row < round.names.size(); ++row) {
                if (!std::isnan(round.values[row * round.dim + column])) present.push_back(round.names[row]);
            }
            for (const char* const name : present) balances[is_partial ? name : nullptr] += present.size() > 1 ? 1 : -1;
        }
    }
    return std::ranges::any_of(balances, [](const auto& entry) { return entry.second > 0; });
}

Doubt RoundChecks::lone_reports() const {
    const ReadOptions& options = stages_.options;
    Doubt doubt{"most rounds have one report, so nothing is compared", {}, "check --round and --source"};
    double seconds = 2 * static_cast<double>(options.every) / kSecond;
    if (options.every > 0) {
        doubt.question = "check --source, or make --every longer";
        doubt.aside = "; sources that report only on change need --hold";
    } else {
        const std::vector<double> gaps = gaps_between_reports(stages_, sample_);
        if (gaps.empty()) return doubt;
        seconds = gaps[gaps.size() / 2];
        const Nanos hold = std::min(usual_duration_from(2 * gaps.back()), usual_duration_from(seconds) * 1000);
        doubt.aside = concat("; if sources report only on change, add --hold ", duration_text(hold));
    }
    for (const double factor : {1, 2, 6}) {
        doubt.remedies.push_back(
            {{{"--every", duration_text(usual_duration_from(seconds * factor))}}, "to gather them"});
    }
    return doubt;
}

}  // namespace orme::cli
