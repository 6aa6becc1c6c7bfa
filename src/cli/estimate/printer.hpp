// Writes each round's estimates, as CSV or as JSON lines.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "estimate/estimator.hpp"
#include "read/omissions.hpp"
#include "read/reports/groups.hpp"

namespace orme::cli {

enum class Format { csv, jsonl };

struct RoundResult {
    const Round& round;
    bool estimated;  // or else the estimates are NaN, and the estimator has not had the round
    std::span<const double> estimate;
    std::span<const double> error;
};

// What every command prints of a round.
struct RoundLine {
    GroupId group;
    Text label;
    std::size_t reports;
    std::span<const double> estimate;
    std::span<const double> error;
};

// A member of a JSON object, after a comma.
std::string json_list(Text key, const std::vector<Text>& items);

class Printer {
public:
    Printer(Format format, const Groups& groups, std::vector<std::string> names, bool with_errors);

    std::string header() const;
    // Each holds until the next call. `more_json` has further members of the object, each after a comma.
    const std::string& line(const RoundLine& round, Text more_json);
    const std::string& line(const RoundResult& result, const Estimator& estimator, const Omissions& omissions,
                            Text more_json);

private:
    std::vector<Text> distrusted(const Estimator& estimator);
    void write_json_values(Text key, std::span<const double> values);
    std::vector<Text> warnings(const RoundResult& result, const Estimator& estimator, const Omissions& omissions);

    Format format_;
    const Groups& groups_;
    std::vector<std::string> names_;
    bool with_errors_;
    std::string line_;
    std::vector<std::uint64_t> omissions_told_;
    std::uint64_t left_out_ = 0;  // as of the line before
    std::vector<double> trust_;
};

}  // namespace orme::cli
