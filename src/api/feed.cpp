#include "api/feed.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "base/reader.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

using binning::Outcome;
using binning::Time;

template <class... Parts>
Feed::Refusal refusal(orme_status status, const char* cause, const Parts&... parts) {
    Feed::Refusal made{status, cause, {}};
    (append(made.sentence, parts), ...);
    return made;
}

std::string reading_of(std::string_view key, std::string_view source) {
    std::string words = "the reading from ";
    words += quote(source);
    if (!key.empty()) words.append(" for the key ").append(quote(key));
    return words;
}

std::optional<Feed::Refusal> fault_of_name(const char* what, const char* name, bool may_be_empty) {
    if (name == nullptr) return refusal(ORME_ERROR_ARGUMENT, "invalid", what, " is NULL");
    const std::string_view text(name, strnlen(name, ORME_MAX_NAME_BYTES + 1));
    if (text.size() > ORME_MAX_NAME_BYTES) {
        return refusal(ORME_ERROR_LIMIT, "limit", what, " is longer than the limit of ", ORME_MAX_NAME_BYTES, " bytes");
    }
    const char* const fault = text.empty() && may_be_empty ? nullptr : name_fault(text);
    if (fault != nullptr) return refusal(ORME_ERROR_ARGUMENT, "invalid", what, " ", fault);
    return std::nullopt;
}

binning::Merge merge_of(Duplicates duplicates) noexcept {
    using enum binning::Merge;
    return std::array{only, mean, first, last}[static_cast<std::size_t>(duplicates)];
}

FeedKey::SharedRules rules_of(std::size_t dim, const Settings& settings) {
    if (dim == 0) fail(ORME_ERROR_SHAPE, "dim is 0, but a reading needs at least one value");
    if (dim > ORME_MAX_FEED_DIM) fail(ORME_ERROR_LIMIT, "dim is ", dim, ", but a feed's limit is ", ORME_MAX_FEED_DIM);
    require_angles_within(dim, settings);
    if (settings.hold / settings.every > binning::kMostRoundsHeld) {
        fail(ORME_ERROR_LIMIT, "hold spans ", settings.hold / settings.every, " rounds, but the limit is ",
             binning::kMostRoundsHeld);
    }
    binning::Rules rules{std::make_shared<const binning::EvenGrid>(settings.every, settings.origin),
                         settings.every,
                         settings.hold,
                         settings.late.value_or(settings.every),
                         settings.silence,
                         settings.expire,
                         merge_of(settings.duplicates.value_or(Duplicates::mean)),
                         settings.max_sources,
                         std::vector<double>(dim),
                         settings.minimum,
                         settings.maximum};
    for (const std::size_t coordinate : settings.angles) rules.turns[coordinate] = settings.turn;
    // So that no round can pass a limit of the estimator's.
    if (settings.method == "diverse")
        rules.max_sources = std::min<std::size_t>(rules.max_sources, ORME_MAX_DIVERSE_REPORTS);
    if (settings.health) rules.max_sources = std::min(rules.max_sources, ORME_MAX_HEALTH_VALUES / dim);
    if (settings.learns_offsets) rules.max_sources = std::min(rules.max_sources, ORME_MAX_OFFSETS / dim);
    return std::make_shared<const binning::Rules>(std::move(rules));
}

}  // namespace

Feed::Feed(std::size_t dim, const Options& options)
    : options_(options.in_force(Job::feed)),
      rules_(rules_of(dim, options_.settings())),
      model_(0, options_.for_estimator()),
      queues_(dim) {}

// A method may have a limit of its own on the values in a report, which would otherwise show only when a round closes.
void Feed::try_method() const {
    const Settings& settings = options_.settings();
    const std::vector<double> values(dim(), std::clamp(0.0, settings.minimum, settings.maximum));
    const char* const name = "a";
    try {
        Estimator(model_).push({values.data(), nullptr, ORME_F64, 1, dim(), 0, 1, &name});
    } catch (const Error& error) {
        if (error.status() != ORME_ERROR_NO_DATA) throw;
    }
}

void Feed::set_note(std::string_view text) {
    check_note(text);
    std::string(text).swap(note_);
}

void Feed::require_dim(std::size_t given) const {
    if (given != dim()) fail(ORME_ERROR_SHAPE, "the reading has ", given, " values, but the feed takes ", dim());
}

std::optional<Feed::Refusal> Feed::add(const char* key, const char* source, Time time, const double* values,
                                       double weight) {
    if (auto fault = fault_of_name("the key", key, true)) return fault;
    if (auto fault = fault_of_name("the source's name", source, false)) return fault;
    if (!std::isfinite(weight) || weight < 0) {
        return refusal(ORME_ERROR_ARGUMENT, "invalid", reading_of(key, source), " has weight ", weight,
                       ", but a weight must be finite and at least 0");
    }
    if (time < -binning::kFarthest || time > binning::kFarthest) {
        return refusal(ORME_ERROR_ARGUMENT, "invalid", reading_of(key, source), " has the time ", time,
                       ", but a time must be within ", binning::kFarthest, " of 0");
    }
    if (weight == 0) return std::nullopt;
    const binning::Reading reading{source, time, {values, dim()}, 0, weight};
    if (time < advanced_ && rules_->grid->start_of(time) + rules_->every <= advanced_ - rules_->late) {
        return refusal_of(Outcome::late, key, reading);
    }

    const std::string_view name = key;
    auto entry = keys_.lower_bound(name);
    if (entry == keys_.end() || entry->first != name) {
        if (keys_.size() >= options_.settings().max_keys) {
            return refusal(ORME_ERROR_LIMIT, "limit", reading_of(key, source), " would pass max_keys, which is ",
                           keys_.size(), "; raise it, set expire, or forget a key");
        }
        FeedKey added(rules_, model_);
        const std::string owned(name);
        added.add(reading, context_of(owned));
        keys_.emplace_hint(entry, owned, std::move(added));
        return std::nullopt;
    }
    try {
        return refusal_of(entry->second.add(reading, context_of(entry->first)), key, reading);
    } catch (const Error& error) {
        if (error.status() != ORME_ERROR_LIMIT) throw;
        return refusal(ORME_ERROR_LIMIT, "limit", error.what());
    }
}

std::optional<Feed::Refusal> Feed::refusal_of(Outcome outcome, std::string_view key,
                                              const binning::Reading& reading) const {
    if (outcome == Outcome::added || outcome == Outcome::repeated) return std::nullopt;
    const std::string subject = reading_of(key, reading.source);
    switch (outcome) {
        case Outcome::late:
            return refusal(ORME_ERROR_TIME, "late", subject,
                           " is late, as its round has closed; the option late sets how long a round waits");
        case Outcome::ahead:
            return refusal(ORME_ERROR_TIME, "ahead", subject,
                           " is far ahead of the others' times; set its clock, or raise late if theirs are delayed");
        case Outcome::refused_repeat:
            return refusal(ORME_ERROR_ARGUMENT, "invalid", subject,
                           " is its second in the round, and duplicates is error");
        case Outcome::too_many_sources:
            return refusal(ORME_ERROR_LIMIT, "limit", subject, " would pass the limit of ", rules_->max_sources,
                           " sources; raise max_sources, set expire, or forget a source");
        default:
            return refusal(ORME_ERROR_LIMIT, "limit", subject,
                           " would pass the limit on open rounds; send readings in order of time, or raise late");
    }
}

void Feed::advance(Time time) {
    time = std::clamp(time, -binning::kFarthest, binning::kFarthest);
    for (auto entry = keys_.begin(); entry != keys_.end();) {
        entry->second.advance(time, context_of(entry->first));
        const bool has_expired = rules_->expire && entry->second.binning().sources.empty();
        entry = has_expired ? keys_.erase(entry) : std::next(entry);
    }
    advanced_ = time;
}

void Feed::flush() {
    for (auto& [name, key] : keys_) key.flush(context_of(name));
}

Feed::Keys::const_iterator Feed::find(std::string_view key) const {
    const auto entry = keys_.find(key);
    if (entry == keys_.end()) fail(ORME_ERROR_ARGUMENT, "the feed has no key ", quote(key));
    return entry;
}

void Feed::forget(std::string_view key) { keys_.erase(find(key)); }

void Feed::forget(std::string_view key, std::string_view source) {
    const std::string& name = find(key)->first;
    if (keys_.at(name).forget(source, context_of(name))) return;
    fail(ORME_ERROR_ARGUMENT, "the key ", quote(key), " has no source named ", quote(source));
}

Table Feed::sources(std::optional<std::string_view> key) const {
    struct Row {
        const std::string& key;
        const binning::SourceState& state;
        bool faulty = false;
        std::uint64_t reports = 0;
        double trust = std::numeric_limits<double>::quiet_NaN();
    };
    std::vector<Row> rows;
    std::vector<double> trust;
    const auto first = key ? find(*key) : keys_.begin();
    for (auto entry = first, end = key ? std::next(first) : keys_.end(); entry != end; ++entry) {
        const Estimator& estimator = entry->second.estimator();
        trust.resize(estimator.sources().size());
        if (estimator.rates_sources()) estimator.trust(trust);
        for (const binning::SourceState& state : entry->second.binning().sources) {
            Row row{entry->first, state};
            const std::optional<Source> source = estimator.sources().find(state.name);
            if (estimator.rates_sources()) row.trust = source ? trust[*source] : 1;
            if (source) row.reports = estimator.sources().report_count(*source);
            if (source && estimator.health() != nullptr) row.faulty = estimator.health()->is_faulty(*source);
            rows.push_back(row);
        }
    }
    Table table(rows.size());
    table.add_texts("key", rows, [](const Row& row) { return row.key; });
    table.add_texts("source", rows, [](const Row& row) { return row.state.name; });
    table.add_integers("faulty", rows, [](const Row& row) { return row.faulty || row.state.is_ahead; });
    table.add_integers("silent", rows, [](const Row& row) { return row.state.is_silent; });
    table.add_integers("reports", rows, &Row::reports);
    table.add_integers("last_time", rows, [](const Row& row) { return row.state.last_time; });
    table.add_numbers("trust", rows, &Row::trust);
    return table;
}

void Feed::save(Writer& writer) const {
    save_options(writer, options_);
    writer.count(dim());
    writer.text(note_);
    writer.number(advanced_);
    writer.count(keys_.size());
    for (const auto& [name, key] : keys_) {
        writer.text(name);
        key.save(writer);
    }
    queues_.save(writer);
}

Feed Feed::load(Reader& reader) {
    Reader::require(reader.version() >= 3, "no feed had this format version");
    const Options options = load_options(reader);
    Feed feed(reader.count(ORME_MAX_FEED_DIM), options);
    feed.note_ = load_text(reader, ORME_MAX_NOTE_BYTES);
    feed.advanced_ = reader.number<Time>();
    for (std::size_t left = reader.count(feed.options_.settings().max_keys); left > 0; --left) {
        std::string name = load_text(reader, ORME_MAX_NAME_BYTES);
        Reader::require(feed.keys_.empty() || feed.keys_.rbegin()->first < name, "the keys are out of order");
        feed.keys_.emplace_hint(feed.keys_.end(), std::move(name), FeedKey::load(reader, feed.rules_, feed.model_));
    }
    feed.queues_.load(reader);
    return feed;
}

}  // namespace orme
