// What the report remembers of a run. Rounds are merged into ever wider bins, so memory stays flat.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "estimate/estimator.hpp"

namespace orme::cli {

// The mean of the finite numbers that it is given; NaN if there were none.
class Average {
public:
    void add(double value, double count = 1);
    void add(const Average& other) { add(other.mean_, other.count_); }
    double value() const;

private:
    double mean_ = 0;
    double count_ = 0;
};

struct Point {
    Average estimate;
    Average error;
    Average mean;
    Average median;
};

// Each bin holds `stride` rounds, but the last may hold fewer.
template <class Cell>
struct Bins {
    struct Bin {
        std::string label;  // of its first round
        std::vector<Cell> cells;
    };
    std::vector<Bin> bins;
    std::uint64_t stride = 1;
};

// A source's time under kDistrusted.
struct Spell {
    std::shared_ptr<const std::string> fell;       // the round in which it last did; null if before this run, or never
    std::shared_ptr<const std::string> recovered;  // null while it is down
    std::uint64_t rounds = 0;                      // in all spells of this run
    bool down = false;
};

class Timeline {
public:
    static constexpr std::size_t kMostCharts = 12;

    // The estimator must outlive the timeline.
    Timeline(std::vector<std::string> value_names, const Estimator& estimator);
    // To be called after the push.
    void add(const Round& round, std::span<const double> estimate, std::span<const double> error);

    const std::vector<std::string>& value_names() const { return value_names_; }
    std::uint64_t rounds() const { return rounds_; }
    // A cell for each charted column.
    const Bins<Point>& points() const { return points_; }
    // A cell for each source known by then: its mean trust in the rounds in which it reported or was distrusted.
    const Bins<Average>& trust() const { return trust_; }
    const std::vector<Spell>& spells() const { return spells_; }

private:
    void add_points(const Round& round, std::span<const double> estimate, std::span<const double> error);
    void add_trust(const std::string& label);

    std::vector<std::string> value_names_;
    const Estimator& estimator_;
    bool rated_;
    std::uint64_t rounds_ = 0;
    Bins<Point> points_;
    Bins<Average> trust_;
    std::vector<Spell> spells_;
    std::vector<std::uint64_t> counts_;
    std::vector<std::uint64_t> earlier_counts_;
    std::vector<double> scratch_;
};

}  // namespace orme::cli
