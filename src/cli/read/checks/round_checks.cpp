#include "read/checks/round_checks.hpp"

#include <utility>

#include "read/cells/vocabulary.hpp"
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

}  // namespace

void RoundChecks::see(const Round& round) {
    if (sample_.size() == kMostSampleRounds || sample_values_ > kMostSampleValues || round.names.empty()) return;
    sample_values_ += round.values.size();
    if (round.values.size() <= kLargestSampleRound) sample_.push_back(round);
}

std::vector<std::string> RoundChecks::warnings() const {
    std::vector<std::string> out = {lone_reports(), angles(), mixed_quantities(stages_, sample_)};
    std::erase(out, "");
    return out;
}

std::string RoundChecks::lone_reports() const {
    const auto lone = std::ranges::count_if(sample_, [](const Round& round) { return round.names.size() == 1; });
    if (sample_.size() < 3 || static_cast<std::size_t>(lone) * 2 <= sample_.size() ||
        stages_.parser.sources().size() < 2)
        return "";
    const std::string fact = "most rounds have one report, so nothing is compared";
    if (stages_.options.every > 0) return fact + "; give a longer --every, or --hold if sources report only on change";
    const ColumnList& columns = stages_.columns.round;
    constexpr double earliest_unix_time = 1e8;
    const bool numbers_are_times =
        sample_[0].position.key().major > earliest_unix_time ||
        (!columns.empty() && accessory_in(stages_.table.head().names[columns[0]]) == Accessory::time);
    std::unordered_map<const char*, double> latest;
    std::vector<double> gaps;
    for (const Round& round : sample_) {
        const std::optional<double> time = time_of(round, numbers_are_times);
        if (!time) return fact + "; check --round and --source";
        for (const char* const name : round.names) {
            const auto [entry, is_new] = latest.emplace(name, *time);
            if (!is_new) gaps.push_back(*time - std::exchange(entry->second, *time));
        }
    }
    if (gaps.empty()) gaps = {time_of(sample_.back(), true).value_or(0) - time_of(sample_[0], true).value_or(0)};
    std::ranges::sort(gaps);
    const Nanos every = usual_duration_from(gaps[gaps.size() / 2]);
    const Nanos hold = usual_duration_from(2 * gaps.back());
    return concat(fact, "; give --every ", duration_text(every), " to gather them, and --hold ",
                  duration_text(std::min(hold, every * 1000)), " too if sources report only on change");
}

// By its name, or because one round's reports lie on both sides of north and nowhere else.
std::string RoundChecks::angles() const {
    const std::vector<std::string>& names = stages_.parser.names();
    const Head& head = stages_.table.head();
    const bool sources_say_so =
        !stages_.columns.is_long() &&
        std::ranges::all_of(stages_.plan.values, [&](Column column) { return is_angle_name(head.names[column]); });
    std::string found;
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (stages_.parser.angles()[column]) continue;
        double largest = 0;
        std::size_t beyond = 0;
        std::size_t all = 0;
        std::size_t straddling = 0;
        for (const Round& round : sample_) {
            std::array<std::size_t, 3> sides{};  // just east of north, just west, and elsewhere
            for (std::size_t at = column; at < round.values.size(); at += round.dim) {
                const double value = round.values[at];
                if (std::isnan(value)) continue;
                ++all;
                beyond += is_angle(value) ? 0 : 1;
                if (is_angle(value)) largest = std::max(largest, std::abs(value));
                ++sides[value > 0 && value < 45 ? 0 : value > 315 && value <= 360 ? 1 : 2];
            }
            straddling += sides[0] > 1 && sides[1] > 1 && sides[2] == 0 ? 1 : 0;
        }
        const bool named = (sources_say_so || is_angle_name(names[column])) && largest > 45 && beyond * 5 <= all;
        if (named || (straddling > 0 && beyond == 0)) found += concat(found.empty() ? "" : ",", names[column]);
    }
    if (found.empty()) return "";
    return concat("if ", quote(found), " is in degrees of a circle, 359 and 1 must average 0, not 180; give --angles ",
                  shell_word(found));
}

}  // namespace orme::cli
