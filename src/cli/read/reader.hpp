// Reads a panel, long or wide, and hands over its rounds in order.
//
// A file is passed over twice. The survey settles every doubt, so the second pass hands over nothing that a later row
// could overturn; it holds one round if the rows are in order, and all reports if not. A stream is surveyed only to the
// end of its first round, and a later row that contradicts what was settled is refused.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "read/reports/parser.hpp"

namespace orme::cli {

class RoundReader {
public:
    using Sink = std::function<void(const Round&)>;

    // Both must outlive the reader. This makes the survey.
    RoundReader(Input& input, const ReadOptions& options);
    RoundReader(const RoundReader&) = delete;
    RoundReader& operator=(const RoundReader&) = delete;

    std::vector<std::string> value_names() const;
    // To be called once.
    void read(const Sink& sink);
    // Of the rounds, once it is known how many there are.
    std::optional<double> share_handed_over() const { return share_handed_over_; }

    // After reading, in sentences: how the file was read, and what the user should check.
    std::vector<std::string> description() const;
    std::vector<std::string> notes() const;

private:
    void read_in_order(DataRows& rows, const Sink& sink);
    void read_and_sort(DataRows& rows, const Sink& sink);
    // False for a row that has neither a round nor a report.
    bool has_round(Text label, const Record& record);

    Input& input_;
    const ReadOptions& options_;
    Head head_;
    Columns columns_;
    Plan plan_;
    ReportParser parser_;
    RoundBuilder builder_;
    std::string encoding_;
    bool encoding_assumed_ = false;
    std::optional<double> share_handed_over_;
};

}  // namespace orme::cli
