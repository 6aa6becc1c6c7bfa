// The C API with destructors, for tests and benchmarks. A call that must succeed throws if it does not.
#pragma once

#include <orme.h>

#include <cstddef>
#include <cstring>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace support {

using Values = std::vector<double>;
using Bytes = std::vector<unsigned char>;
using Names = std::vector<std::string>;
using OptionList = std::vector<std::pair<std::string, std::string>>;

inline void check(orme_status status) {
    if (status != ORME_OK) throw std::runtime_error(std::string(orme_status_name(status)) + ": " + orme_last_error());
}

inline bool error_mentions(const char* text) { return std::strstr(orme_last_error(), text) != nullptr; }

// Equal to the bit, NaN included.
inline bool same_bits(const Values& a, const Values& b) {
    return a.size() == b.size() && (a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0);
}

// One round, row-major.
struct Table {
    std::size_t rows = 0;
    std::size_t dim = 0;
    Values values;

    Table(std::size_t row_count, std::size_t column_count, double fill = 0)
        : rows(row_count), dim(column_count), values(rows * dim, fill) {}
    Table(std::initializer_list<std::initializer_list<double>> lines) : rows(lines.size()), dim(lines.begin()->size()) {
        for (const auto& line : lines) values.insert(values.end(), line.begin(), line.end());
    }
    static Table column(Values values) {
        Table table(values.size(), 1);
        table.values = std::move(values);
        return table;
    }
    double& operator()(std::size_t row, std::size_t column) { return values[row * dim + column]; }
    double operator()(std::size_t row, std::size_t column) const { return values[row * dim + column]; }
};

inline orme_status try_create(std::size_t sources, const OptionList& list, orme_estimator** out) {
    orme_options* options = nullptr;
    orme_status status = orme_options_create(&options);
    for (const auto& [name, value] : list) {
        if (status == ORME_OK) status = orme_options_set(options, name.c_str(), value.c_str());
    }
    if (status == ORME_OK) status = orme_create(sources, options, out);
    orme_options_destroy(options);
    return status;
}

// The status of making an estimator that is then dropped.
inline orme_status create_status(std::size_t sources, const OptionList& list) {
    orme_estimator* made = nullptr;
    const orme_status status = try_create(sources, list, &made);
    orme_destroy(made);
    return status;
}

class Client {
public:
    explicit Client(std::size_t sources, const OptionList& options = {})
        : Client(made_by([&](orme_estimator** out) { return try_create(sources, options, out); })) {}
    static Client load(const Bytes& bytes) {
        return made_by([&](orme_estimator** out) { return orme_load(bytes.data(), bytes.size(), out); });
    }
    static Client load_file(const std::string& path) {
        return made_by([&](orme_estimator** out) { return orme_load_file(path.c_str(), out); });
    }
    Client clone() const {
        return made_by([&](orme_estimator** out) { return orme_clone(get(), out); });
    }

    orme_estimator* get() const { return handle_.get(); }

    orme_status try_push(const Table& table, const Names& names = {}, const Values& weights = {}) const {
        std::vector<const char*> pointers;
        for (const std::string& name : names) pointers.push_back(name.c_str());
        return orme_push_strided(get(), table.values.data(), ORME_F64, table.rows, table.dim,
                                 static_cast<std::ptrdiff_t>(table.dim), 1, names.empty() ? nullptr : pointers.data(),
                                 weights.empty() ? nullptr : weights.data());
    }
    Values push(const Table& table, const Names& names = {}, const Values& weights = {}) const {
        check(try_push(table, names, weights));
        return estimate();
    }

    Values estimate() const { return read(orme_estimate, orme_dim(get())); }
    Values standard_error() const { return read(orme_standard_error, orme_dim(get())); }
    Values trust() const { return read(orme_trust, orme_source_count(get())); }
    Values round_weights() const { return read(orme_round_weights, orme_source_count(get())); }
    Values noise() const { return read(orme_source_noise, orme_source_count(get())); }
    Table offsets() const {
        Table table(orme_source_count(get()), orme_dim(get()));
        check(orme_source_offsets(get(), table.values.data(), table.rows, table.dim));
        return table;
    }
    bool warns(unsigned bit) const { return (orme_warnings(get()) & bit) != 0; }
    std::size_t index_of(const std::string& name) const {
        std::size_t index = 0;
        check(orme_find_source(get(), name.c_str(), &index));
        return index;
    }

    Bytes save() const {
        std::size_t size = 0;
        check(orme_save(get(), nullptr, 0, &size));
        Bytes bytes(size);
        check(orme_save(get(), bytes.data(), size, &size));
        return bytes;
    }

private:
    struct Destroy {
        void operator()(orme_estimator* estimator) const { orme_destroy(estimator); }
    };
    using Handle = std::unique_ptr<orme_estimator, Destroy>;
    explicit Client(Handle handle) : handle_(std::move(handle)) {}

    template <class Make>
    static Client made_by(Make make) {
        orme_estimator* made = nullptr;
        check(make(&made));
        return Client(Handle(made));
    }
    Values read(orme_status (*result)(const orme_estimator*, double*, std::size_t), std::size_t size) const {
        Values values(size);
        check(result(get(), values.data(), size));
        return values;
    }

    Handle handle_;
};

}  // namespace support
