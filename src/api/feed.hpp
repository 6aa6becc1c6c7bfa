// A feed: it checks each reading, and hands it to its key.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "api/feed_key.hpp"

namespace orme {

class Feed {
public:
    using Time = binning::Time;

    struct Refusal {
        orme_status status;
        const char* cause;
        std::string sentence;
    };

    Feed(std::size_t dim, const Options& options);

    void set_threads(std::size_t threads) noexcept { threads_ = threads; }
    void set_note(std::string_view text);
    // Throws if the method cannot take readings of this length.
    void try_method() const;

    // Throws unless readings have this many values.
    void require_dim(std::size_t dim) const;
    // Returns why the reading is refused, if it is.
    std::optional<Refusal> add(const char* key, const char* source, Time time, const double* values, double weight);
    void advance(Time time);
    void flush();
    void forget(std::string_view key);
    void forget(std::string_view key, std::string_view source);

    std::size_t dim() const noexcept { return rules_->dim(); }
    const Options& options() const noexcept { return options_; }
    const std::string& note() const noexcept { return note_; }
    std::size_t key_count() const noexcept { return keys_.size(); }
    FeedQueues& queues() noexcept { return queues_; }
    const FeedQueues& queues() const noexcept { return queues_; }
    Table sources(std::optional<std::string_view> key) const;

    void save(Writer& writer) const;
    static Feed load(Reader& reader);

private:
    // An estimator's working memory is as large as its state. Making it anew slows a small round by half.
    static constexpr std::size_t kMostKeysWithScratch = 256;

    using Keys = std::map<std::string, FeedKey, std::less<>>;

    std::optional<Refusal> refusal_of(binning::Outcome outcome, std::string_view key,
                                      const binning::Reading& reading) const;
    Keys::const_iterator find(std::string_view key) const;
    FeedKey::Context context_of(const std::string& key) noexcept {
        return {key, queues_, threads_, keys_.size() <= kMostKeysWithScratch};
    }

    Options options_;  // in force
    FeedKey::SharedRules rules_;
    Estimator model_;  // each key starts with a copy
    std::string note_;
    Keys keys_;
    FeedQueues queues_;
    Time advanced_ = binning::kEarliest;  // the caller's last word on the time
    std::size_t threads_ = 0;
};

}  // namespace orme
