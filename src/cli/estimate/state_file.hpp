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

enum class Match { name, position };

class StateFile {
public:
    // Fails if another run holds the file.
    StateFile(std::string path, const ReadOptions& options, Match match);
    StateFile(const StateFile&) = delete;
    StateFile& operator=(const StateFile&) = delete;
    ~StateFile();

    // The saved estimator, or a new one if there is no file yet. With --by, it is the model for new groups.
    Estimator open(const Settings& settings);
    // Refuses a reader whose columns or rounds do not fit the state. The reader must outlive this.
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
    void fix_before_open_rounds(const Estimator& estimator);
    void save(Estimators& estimators);

    bool has_skipped() const;
    std::vector<std::string> warnings() const;

private:
    const ColumnOrder& order() const { return *order_; }
    bool has_groups() const { return !options_.by.empty(); }
    StateNote note_of(const Estimator& estimator) const;
    void resume_groups(Estimators& estimators, std::size_t threads);
    StateNote& note_of(GroupId group);
    SeenRounds& seen_in(GroupId group);
    void flush(GroupId group, const RoundSink& sink);
    void keep_open_round(const Round& open, const RoundSink& sink);
    void pass_on(const Round& round, const RoundSink& sink);
    void note_time_state(bool all_printed);

    std::string path_;
    const ReadOptions& options_;
    Match match_;
    std::unique_ptr<FileLock> lock_;
    StateNote note_;
    std::vector<SavedGroup> saved_groups_;  // until the run resumes
    std::deque<StateNote> group_notes_;
    RoundReader* reader_ = nullptr;
    std::unique_ptr<ColumnOrder> order_;
    std::deque<SeenRounds> seen_;  // by group
    std::optional<Estimator> fixed_;
};

}  // namespace orme::cli
