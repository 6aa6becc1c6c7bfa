// The alerts of a run: for the file of --alerts, and for the lines of --format jsonl.
#pragma once

#include <deque>
#include <optional>

#include "base/binning/binner.hpp"
#include "estimate/printer.hpp"
#include "files/held_output.hpp"
#include "state/alert_memory.hpp"

namespace orme::cli {

// A log that grows as the alerts come. Its name's ending, or else `format`, chooses between CSV and JSON lines.
class AlertFile {
public:
    // Changes no file yet, but fails now if it could not be written.
    AlertFile(std::string path, Format format, bool appends);

    Format format() const { return format_; }
    // The first call opens the file, and writes the header if it is empty.
    void release(Text header);
    HeldOutput& held() { return held_; }

private:
    std::string path_;
    Format format_;
    bool appends_;
    platform::File file_;
    HeldOutput held_;
};

class Alerts {
public:
    // `file` may be null. It and the groups must outlive this.
    Alerts(const Groups& groups, std::vector<std::string> columns, AlertFile* file, bool feeds_json);

    std::string header() const;
    void add(GroupId group, const binning::TimingAlert& alert, Text round, Text since);
    // After each push: health's events, and with `counts_silence` also who has been missing for many rounds.
    void add(const Round& round, const Estimator& estimator, AlertMemory& memory, bool counts_silence);
    // The member of a JSON line that lists the group's alerts since the line before, after a comma. Empty if none came.
    std::string take_json(GroupId group);

private:
    struct Alert;
    void write(GroupId group, const Alert& alert);

    const Groups& groups_;
    std::vector<std::string> columns_;
    AlertFile* file_;
    bool feeds_json_;
    std::deque<std::string> waiting_;                       // by group
    std::shared_ptr<const binning::Rules> round_counting_;  // for AlertMemory::presence
};

}  // namespace orme::cli
