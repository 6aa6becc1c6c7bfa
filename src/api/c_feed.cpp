// The calls on a feed.
#include "api/boundary.hpp"
#include "api/feed.hpp"
#include "api/saved_frame.hpp"

struct orme_feed : orme::Feed {
    explicit orme_feed(orme::Feed&& feed) noexcept : orme::Feed(std::move(feed)) {}
};

using orme::Feed;
using orme::give;
using orme::guarded;
using orme::required;

namespace {

struct RefusedRow : Feed::Refusal {
    size_t row;
};

orme::Table table_of(const std::vector<RefusedRow>& rows) {
    orme::Table table(rows.size());
    table.add_integers("row", rows, &RefusedRow::row);
    table.add_integers("status", rows, &RefusedRow::status);
    table.add_texts("cause", rows, &RefusedRow::cause);
    table.add_texts("sentence", rows, &RefusedRow::sentence);
    return table;
}

}  // namespace

orme_status orme_feed_create(size_t dim, const orme_options* options, orme_feed** out) {
    return give(out, [&] {
        Feed feed(dim, *required(options, "options"));
        feed.try_method();
        return feed;
    });
}

orme_status orme_feed_clone(const orme_feed* feed, orme_feed** out) {
    return give(out, [&] { return Feed(*required(feed, "feed")); });
}

void orme_feed_destroy(orme_feed* or_null) { delete or_null; }

orme_status orme_feed_set_threads(orme_feed* feed, size_t threads) {
    return guarded([&] { required(feed, "feed")->set_threads(threads); });
}

orme_status orme_feed_get_option(const orme_feed* feed, const char* name, const char** value) {
    return guarded([&] { *required(value, "value") = required(feed, "feed")->options().get(required(name, "name")); });
}

orme_status orme_feed_add(orme_feed* feed, const char* key, const char* source, int64_t time, const double* values,
                          size_t dim, double weight) {
    return guarded([&] {
        required(feed, "feed")->require_dim(dim);
        if (const auto refusal = feed->add(key, source, time, required(values, "values"), weight)) {
            throw orme::Error(refusal->status, refusal->sentence);
        }
    });
}

orme_status orme_feed_add_batch(orme_feed* feed, const char* const* keys, const char* const* sources,
                                const int64_t* times, const double* values, const double* weights, size_t readings,
                                size_t dim, orme_table** refused) {
    size_t row = 0;
    const orme_status status = guarded([&] {
        *required(refused, "refused") = nullptr;
        required(feed, "feed")->require_dim(dim);
        if (readings == 0) return;
        required(sources, "sources");
        required(times, "times");
        required(values, "values");
        std::vector<RefusedRow> rows;
        for (; row < readings; ++row) {
            auto refusal = feed->add(keys != nullptr ? keys[row] : "", sources[row], times[row], values + row * dim,
                                     weights != nullptr ? weights[row] : 1);
            if (refusal) rows.push_back({std::move(*refusal), row});
        }
        if (!rows.empty()) *refused = new orme_table(table_of(rows));
    });
    if (status == ORME_ERROR_MEMORY) orme::blame_row(row);
    return status;
}

orme_status orme_feed_advance(orme_feed* feed, int64_t time) {
    return guarded([&] { required(feed, "feed")->advance(time); });
}

orme_status orme_feed_flush(orme_feed* feed) {
    return guarded([&] { required(feed, "feed")->flush(); });
}

size_t orme_feed_dim(const orme_feed* feed) { return feed != nullptr ? feed->dim() : 0; }
size_t orme_feed_key_count(const orme_feed* feed) { return feed != nullptr ? feed->key_count() : 0; }
size_t orme_feed_queued_rounds(const orme_feed* feed) { return feed != nullptr ? feed->queues().rounds() : 0; }
size_t orme_feed_queued_alerts(const orme_feed* feed) { return feed != nullptr ? feed->queues().alerts() : 0; }

orme_status orme_feed_take_rounds(orme_feed* feed, orme_table** out) {
    const orme_status status = give(out, [&] { return required(feed, "feed")->queues().round_table(); });
    if (status == ORME_OK) feed->queues().clear_rounds();
    return status;
}

orme_status orme_feed_take_alerts(orme_feed* feed, orme_table** out) {
    const orme_status status = give(out, [&] { return required(feed, "feed")->queues().alert_table(); });
    if (status == ORME_OK) feed->queues().clear_alerts();
    return status;
}

orme_status orme_feed_sources(const orme_feed* feed, const char* key_or_null, orme_table** out) {
    return give(out, [&] {
        using Key = std::optional<std::string_view>;
        return required(feed, "feed")->sources(key_or_null != nullptr ? Key(key_or_null) : Key());
    });
}

orme_status orme_feed_forget(orme_feed* feed, const char* key, const char* source_or_null) {
    return guarded([&] {
        required(feed, "feed");
        required(key, "key");
        source_or_null != nullptr ? feed->forget(key, source_or_null) : feed->forget(key);
    });
}

orme_status orme_feed_set_note(orme_feed* feed, const char* text) {
    return guarded([&] { required(feed, "feed")->set_note(required(text, "text")); });
}

const char* orme_feed_note(const orme_feed* feed) { return feed != nullptr ? feed->note().c_str() : ""; }

orme_status orme_feed_save(const orme_feed* feed, void* buffer, size_t capacity, size_t* size) {
    return guarded(
        [&] { orme::save_to_memory<Feed>(*required(feed, "feed"), buffer, capacity, *required(size, "size")); });
}

orme_status orme_feed_load(const void* buffer, size_t size, orme_feed** out) {
    return give(out, [&] { return orme::load_from_memory<Feed>(required(buffer, "buffer"), size); });
}

orme_status orme_feed_save_file(const orme_feed* feed, const char* path) {
    return guarded([&] { orme::save_to_file<Feed>(*required(feed, "feed"), required(path, "path")); });
}

orme_status orme_feed_load_file(const char* path, orme_feed** out) {
    return give(out, [&] { return orme::load_from_file<Feed>(required(path, "path")); });
}
