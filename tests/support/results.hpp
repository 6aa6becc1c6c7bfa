// The library's tables of results, and reviews, with destructors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "support/client.hpp"

namespace support {

using Integers = std::vector<std::int64_t>;
using Flags = std::vector<std::uint8_t>;

class Results {
public:
    // `make` is a call such as orme_events.
    template <class Handle>
    Results(orme_status (*make)(const Handle*, orme_table**), const Handle* handle) {
        orme_table* made = nullptr;
        check(make(handle, &made));
        table_.reset(made);
    }

    std::size_t rows() const { return orme_table_rows(table_.get()); }
    Integers integers(const char* name) const { return read(orme_table_integers, name); }
    Values numbers(const char* name) const { return read(orme_table_numbers, name); }
    Names texts(const char* name) const {
        const std::vector<const char*> entries = read(orme_table_texts, name);
        return {entries.begin(), entries.end()};
    }

private:
    template <class Entry>
    std::vector<Entry> read(orme_status (*column)(const orme_table*, const char*, Entry*, std::size_t),
                            const char* name) const {
        std::vector<Entry> entries(rows());
        check(column(table_.get(), name, entries.data(), entries.size()));
        return entries;
    }

    std::unique_ptr<orme_table, void (*)(orme_table*)> table_{nullptr, orme_table_destroy};
};

// The arguments of a review.
struct Reports {
    std::size_t rounds = 0;
    std::size_t sources = 0;
    std::size_t dim = 1;
    std::vector<std::size_t> when{};
    std::vector<std::size_t> who{};
    Values values{};
    Values weights{};

    // Row i of the table is from source i.
    void add_round(const Table& table) {
        sources = table.rows;
        dim = table.dim;
        for (std::size_t row = 0; row < table.rows; ++row) {
            when.push_back(rounds);
            who.push_back(row);
        }
        values.insert(values.end(), table.values.begin(), table.values.end());
        ++rounds;
    }

    orme_status try_review(const OptionList& list, std::size_t threads, orme_review** out) const {
        orme_options* options = nullptr;
        orme_status status = orme_options_create(&options);
        for (const auto& [name, value] : list) {
            if (status == ORME_OK) status = orme_options_set(options, name.c_str(), value.c_str());
        }
        if (status == ORME_OK) {
            status = orme_review_create_weighted(when.data(), who.data(), values.data(),
                                                 weights.empty() ? nullptr : weights.data(), when.size(), rounds,
                                                 sources, dim, options, threads, out);
        }
        orme_options_destroy(options);
        return status;
    }

    // The status of making a review that is then dropped.
    orme_status status(const OptionList& list = {}) const {
        orme_review* made = nullptr;
        const orme_status result = try_review(list, 1, &made);
        orme_review_destroy(made);
        return result;
    }
};

// What a review says of one source.
struct Verdict {
    bool suspect = false;
    double score = 0;
    std::string kind;
    std::string sentence;
    std::int64_t first = 0;
    std::int64_t last = 0;
    double size = 0;
    double effect = 0;
};

class Review {
public:
    explicit Review(const Reports& reports, const OptionList& options = {}, std::size_t threads = 1)
        : reports_(reports.when.size()), rounds_(reports.rounds), sources_(reports.sources), dim_(reports.dim) {
        orme_review* made = nullptr;
        check(reports.try_review(options, threads, &made));
        handle_.reset(made);
    }

    orme_review* get() const { return handle_.get(); }
    bool warns(unsigned bit) const { return (orme_review_warnings(get()) & bit) != 0; }

    Values estimates() const { return by_round(orme_review_estimates); }
    Values standard_errors() const { return by_round(orme_review_standard_errors); }
    Values figure(const char* name) const {
        Values values(sources_ * dim_);
        check(orme_review_figure(get(), name, values.data(), sources_, dim_));
        return values;
    }
    Flags faulty() const {
        Flags flags(reports_ * dim_);
        check(orme_review_faulty(get(), flags.data(), reports_, dim_));
        return flags;
    }
    Results sources() const { return {orme_review_sources, static_cast<const orme_review*>(get())}; }
    Results episodes() const { return {orme_review_episodes, static_cast<const orme_review*>(get())}; }
    std::string summary(std::size_t most = 10) const {
        const char* text = nullptr;
        check(orme_review_summary(get(), most, &text));
        return text;
    }

    // From the highest score down.
    Integers suspects() const {
        const Results table = sources();
        Integers all = table.integers("source");
        const Integers flags = table.integers("suspect");
        all.resize(static_cast<std::size_t>(std::count(flags.begin(), flags.end(), 1)));
        return all;
    }
    Verdict verdict(std::int64_t source) const {
        const Results table = sources();
        const Integers all = table.integers("source");
        const auto row = static_cast<std::size_t>(std::find(all.begin(), all.end(), source) - all.begin());
        return {table.integers("suspect").at(row) == 1,
                table.numbers("score")[row],
                table.texts("kind")[row],
                table.texts("sentence")[row],
                table.integers("first")[row],
                table.integers("last")[row],
                table.numbers("size")[row],
                table.numbers("effect")[row]};
    }

private:
    Values by_round(orme_status (*result)(const orme_review*, double*, std::size_t, std::size_t)) const {
        Values values(rounds_ * dim_);
        check(result(get(), values.data(), rounds_, dim_));
        return values;
    }

    std::size_t reports_;
    std::size_t rounds_;
    std::size_t sources_;
    std::size_t dim_;
    std::unique_ptr<orme_review, void (*)(orme_review*)> handle_{nullptr, orme_review_destroy};
};

}  // namespace support
