#include "api/estimator.hpp"

#include <algorithm>
#include <numeric>

#include "api/methods.hpp"
#include "base/error.hpp"
#include "base/storage.hpp"
#include "review/health/health.hpp"

namespace orme {
namespace {

SourceTable checked_table(std::size_t sources) {
    if (sources > ORME_MAX_SOURCES) {
        fail(ORME_ERROR_LIMIT, "sources is ", sources, ", but the limit is ", ORME_MAX_SOURCES);
    }
    return SourceTable(sources);
}

}  // namespace

Estimator::Estimator(std::size_t sources, const Options& options)
    : Estimator(std::make_shared<const Options>(options.in_force()), checked_table(sources)) {}

Estimator::Estimator(SharedOptions in_force, SourceTable sources)
    : options_(std::move(in_force)),
      sources_(std::move(sources)),
      method_(find_method(method_table(), options_->settings().method)
                  .make(options_->settings(), sources_.named() ? 0 : sources_.size())),
      health_(options_->settings().health ? std::make_unique<review::Health>() : nullptr) {}

Estimator::Estimator(const Estimator& other)
    : options_(other.options_),
      sources_(other.sources_),
      method_(other.method_->clone()),
      health_(other.health_ ? std::make_unique<review::Health>(*other.health_) : nullptr),
      results_(other.results_),
      rounds_(other.rounds_),
      note_(other.note_),
      threads_(other.threads_) {}

Estimator::Estimator(Estimator&& other) noexcept = default;
Estimator::~Estimator() = default;

void Estimator::set_shards(Shards shards) {
    if (shards.active() && !method_->can_shard()) {
        fail(ORME_ERROR_UNSUPPORTED, "method ", options_->settings().method,
             " cannot be sharded; adaptive, diverse and filter can");
    }
    if (shards.active() && !options_->settings().angles.empty()) {
        fail(ORME_ERROR_UNSUPPORTED, "an estimator with the option angles cannot be sharded");
    }
    shards_ = shards;
}

void check_note(std::string_view text) {
    if (text.size() > ORME_MAX_NOTE_BYTES) {
        fail(ORME_ERROR_LIMIT, "the note has ", text.size(), " bytes, but the limit is ", ORME_MAX_NOTE_BYTES);
    }
    if (text.find('\0') != std::string_view::npos || !is_utf8(text)) {
        fail(ORME_ERROR_ARGUMENT, "the note is not valid UTF-8");
    }
}

void Estimator::set_note(std::string_view text) {
    check_note(text);
    std::string(text).swap(note_);
}

void Estimator::push(const Reports& reports) {
    const Team team(threads_);
    const std::size_t known = sources_.size();
    Round round;
    review::Health::Step health_step;
    try {
        std::span<double> sums;
        shards_.together([&] {
            round = intake_.admit(reports, sources_, options_->settings(), shards_.active());
            if (!options_->settings().angles.empty()) round = unwrapped_.make(round, options_->settings());
            sums = method_->measure(round, team);
            return shards_.active() ? digest_of(*options_, rounds_, sources_, round) : Digest{};
        });
        shards_.sum(sums);
        if (options_->settings().whole_reports) measure_complete_rows(round, team);
        shards_.together([&] {
            method_->prepare(round, team);
            if (health_) health_step = health_->prepare(round, rounds_, options_->settings(), team);
            results_.estimate.reserve(round.dim());
            results_.standard_error.reserve(round.dim());
            make_room(results_.reporters, round.rows());
            if (method_->rates_sources()) make_room(results_.round_weights, round.rows());
            return Digest{};
        });
    } catch (...) {
        sources_.truncate(known);
        throw;
    }
    if (health_) health_->commit(health_step);
    commit(round, team);
}

// Only the sums tell which rows have a gap in some shard.
void Estimator::measure_complete_rows(Round& round, Team team) {
    std::span<double> sums;
    shards_.together([&] {
        if (method_->drop_rows(round)) sums = method_->measure(round, team);
        return Digest{};
    });
    if (!sums.empty()) shards_.sum(sums);
}

void Estimator::commit(const Round& round, Team team) noexcept {
    results_.estimate.resize(round.dim());
    results_.standard_error.resize(round.dim());
    const bool everyone_again = round.rows() == sources_.size() && round.rows() == results_.reporters.size();
    if (!everyone_again) results_.reporters.assign(round.sources.begin(), round.sources.end());
    results_.round_weights.resize(method_->rates_sources() ? round.rows() : 0);
    results_.warnings = intake_.warnings() | unwrapped_.warnings();
    method_->commit(round, team, results_);
    sources_.count_reports(results_.reporters);
    ++rounds_;
    for (const std::size_t coordinate : options_->settings().angles) {
        results_.estimate[coordinate] = wrap_angle(results_.estimate[coordinate], options_->settings());
    }
}

Source Estimator::find(std::string_view name) const {
    if (!sources_.named()) fail(ORME_ERROR_ARGUMENT, "this estimator knows its sources by position, not by name");
    const std::optional<Source> source = sources_.find(name);
    if (!source) fail(ORME_ERROR_ARGUMENT, "no source is named ", quote(name));
    return *source;
}

void Estimator::forget(std::string_view name) {
    const Source source = find(name);
    method_->forget(source);
    if (health_) health_->forget(source);
    sources_.remove(source);

    std::vector<Source>& reporters = results_.reporters;
    std::vector<double>& weights = results_.round_weights;
    auto at = std::lower_bound(reporters.begin(), reporters.end(), source);
    if (at != reporters.end() && *at == source) {
        if (!weights.empty()) weights.erase(weights.begin() + (at - reporters.begin()));
        at = reporters.erase(at);
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        for (double& weight : weights) weight = total > 0 ? weight / total : 1 / static_cast<double>(weights.size());
    }
    std::for_each(at, reporters.end(), [](Source& later) { --later; });
}

// A copy of a method leaves its working memory behind.
void Estimator::release_scratch() {
    method_ = method_->clone();
    intake_ = {};
    unwrapped_ = {};
}

const Results& Estimator::results() const {
    if (rounds_ == 0) fail(ORME_ERROR_NO_DATA, "there is no result yet, as no round has been pushed");
    return results_;
}

void Estimator::drop_estimate() noexcept {
    results_.estimate = std::vector<double>();
    results_.standard_error = std::vector<double>();
}

// A shard's slice may be empty.
const Results& Estimator::estimated() const {
    if (results().estimate.empty() && !shards_.active()) {
        fail(ORME_ERROR_NO_DATA, "the last round's estimate was dropped, as it is from a checkpoint");
    }
    return results_;
}

void Estimator::require_calibration(bool Settings::*learnt, const char* kind) const {
    if (options_->settings().*learnt) return;
    fail(ORME_ERROR_UNSUPPORTED, "this estimator does not learn each source's ", kind,
         "; that needs method adaptive with calibrate=", kind, " or both");
}

void Estimator::require_ratings() const {
    if (method_->rates_sources()) return;
    fail(ORME_ERROR_UNSUPPORTED, "method ", options_->settings().method,
         " gives no trust or round weights; adaptive, diverse and filter do");
}

}  // namespace orme
