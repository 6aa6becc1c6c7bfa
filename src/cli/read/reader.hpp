// Reads a panel and hands over its rounds in order. The stages are the folders here:
//
//   bytes, workbook   unpack and decode the input
//   records           cut it into a table of text
//   roles             decide what each column is, with a first pass over the rows
//   reports           turn each row into numbers
//   rounds, time      gather those by label or by time
//   checks            warn of what looks wrong
//   advice            try the flags that a warning or a refusal would name
//
// The first pass over a file settles every doubt, so the last hands over nothing that a later row could overturn. The
// first pass over a stream ends with its first round, and a later row that contradicts what was settled is refused.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "read/bytes/input.hpp"
#include "read/checks/round_checks.hpp"
#include "read/rounds/by_label.hpp"
#include "read/rounds/by_time.hpp"

namespace orme::cli {

class RoundReader {
public:
    // The inputs and the options must outlive the reader. This makes the first pass.
    RoundReader(std::span<Input> inputs, const ReadOptions& options);
    RoundReader(Input& input, const ReadOptions& options) : RoundReader({&input, 1}, options) {}
    // A trial of advice gives none of its own: it throws Doubtful instead.
    enum class Purpose { run, trial };
    RoundReader(std::unique_ptr<Table> table, const ReadOptions& options, Purpose purpose);
    RoundReader(const RoundReader&) = delete;
    RoundReader& operator=(const RoundReader&) = delete;

    bool is_stream() const { return table_->is_stream(); }
    const std::vector<std::string>& value_names() const { return parser_.names(); }
    const std::vector<bool>& angles() const { return parser_.angles(); }
    Groups& groups() { return parser_.groups(); }
    const Groups& groups() const { return parser_.groups(); }
    // Null without --every.
    TimeRounds* time_rounds() { return time_rounds_ ? &*time_rounds_ : nullptr; }

    // To be called once. With --every, `at_end` comes between the last row and the rounds that are still open then.
    void read(const RoundSink& sink, const std::function<void()>& at_end = nullptr);
    // Without --every: the round that each group of a stream was in when it stopped.
    void finish_open_rounds(const RoundSink& sink) { label_rounds_.finish_open_rounds(sink); }
    // Of the rounds, once it is known how many there are.
    std::optional<double> share_handed_over() const { return label_rounds_.share_handed_over(); }
    const Omissions& omissions() const { return omissions_; }
    // Whoever leaves out a round that was handed over counts its reports here.
    Omissions& omissions() { return omissions_; }

    const RoundChecks& checks() const { return checks_; }

    // In sentences: how the input was read, what was left out or assumed, and what may make the estimates wrong.
    std::vector<std::string> description() const;
    std::vector<std::string> notes() const;
    std::vector<std::string> warnings() const;

private:
    Table& one_panel() const { return one_group_ ? *one_group_ : *table_; }

    Columns checked_columns() const;
    [[noreturn]] void refuse_with_advice(const Doubt& doubt) const;

    const ReadOptions& options_;
    Purpose purpose_;
    std::unique_ptr<Table> table_;
    std::unique_ptr<Table> one_group_;  // null without --by
    Columns columns_;
    Plan plan_;
    Omissions omissions_;
    ReportParser parser_;
    RoundBuilder builder_;
    Stages stages_;
    RepeatedHours hours_;
    LabelRounds label_rounds_;
    std::optional<TimeRounds> time_rounds_;
    RoundChecks checks_;
};

}  // namespace orme::cli
