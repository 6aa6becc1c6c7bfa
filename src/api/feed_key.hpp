// One key of a feed: its readings become rounds, and its estimator's results are queued.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "api/estimator.hpp"
#include "api/feed_queues.hpp"
#include "base/binning/binner.hpp"
#include "review/health/health.hpp"

namespace orme {

class FeedKey {
public:
    using Time = binning::Time;
    using SharedRules = std::shared_ptr<const binning::Rules>;

    // Where a call's results go, and how they are made.
    struct Context {
        const std::string& name;
        FeedQueues& queues;
        std::size_t threads;
        bool keeps_scratch;  // or else the estimator frees its working memory after each round
    };

    // `model` has had no round.
    FeedKey(const SharedRules& rules, const Estimator& model) : binner_(rules), estimator_(model) {}

    binning::Outcome add(const binning::Reading& reading, const Context& context);
    void advance(Time time, const Context& context);
    void flush(const Context& context);
    // False if there is no such source.
    bool forget(std::string_view source, const Context& context);

    const binning::State& binning() const noexcept { return binner_.state(); }
    const Estimator& estimator() const noexcept { return estimator_; }

    void save(Writer& writer) const;
    static FeedKey load(Reader& reader, const SharedRules& rules, const Estimator& model);

private:
    class Session;

    // The estimator counts rounds, and alerts give times. From `round` on, the rounds follow each other with no gap.
    struct Stretch {
        std::uint64_t round = 0;
        Time start = 0;
    };
    // A raised alert may outlast the stretches.
    struct RaisedAlert {
        std::string source;
        std::int64_t coordinate = 0;
        Time since = 0;
    };

    FeedKey(binning::Binner binner, Estimator estimator)
        : binner_(std::move(binner)), estimator_(std::move(estimator)) {}
    std::span<const review::Event> events() const noexcept;
    Time start_of_round(std::uint64_t round) const noexcept;
    void forget_past_of(std::string_view source);

    binning::Binner binner_;
    Estimator estimator_;
    std::vector<Stretch> stretches_;  // the latest, rising
    std::vector<RaisedAlert> raised_;
    // The last round's events, if memory ran out before they were queued. The key's next call queues them first.
    std::uint64_t unqueued_events_ = 0;
};

}  // namespace orme
