#include "diagnose/recording.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace orme::cli::diagnose {
namespace {

// Columns are given up, down to kFewestColumns, until so many rounds fit.
constexpr std::size_t kWantedRounds = 32;
constexpr std::size_t kFewestColumns = 8;
constexpr std::size_t kMostLastChanges = std::size_t{1} << 18U;

// Sampling by a hash, unlike taking every second round, cannot fall in step with a daily cycle or a source's turns.
std::uint64_t hash_of(std::uint64_t number) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    return number * golden_ratio;
}

bool too_many(std::size_t rounds, std::size_t values) {
    return rounds > Recording::kMostRounds || (values > Recording::kMostValues && rounds > Recording::kFewestRounds);
}

}  // namespace

Recording::Recording(std::vector<std::string> value_names, const orme_estimator* estimator)
    : value_names_(std::move(value_names)), estimator_(estimator) {}

void Recording::choose_columns(std::size_t rows) {
    const std::size_t room = kMostValues / (kWantedRounds * std::max<std::size_t>(rows, 1));
    const std::size_t count = std::min(input_columns(), std::clamp(room, kFewestColumns, kMostColumns));
    for (std::size_t i = 0; i < count; ++i) columns_.push_back(i * input_columns() / count);
}

// Sources mostly come in the same order each round, so one comparison spares a look-up.
bool Recording::find_source(const char* name, std::size_t guess, std::size_t& index) const {
    const char* const known = orme_source_name(estimator_, guess);
    index = guess;
    return (known != nullptr && std::strcmp(known, name) == 0) || orme_find_source(estimator_, name, &index) == ORME_OK;
}

template <class Visit>
void Recording::for_each_last_change(const RecordedRound& round, Visit visit) {
    for (std::size_t row = 0; row < round.sources.size(); ++row) {
        const std::size_t first = round.sources[row] * columns();
        if (first >= last_changes_.size()) continue;
        for (std::size_t column = 0; column < columns(); ++column) {
            visit(last_changes_[first + column], round.values[row * columns() + column]);
        }
    }
}

void Recording::add(const Round& round, std::span<const double> estimate) {
    if (count_ == 0) choose_columns(round.names.size());
    RecordedRound kept = std::move(spare_);
    kept.number = count_++;
    kept.label = std::make_shared<const std::string>(round.label);
    kept.estimate.clear();
    kept.sources.clear();
    kept.values.clear();
    // Storage left by a far larger round would be memory that the bounds do not count.
    if (kept.sources.capacity() > 2 * round.names.size()) {
        kept.sources.shrink_to_fit();
        kept.values.shrink_to_fit();
    }
    kept.sources.reserve(round.names.size());
    kept.values.reserve(round.names.size() * columns());
    for (const std::size_t column : columns_) kept.estimate.push_back(estimate[column]);
    for (std::size_t row = 0, guess = 0; row < round.names.size(); ++row) {
        std::size_t source = 0;
        const bool absent = !round.weights.empty() && round.weights[row] == 0;
        if (absent || !find_source(round.names[row], guess, source)) continue;
        guess = source + 1;
        kept.sources.push_back(static_cast<std::uint32_t>(source));
        for (const std::size_t column : columns_) kept.values.push_back(round.values[row * round.dim + column]);
    }

    last_changes_.resize(std::min(orme_source_count(estimator_), kMostLastChanges / columns()) * columns());
    for_each_last_change(kept, [&](LastChange& change, double value) {
        if (!std::isfinite(value) || value == change.value) return;
        change.value = value;
        change.round = kept.number;
    });

    latest_values_ += kept.values.size();
    latest_.push_back(std::move(kept));
    while (too_many(latest_.size(), latest_values_)) retire_oldest();
}

void Recording::retire_oldest() {
    RecordedRound round = std::move(latest_.front());
    latest_.pop_front();
    latest_values_ -= round.values.size();
    for_each_last_change(round, [&](LastChange& change, double) {
        if (change.round == round.number) change.label = round.label;
    });
    if (hash_of(round.number) > sample_bound_) {
        spare_ = std::move(round);
        return;
    }
    earlier_values_ += round.values.size();
    earlier_.push_back(std::move(round));
    while (too_many(earlier_.size(), earlier_values_)) {
        sample_bound_ /= 2;
        std::erase_if(earlier_, [&](const RecordedRound& old) { return hash_of(old.number) > sample_bound_; });
        earlier_values_ = 0;
        for (const RecordedRound& old : earlier_) earlier_values_ += old.values.size();
    }
}

std::vector<const RecordedRound*> Recording::rounds() const {
    std::vector<const RecordedRound*> all;
    all.reserve(earlier_.size() + latest_.size());
    for (const RecordedRound& round : earlier_) all.push_back(&round);
    for (const RecordedRound& round : latest_) all.push_back(&round);
    return all;
}

const std::string* Recording::unchanged_since(std::size_t source, std::size_t column) const {
    const std::size_t at = source * columns() + column;
    if (at >= last_changes_.size() || last_changes_[at].round >= latest_.front().number) return nullptr;
    return last_changes_[at].label.get();
}

}  // namespace orme::cli::diagnose
