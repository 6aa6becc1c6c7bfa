// A feed with a destructor, for tests and benchmarks. A call that must succeed throws if it does not.
#pragma once

#include <cstdint>
#include <cstdio>

#include "support/client.hpp"

namespace support {

struct Reading {
    std::string key;
    std::string source;
    std::int64_t time = 0;
    Values values;
    double weight = 1;
};

class Rows {
public:
    explicit Rows(orme_table* table) : handle_(table, orme_table_destroy) {}

    std::size_t size() const { return orme_table_rows(handle_.get()); }
    std::vector<std::int64_t> integers(const char* name) const { return column(orme_table_integers, name); }
    Values numbers(const char* name) const { return column(orme_table_numbers, name); }
    Names texts(const char* name) const {
        const std::vector<const char*> texts = column(orme_table_texts, name);
        return {texts.begin(), texts.end()};
    }

    // A line for each row, with every bit of it.
    Names lines() const {
        Names lines(size());
        for (std::size_t index = 0; orme_table_column_name(handle_.get(), index) != nullptr; ++index) {
            const Names cells = spelt(orme_table_column_name(handle_.get(), index));
            for (std::size_t at = 0; at < cells.size(); ++at) lines[at * size() / cells.size()] += cells[at] + '|';
        }
        return lines;
    }

private:
    std::pair<orme_column_type, std::size_t> shape(const char* name) const {
        std::pair<orme_column_type, std::size_t> shape;
        check(orme_table_column(handle_.get(), name, &shape.first, &shape.second));
        return shape;
    }
    template <class Entry>
    std::vector<Entry> column(orme_status (*copy)(const orme_table*, const char*, Entry*, std::size_t),
                              const char* name) const {
        std::vector<Entry> entries(size() * shape(name).second);
        check(copy(handle_.get(), name, entries.data(), entries.size()));
        return entries;
    }
    Names spelt(const char* name) const {
        if (shape(name).first == ORME_TEXTS) return texts(name);
        Names cells;
        if (shape(name).first == ORME_INTEGERS) {
            for (const std::int64_t integer : integers(name)) cells.push_back(std::to_string(integer));
            return cells;
        }
        for (const double number : numbers(name)) {
            std::string cell(32, '\0');
            cell.resize(static_cast<std::size_t>(std::snprintf(cell.data(), cell.size(), "%.17g", number)));
            cells.push_back(cell);
        }
        return cells;
    }

    std::unique_ptr<orme_table, void (*)(orme_table*)> handle_;
};

inline orme_status try_create_feed(std::size_t dim, const OptionList& list, orme_feed** out) {
    orme_options* options = nullptr;
    orme_status status = orme_options_create(&options);
    for (const auto& [name, value] : list) {
        if (status == ORME_OK) status = orme_options_set(options, name.c_str(), value.c_str());
    }
    if (status == ORME_OK) status = orme_feed_create(dim, options, out);
    orme_options_destroy(options);
    return status;
}

class FeedClient {
public:
    explicit FeedClient(const OptionList& options, std::size_t dim = 1)
        : FeedClient(made_by([&](orme_feed** out) { return try_create_feed(dim, options, out); })) {}
    static FeedClient load(const Bytes& bytes) {
        return made_by([&](orme_feed** out) { return orme_feed_load(bytes.data(), bytes.size(), out); });
    }
    static FeedClient load_file(const std::string& path) {
        return made_by([&](orme_feed** out) { return orme_feed_load_file(path.c_str(), out); });
    }
    FeedClient clone() const {
        return made_by([&](orme_feed** out) { return orme_feed_clone(get(), out); });
    }

    orme_feed* get() const { return handle_.get(); }

    orme_status try_add(const Reading& reading) const {
        return orme_feed_add(get(), reading.key.c_str(), reading.source.c_str(), reading.time, reading.values.data(),
                             reading.values.size(), reading.weight);
    }
    void add(const std::string& source, std::int64_t time, double value) const {
        check(try_add({"", source, time, {value}}));
    }
    void advance(std::int64_t time) const { check(orme_feed_advance(get(), time)); }
    const FeedClient& flush() const {
        check(orme_feed_flush(get()));
        return *this;
    }

    Rows rounds() const { return take(orme_feed_take_rounds); }
    Rows alerts() const { return take(orme_feed_take_alerts); }
    Rows sources(const char* key = nullptr) const {
        return take([&](orme_feed* feed, orme_table** out) { return orme_feed_sources(feed, key, out); });
    }
    Bytes save() const {
        std::size_t size = 0;
        check(orme_feed_save(get(), nullptr, 0, &size));
        Bytes bytes(size);
        check(orme_feed_save(get(), bytes.data(), size, &size));
        return bytes;
    }

private:
    explicit FeedClient(orme_feed* feed) : handle_(feed, orme_feed_destroy) {}

    template <class Make>
    static FeedClient made_by(Make make) {
        orme_feed* made = nullptr;
        check(make(&made));
        return FeedClient(made);
    }
    template <class Call>
    Rows take(Call call) const {
        orme_table* table = nullptr;
        check(call(get(), &table));
        return Rows(table);
    }

    std::unique_ptr<orme_feed, void (*)(orme_feed*)> handle_;
};

}  // namespace support
