// Says what is wrong with each suspect, from a recording of the run.
#pragma once

#include <span>
#include <vector>

#include "diagnose/baseline.hpp"
#include "diagnose/fault.hpp"

namespace orme::cli::diagnose {

// A source's offset and noise, in the column in which it is farthest from the estimate.
struct Profile {
    std::size_t column = 0;
    double offset = kUnknown;  // its mean gap from the estimate
    double noise = kUnknown;   // the standard deviation of its gaps, over the typical trusted source's
};

// Sources are known by the library's index.
class Diagnosis {
public:
    // `trusted` has an entry for each source. The recording must outlive this, and neither it nor its estimator change.
    Diagnosis(const Recording& recording, const std::vector<bool>& trusted);

    // In the order given.
    std::vector<Fault> faults_of(std::span<const std::size_t> suspects) const;
    const Profile& profile(std::size_t source) const { return profiles_[source]; }
    // The source's readings in its profile's column.
    std::vector<Reading> readings_of(std::size_t source) const;

    const Recording& recording() const { return recording_; }
    RecordedRounds rounds() const { return rounds_; }
    const Baseline& baseline(std::size_t column) const { return baselines_[column]; }

private:
    struct Row {
        std::uint32_t round;
        std::uint32_t row;
    };
    using Rows = std::vector<Row>;

    std::vector<Rows> rows_of(std::span<const std::size_t> sources) const;
    static Rows rows_in(Rows rows, Stretch rounds);
    std::vector<Reading> readings_in(const Rows& rows, std::size_t column) const;
    // The stretch of the finding is of recorded rounds.
    Finding examine(std::size_t source, const Rows& rows) const;
    Finding examine_across_columns(std::size_t source, const Rows& rows) const;
    std::vector<std::size_t> noisy_others(std::span<const std::size_t> suspects) const;
    void find_groups(std::span<const std::size_t> sources, const std::vector<Rows>& rows,
                     std::vector<Finding>& findings) const;

    const Recording& recording_;
    std::vector<const RecordedRound*> rounds_;
    std::vector<Baseline> baselines_;  // for each column
    std::vector<Profile> profiles_;
};

}  // namespace orme::cli::diagnose
