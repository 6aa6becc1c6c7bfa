#include "estimate/state_file.hpp"

#include <utility>

#include "base/file.hpp"
#include "files/output_file.hpp"
#include "state/open_round.hpp"

namespace orme::cli {
namespace {

std::string by_flag(const Groups& groups) {
    std::string names;
    for (const std::string& name : groups.column_names()) names += concat(names.empty() ? "" : ",", name);
    return names;
}

bool has_warning(const SeenRounds& seen) { return !seen.warning().empty(); }

}  // namespace

StateFile::StateFile(std::string path, const ReadOptions& options, Match match)
    : path_(std::move(path)), options_(options), match_(match) {
    if (platform::is_device(path_)) refuse("--state is ", quote(path_, kWholePath), ", but must be a regular file");
    const OutputFile only_its_check(path_);  // the library writes it
    lock_ = std::make_unique<FileLock>(path_);
    if (!lock_->try_acquire()) {
        throw Failure(kSystemFault, concat("another run is using the state in ", quote(path_, kWholePath),
                                           ", so this one has read nothing; run it again when that has ended"));
    }
}

StateFile::~StateFile() = default;

StateNote StateFile::note_of(const Estimator& estimator) const {
    try {
        return read_note(orme_note(estimator.get()));
    } catch (const Failure& failure) {
        refuse("the state in ", quote(path_, kWholePath), " cannot be used: ", failure.what());
    }
}

Estimator StateFile::open(const Settings& settings) {
    if (has_groups() && options_.every > 0) refuse("--state cannot go with both --by and --every");
    if (!platform::status_of(path_)) return Estimator::create(settings);
    if (holds_groups(path_) != has_groups()) {
        refuse("the state in ", quote(path_, kWholePath), " was made ",
               has_groups() ? "without --by; drop that flag" : "with --by; give that again",
               ", or start a new state file");
    }
    if (has_groups()) saved_groups_ = read_groups(path_);
    Estimator estimator =
        has_groups() ? Estimator::load(saved_groups_[0].state, path_, settings) : Estimator::load(path_, settings);
    note_ = note_of(estimator);
    return estimator;
}

void StateFile::resume_groups(Estimators& estimators, std::size_t threads) {
    Groups& groups = reader_->groups();
    const std::vector<SavedGroup> saved = std::exchange(saved_groups_, {});
    if (match_ == Match::name && folded(saved[0].key) != folded(by_flag(groups))) {
        refuse("the state in ", quote(path_, kWholePath), " was made with --by ", printable(saved[0].key),
               "; give that again, or --match position if the columns were renamed, or start a new state file");
    }
    for (const SavedGroup& entry : std::span(saved).subspan(1)) {
        const GroupId group = groups.find_or_add(entry.key);
        estimators[group] = Estimator::load(entry.state, path_, {});
        estimators[group].set_threads(threads);
        StateNote& note = note_of(group) = note_of(estimators[group]);
        if (note.open_round) note.open_round->round.group = group;
        note.columns = note_.columns;
    }
}

StateNote& StateFile::note_of(GroupId group) {
    if (!has_groups()) return note_;
    while (group_notes_.size() <= group) group_notes_.emplace_back().columns = note_.columns;
    return group_notes_[group];
}

SeenRounds& StateFile::seen_in(GroupId group) {
    while (seen_.size() <= group) seen_.emplace_back(note_of(static_cast<GroupId>(seen_.size())), options_);
    return seen_[group];
}

void StateFile::resume(RoundReader& reader, Estimators& estimators, std::size_t threads) {
    reader_ = &reader;
    const std::size_t saved_dim = orme_dim(estimators.model().get());
    const std::vector<std::string>& given = reader.value_names();
    if (match_ == Match::position || note_.columns.empty()) {
        const std::size_t dim = note_.columns.empty() ? saved_dim : note_.columns.size();
        if (dim != 0 && dim != given.size()) {
            refuse("it has ", counted(given.size(), "column"), " of values, but the state in ",
                   quote(path_, kWholePath), " has ", dim,
                   "; name the same columns with --values, or start a new state file");
        }
        note_.columns = given;
    }
    order_ = std::make_unique<ColumnOrder>(given, note_.columns);
    if (!saved_groups_.empty()) resume_groups(estimators, threads);
    if (options_.seen == Seen::use) note_.time = {};
    if (TimeRounds* const rounds = reader.time_rounds()) {
        rounds->restore(order_->to_given(note_.time));
    } else if (note_.time.every > 0) {
        refuse("the state was made with --every ", duration_text(note_.time.every), "; give that again, or --seen use ",
               "to drop its open rounds, or start a new state file");
    }
}

void StateFile::pass_on(const Round& round, const RoundSink& sink) {
    if (options_.every == 0) seen_in(round.group).remember(round);
    sink(round);
}

void StateFile::filter(const Round& round, const RoundSink& sink) {
    const Round& arranged = order_->arranged(round);
    if (options_.every == 0 && !seen_in(round.group).is_new(arranged)) return;
    std::optional<KeptRound>& open = note_of(round.group).open_round;
    if (open && open->round.label == round.label) {
        open = merged(std::move(*open), arranged);
        return flush(round.group, sink);
    }
    flush(round.group, sink);
    pass_on(arranged, sink);
}

void StateFile::flush(GroupId group, const RoundSink& sink) {
    if (const std::optional<KeptRound> open = std::exchange(note_of(group).open_round, std::nullopt))
        pass_on(view_of(*open), sink);
}

void StateFile::flush(const RoundSink& sink) {
    for (GroupId group = 0; group < reader_->groups().size(); ++group) flush(group, sink);
}

void StateFile::keep_open_rounds(const RoundSink& sink) {
    reader_->finish_open_rounds([&](const Round& open) { keep_open_round(open, sink); });
}

void StateFile::keep_open_round(const Round& open, const RoundSink& sink) {
    const Round& arranged = order_->arranged(open);
    try {
        if (!seen_in(open.group).is_new(arranged)) return;
    } catch (const Failure&) {
        return;  // part of a round that has come before need not match it
    }
    std::optional<KeptRound>& earlier = note_of(open.group).open_round;
    if (earlier && earlier->round.label != arranged.label) flush(open.group, sink);
    earlier = earlier ? merged(std::move(*earlier), arranged) : kept(arranged);
}

void StateFile::note_time_state(bool all_printed) {
    if (const TimeRounds* const rounds = reader_->time_rounds())
        note_.time = order_->to_saved(rounds->state(all_printed));
}

void StateFile::fix_before_open_rounds(const Estimator& estimator) {
    note_time_state(true);
    fixed_ = estimator.clone();
}

void StateFile::save(Estimators& estimators) {
    if (!fixed_) note_time_state(false);
    if (!has_groups()) return (fixed_ ? *fixed_ : estimators.model()).save(path_, note_text(note_));
    const Groups& groups = reader_->groups();
    std::vector<SavedGroup> saved = {{by_flag(groups), estimators.model().saved(note_text(note_))}};
    for (GroupId group = 0; group < groups.size(); ++group) {
        saved.push_back({groups.key(group), estimators[group].saved(note_text(note_of(group)))});
    }
    write_groups(path_, saved);
}

bool StateFile::has_skipped() const {
    return std::ranges::any_of(seen_, has_warning) || reader_->omissions().seen.count > 0;
}

std::vector<std::string> StateFile::warnings() const {
    std::vector<std::string> out = {order_->warning()};
    if (const auto first = std::ranges::find_if(seen_, has_warning); first != seen_.end()) {
        const auto others = static_cast<std::uint64_t>(std::ranges::count_if(seen_, has_warning) - 1);
        const std::string title = reader_->groups().title(static_cast<GroupId>(first - seen_.begin()));
        out.push_back(concat(has_groups() ? concat("in ", title, ", ") : "",
                             others > 0 ? concat("and likewise in ", counted(others, "other group"), ", ") : "",
                             first->warning()));
    }
    std::erase(out, "");
    return out;
}

}  // namespace orme::cli
