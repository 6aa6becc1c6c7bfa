// Gathers reports into rounds.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "read/options.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

using SourceId = std::uint32_t;

// The names met so far.
class SourceNames {
public:
    // Refuses a name that the library would.
    SourceId find_or_add(Text name, std::uint64_t line) {
        // Sources mostly come in the same order each round, so one comparison spares a look-up.
        const SourceId guess = last_ < successors_.size() ? successors_[last_] : 0;
        if (guess < names_.size() && *names_[guess] == name) return last_ = guess;
        return look_up(name, line);
    }
    const std::string& name(SourceId source) const { return *names_[source]; }
    std::size_t size() const { return names_.size(); }
    // Two names that differ only in case, width or punctuation, and so may be one source. Empty if there are none.
    std::vector<std::string> lookalikes() const;

private:
    SourceId look_up(Text name, std::uint64_t line);

    TextMap<SourceId> ids_;
    std::vector<const std::string*> names_;
    std::vector<SourceId> successors_;
    SourceId last_ = 0;
};

struct Report {
    SourceId source = 0;
    std::uint64_t line = 0;
    double weight = 1;
    std::span<const double> values;
};

class RoundBuilder {
public:
    RoundBuilder(const SourceNames& names, std::size_t dim, bool weighted, Duplicates duplicates);

    void begin(Text label, std::uint64_t line);
    void add(const Report& report);
    const Round& finish();
    std::uint64_t duplicates_met() const { return duplicates_met_; }

private:
    void merge(const Report& report);
    void sort_by_name();

    struct Seat {
        std::uint64_t round = 0;  // the last in which the source reported, counted from 1
        std::uint64_t line = 0;
        std::size_t row = 0;
    };

    const SourceNames& names_;
    bool weighted_;
    Duplicates duplicates_;
    Round round_;
    std::uint64_t serial_ = 0;
    std::vector<Seat> seats_;
    bool has_newcomer_ = false;
    std::vector<double> merged_;  // how many reports each value, and each weight, is the mean of; filled on demand
    std::uint64_t duplicates_met_ = 0;
};

}  // namespace orme::cli
