#include "api/feed_key.hpp"

#include <algorithm>

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme {
namespace {

using binning::Time;

// More than the rounds that a fault can go back when it is raised.
constexpr std::size_t kStretchesKept = 1024;

void require_fit(const binning::State& state, const binning::Rules& rules) {
    const auto lie_before = [](const binning::Rows& rows, Time end) {
        for (std::size_t index = 0; index < rows.size(); ++index) {
            for (const binning::Tally& tally : rows.tallies(index)) {
                Reader::require(tally.last_time < end, "a reading lies outside its round");
            }
        }
    };
    const auto is_start = [&](Time time) { return rules.grid->start_of(time) == time; };
    Reader::require(!state.has_closed() || is_start(state.closed_until), "a round is off the grid");
    for (const binning::OpenRound& round : state.open) {
        Reader::require(is_start(round.start) && round.end == round.start + rules.every, "a round is off the grid");
        lie_before(round.rows, round.end);
    }
    lie_before(state.held, state.closed_until);
}

}  // namespace

// Hears the binner for the length of one call.
class FeedKey::Session final : public binning::Listener {
public:
    Session(FeedKey& key, const Context& context) : key_(key), context_(context) { queue_events(); }

    void on_round(const binning::ClosedRound& round) override {
        context_.queues.make_room_for_round();
        make_room(key_.stretches_, key_.stretches_.size() + 1);
        FeedQueues::Round result{context_.name, round.start, 0, ORME_WARN_EMPTY_COORDINATE | ORME_WARN_FEW_REPORTS};
        const Results* const results = push(round);
        if (results != nullptr) {
            note_start(round.start);
            result.reports = results->reporters.size();
            result.warnings = results->warnings;
            key_.unqueued_events_ = key_.events().size();
        }
        if (round.had_impossible_value) result.warnings |= ORME_WARN_INVALID_VALUE;
        context_.queues.add_round(std::move(result), results);
    }

    void on_alert(const binning::TimingAlert& alert) override {
        context_.queues.add_alert({context_.name, std::string(alert.source), alert.raised, alert.kind_name(),
                                   alert.sentence(), alert.time, alert.since});
    }

    void on_expiry(std::string_view source) override { key_.forget_past_of(source); }
    void after_round() override {
        queue_events();
        if (!context_.keeps_scratch) key_.estimator_.release_scratch();
    }

private:
    void queue_events() {
        for (; key_.unqueued_events_ > 0; --key_.unqueued_events_) {
            queue(key_.events().last(key_.unqueued_events_).front());
        }
    }

    void queue(const review::Event& event) {
        std::vector<RaisedAlert>& raised = key_.raised_;
        RaisedAlert alert{key_.estimator_.sources().name(event.source), event.coordinate,
                          key_.start_of_round(event.since)};
        make_room(raised, raised.size() + 1);
        const auto earlier = std::ranges::find_if(raised, [&](const RaisedAlert& other) {
            return other.coordinate == alert.coordinate && other.source == alert.source;
        });
        const bool is_remembered = !key_.stretches_.empty() && event.since >= key_.stretches_.front().round;
        if (earlier != raised.end() && !is_remembered) alert.since = earlier->since;
        context_.queues.add_alert({context_.name, alert.source, event.raised, review::name_of(event.fault.kind),
                                   review::in_words(event.fault), key_.start_of_round(key_.estimator_.rounds() - 1),
                                   alert.since, alert.coordinate, event.size});
        if (earlier != raised.end()) raised.erase(earlier);
        if (event.raised) raised.push_back(std::move(alert));
    }

    // Null if the method can use nothing of the round.
    const Results* push(const binning::ClosedRound& round) {
        if (round.names.empty()) return nullptr;
        const std::size_t dim = round.values.size() / round.names.size();
        const bool is_weighted = std::ranges::any_of(round.weights, [](double weight) { return weight != 1; });
        key_.estimator_.set_threads(context_.threads);
        try {
            key_.estimator_.push({round.values.data(), nullptr, ORME_F64, round.names.size(), dim,
                                  static_cast<std::ptrdiff_t>(dim), 1, round.names.data(),
                                  is_weighted ? round.weights.data() : nullptr});
        } catch (const Error& error) {
            if (error.status() == ORME_ERROR_MEMORY || error.status() == ORME_ERROR_INTERNAL) throw;
            return nullptr;
        }
        return &key_.estimator_.results();
    }

    void note_start(Time start) noexcept {
        const std::uint64_t round = key_.estimator_.rounds() - 1;
        std::vector<Stretch>& stretches = key_.stretches_;
        if (!stretches.empty() && key_.start_of_round(round) == start) return;
        if (stretches.size() == kStretchesKept) stretches.erase(stretches.begin());
        stretches.push_back({round, start});
    }

    FeedKey& key_;
    const Context& context_;
};

binning::Outcome FeedKey::add(const binning::Reading& reading, const Context& context) {
    Session session(*this, context);
    return binner_.add(reading, session);
}

void FeedKey::advance(Time time, const Context& context) {
    Session session(*this, context);
    binner_.advance(time, session);
}

void FeedKey::flush(const Context& context) {
    Session session(*this, context);
    binner_.flush(session);
}

bool FeedKey::forget(std::string_view source, const Context& context) {
    const std::optional<std::uint32_t> number = binner_.find(source);
    if (!number) return false;
    Session(*this, context).on_expiry(source);
    binner_.forget(*number);
    return true;
}

void FeedKey::forget_past_of(std::string_view source) {
    if (estimator_.sources().find(source)) estimator_.forget(source);
    std::erase_if(raised_, [&](const RaisedAlert& alert) { return alert.source == source; });
}

std::span<const review::Event> FeedKey::events() const noexcept {
    return estimator_.health() != nullptr ? estimator_.health()->events() : std::span<const review::Event>();
}

// It wraps around, and so stays defined for any saved state.
Time FeedKey::start_of_round(std::uint64_t round) const noexcept {
    const auto after = std::ranges::upper_bound(stretches_, round, {}, &Stretch::round);
    if (after == stretches_.begin()) return stretches_.empty() ? 0 : after->start;
    const auto every = static_cast<std::uint64_t>(binner_.rules().every);
    return static_cast<Time>(static_cast<std::uint64_t>(after[-1].start) + (round - after[-1].round) * every);
}

void FeedKey::save(Writer& writer) const {
    binning::save(writer, binner_.state());
    estimator_.save_without_options(writer);
    writer.count(stretches_.size());
    for (const Stretch& stretch : stretches_) {
        writer.number(stretch.round);
        writer.number(stretch.start);
    }
    writer.count(raised_.size());
    for (const RaisedAlert& alert : raised_) {
        writer.text(alert.source);
        writer.number(alert.coordinate);
        writer.number(alert.since);
    }
    writer.number(unqueued_events_);
}

FeedKey FeedKey::load(Reader& reader, const SharedRules& rules, const Estimator& model) {
    binning::Binner binner(rules, binning::load(reader, rules->dim()));
    require_fit(binner.state(), *rules);
    FeedKey key(std::move(binner), model.load_alike(reader));
    const SourceTable& sources = key.estimator_.sources();
    Reader::require(sources.named() && (key.estimator_.rounds() == 0 || key.estimator_.dim() == rules->dim()),
                    "a key's estimator does not fit the feed");
    for (std::size_t source = 0; source < sources.size(); ++source) {
        Reader::require(key.binner_.find(sources.name(source)).has_value(), "a key's estimator has an unknown source");
    }
    for (std::size_t left = reader.count(kStretchesKept); left > 0; --left) {
        const Stretch stretch{reader.number<std::uint64_t>(), reader.number<Time>()};
        Reader::require(stretch.round < key.estimator_.rounds() &&
                            (key.stretches_.empty() || stretch.round > key.stretches_.back().round),
                        "the rounds' times are out of order");
        key.stretches_.push_back(stretch);
    }
    for (std::size_t left = reader.count(reader.remaining()); left > 0; --left) {
        key.raised_.push_back({reader.text(ORME_MAX_NAME_BYTES), reader.number<std::int64_t>(), reader.number<Time>()});
    }
    key.unqueued_events_ = reader.count(key.events().size());
    return key;
}

}  // namespace orme
