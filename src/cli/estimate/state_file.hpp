// The file of --state: locked for the run, and joined to this run's columns and rounds by its note.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>

#include "estimate/estimator.hpp"
#include "estimate/group_state.hpp"
#include "read/reader.hpp"
#include "state/column_order.hpp"
#include "state/seen_rounds.hpp"

namespace orme {
class FileLock;
}

namespace orme::cli {

enum class Match { automatic, name, position };

class StateFile {
public:
    // Fails if another run holds the file.
    StateFile(std::string path, const ReadOptions& options, Match match);
    StateFile(const StateFile&) = delete;
    StateFile& operator=(const StateFile&) = delete;
    ~StateFile();

    // The saved estimator, or a new one if there is no file yet. With --by, it is the model for new groups.
    Estimator open(const Settings& settings);
    bool is_new() const { return is_new_; }
    // Refuses a reader whose columns or rounds do not fit the state. The reader and the estimators must outlive this.
    void resume(RoundReader& reader, Estimators& estimators, std::size_t threads);
    const std::vector<std::string>& names() const { return order().names(); }
    std::vector<bool> angles() const { return order().arranged(reader_->angles()); }

    // Passes on the rounds that are new, with their columns in the state's order.
    void filter(const Round& round, const RoundSink& sink);
    // At the end of the input: passes on a round that a stopped run left open, if nothing came to complete it.
    void flush(const RoundSink& sink);
    // At a stop: keeps the reader's open rounds for the next run.
    void keep_open_rounds(const RoundSink& sink);
    // With --every, the last rounds may get more reports in the next run. So the state is saved as it is now, before
    // they are estimated and printed.
    void fix_before_open_rounds();
    void save();

    AlertMemory& alerts_of(GroupId group) { return note_of(group).alerts; }
    // The lines of estimates and of alerts that one run leaves for the next to print first.
    std::string& undelivered() { return note_.undelivered; }
    std::string& undelivered_alerts() { return note_.undelivered_alerts; }

    bool has_skipped() const;
    std::vector<std::string> notes() const;
    std::vector<std::string> warnings() const;

private:
    const ColumnOrder& order() const { return *order_; }
    bool has_groups() const { return !options_.by.empty(); }
    StateNote note_of(const Estimator& estimator) const;
    void resume_groups();
    void resume_rounds(GroupId group);
    void match_columns();
    StateNote& note_of(GroupId group);
    SeenRounds& seen_in(GroupId group);
    void flush(GroupId group, bool may_grow, const RoundSink& sink);
    void keep_open_round(const Round& open, const RoundSink& sink);
    void pass_on(const Round& round, const RoundSink& sink);
    bool completes_last(const Round& round, const RoundSink& sink);
    bool takes(const Round& round);
    void note_time_state(bool all_printed);

    std::string path_;
    const ReadOptions& options_;
    Match match_;
    std::unique_ptr<FileLock> lock_;
    StateNote note_;
    std::vector<SavedGroup> saved_groups_;  // until the run resumes
    std::deque<StateNote> group_notes_;
    bool is_new_ = true;
    RoundReader* reader_ = nullptr;
    Estimators* estimators_ = nullptr;
    std::size_t threads_ = 0;
    std::unique_ptr<ColumnOrder> order_;
    std::deque<SeenRounds> seen_;  // by group
    std::optional<Estimators> fixed_;
    std::string column_warning_;
    Omission reprinted_;
};

}  // namespace orme::cli
