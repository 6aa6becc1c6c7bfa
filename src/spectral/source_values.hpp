// A number for each source, which is neutral until it is set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"
#include "core/round.hpp"

namespace orme {

// A source counts as trusted above this weight.
constexpr double kTrusted = 0.5;

class SourceValues {
public:
    explicit SourceValues(double neutral) : neutral_(neutral) {}

    double operator[](Source source) const noexcept { return source < values_.size() ? values_[source] : neutral_; }
    void gather(std::span<const Source> sources, std::vector<double>& out) const {
        out.resize(sources.size());
        gather(sources, std::span(out));
    }
    void gather(std::span<const Source> sources, std::span<double> out) const noexcept {
        for_each(sources, [out](std::size_t i, double value) { out[i] = value; });
    }
    void mark_above(double bound, std::span<const Source> sources, std::span<std::uint8_t> out) const noexcept {
        for_each(sources, [bound, out](std::size_t i, double value) { out[i] = value > bound ? 1 : 0; });
    }

    void reserve(std::size_t known_sources) { make_room(values_, known_sources); }
    void scatter(std::size_t known_sources, std::span<const Source> sources, std::span<const double> values) noexcept {
        values_.resize(known_sources, neutral_);
        for (std::size_t i = 0; i < sources.size(); ++i) values_[sources[i]] = values[i];
    }
    void clear() noexcept { values_.clear(); }
    void reset(Source source) noexcept { values_[source] = neutral_; }
    void forget(Source source) noexcept {
        if (source < values_.size()) values_.erase(values_.begin() + source);
    }

    void save(Writer& writer) const { writer.array(values_); }
    void load(Reader& reader, std::size_t known_sources, double least, double most) {
        values_ = reader.array<double>(known_sources);
        Reader::require_within(values_, least, most, "a source's trust or warm start is out of range");
    }

private:
    template <class Visit>
    void for_each(std::span<const Source> sources, const Visit visit) const noexcept {
        const std::span<const double> values = values_;  // copies, which no store can change
        const double neutral = neutral_;
        for (std::size_t i = 0; i < sources.size(); ++i)
            visit(i, sources[i] < values.size() ? values[sources[i]] : neutral);
    }

    double neutral_;
    std::vector<double> values_;
};

}  // namespace orme
