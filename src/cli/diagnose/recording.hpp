// The reports that a diagnosis looks at: the latest rounds whole, and a sample of the earlier ones, in bounded memory.
#pragma once

#include <orme.h>

#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "read/rounds/round.hpp"

namespace orme::cli::diagnose {

struct RecordedRound {
    std::uint64_t number = 0;  // counted from 0 in this run
    std::shared_ptr<const std::string> label;
    std::vector<double> estimate;        // for each recorded column
    std::vector<std::uint32_t> sources;  // the library's index of each row
    std::vector<double> values;          // row-major, rows x recorded columns
};

class Recording {
public:
    // Of each of the two parts: the latest rounds, and the sample of earlier ones.
    static constexpr std::size_t kMostRounds = 512;
    static constexpr std::size_t kMostValues = std::size_t{1} << 20U;
    // So many rounds are kept however large they are.
    static constexpr std::size_t kFewestRounds = 8;
    static constexpr std::size_t kMostColumns = 64;

    // The estimator must know its sources by name, and outlive the recording.
    Recording(std::vector<std::string> value_names, const orme_estimator* estimator);
    // To be called after each push that succeeds.
    void add(const Round& round, std::span<const double> estimate);

    const orme_estimator* estimator() const { return estimator_; }
    // In order.
    std::vector<const RecordedRound*> rounds() const;
    std::size_t input_columns() const { return value_names_.size(); }
    // Of a wide input, evenly spaced columns are recorded. Everywhere else, "column" means a recorded one.
    std::size_t columns() const { return columns_.size(); }
    const std::string& column_name(std::size_t column) const { return value_names_[columns_[column]]; }
    // The label of the round since which the source has sent one value. Null if that is among the latest rounds, or
    // is not known.
    const std::string* unchanged_since(std::size_t source, std::size_t column) const;

private:
    struct LastChange {
        double value = std::numeric_limits<double>::quiet_NaN();
        std::uint64_t round = 0;
        std::shared_ptr<const std::string> label;  // set when that round ceases to be one of the latest
    };

    void choose_columns(std::size_t rows);
    bool find_source(const char* name, std::size_t guess, std::size_t& index) const;
    template <class Visit>
    void for_each_last_change(const RecordedRound& round, Visit visit);
    void retire_oldest();

    std::vector<std::string> value_names_;
    const orme_estimator* estimator_;
    std::vector<std::size_t> columns_;
    std::uint64_t count_ = 0;
    std::deque<RecordedRound> latest_;
    std::size_t latest_values_ = 0;
    std::vector<RecordedRound> earlier_;
    std::size_t earlier_values_ = 0;
    std::uint64_t sample_bound_ = std::numeric_limits<std::uint64_t>::max();  // on the hash of a sampled round's number
    RecordedRound spare_;                                                     // storage to use again
    std::vector<LastChange> last_changes_;                                    // sources x columns, as far as room goes
};

}  // namespace orme::cli::diagnose
