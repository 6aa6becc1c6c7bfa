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

bool has_warning(const SeenRounds& seen) { return !seen.warnings().empty(); }

// The note must hold the round, and the estimator from before it.
bool fits_note(const Round& round, const Estimator& estimator) {
    constexpr std::size_t most_bytes = ORME_MAX_NOTE_BYTES / 4;
    constexpr std::size_t bytes_of_value = 24;
    std::size_t size = 0;
    check(orme_save(estimator.get(), nullptr, 0, &size));
    size -= Text(orme_note(estimator.get())).size();
    for (const Text name : round.names) size += name.size() + round.dim * bytes_of_value;
    return size <= most_bytes;
}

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
    if (!platform::status_of(path_)) return Estimator::create(settings);
    is_new_ = false;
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

void StateFile::resume_groups() {
    Estimators& estimators = *estimators_;
    Groups& groups = reader_->groups();
    const std::vector<SavedGroup> saved = std::exchange(saved_groups_, {});
    if (match_ != Match::position && folded(saved[0].key) != folded(by_flag(groups))) {
        refuse("the state in ", quote(path_, kWholePath), " was made with --by ", printable(saved[0].key),
               "; give that again, or --match position if the columns were renamed, or start a new state file");
    }
    for (const SavedGroup& entry : std::span(saved).subspan(1)) {
        const GroupId group = groups.find_or_add(entry.key);
        estimators[group] = Estimator::load(entry.state, path_, {});
        estimators[group].set_threads(threads_);
        note_of(group) = note_of(estimators[group]);
        resume_rounds(group);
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
    estimators_ = &estimators;
    threads_ = threads;
    match_columns();
    if (TimeRounds* const rounds = reader.time_rounds()) rounds->keep_for_state();
    if (!saved_groups_.empty()) resume_groups();
    if (!has_groups()) resume_rounds(0);
}

void StateFile::match_columns() {
    const std::vector<std::string>& given = reader_->value_names();
    if (match_ == Match::position || note_.columns.empty()) {
        const std::size_t dim = note_.columns.empty() ? orme_dim(estimators_->model().get()) : note_.columns.size();
        if (dim != 0 && dim != given.size()) {
            column_warning_ = concat("it has ", counted(given.size(), "column"), " of values, but the state in ",
                                     quote(path_, kWholePath), " has ", dim,
                                     "; name the same columns with --values, or start a new state file");
            if (match_ != Match::automatic) refuse(column_warning_);
        }
        note_.columns = given;
    } else if (match_ == Match::automatic) {
        column_warning_ = adopt_columns(given, note_.columns);
    }
    order_ = std::make_unique<ColumnOrder>(given, note_.columns);
}

void StateFile::resume_rounds(GroupId group) {
    StateNote& note = note_of(group);
    note.columns = note_.columns;
    for (KeptRound* const kept :
         {note.open_round ? &*note.open_round : nullptr, note.last ? &note.last->kept : nullptr}) {
        if (kept == nullptr) continue;
        kept->round.group = group;
        widen(*kept, note.columns.size());
    }
    if (options_.seen == Seen::use) note.time = {};
    if (TimeRounds* const rounds = reader_->time_rounds()) {
        note.last.reset();
        rounds->restore(group, order_->to_given(note.time));
    } else if (note.time.every > 0) {
        refuse("the state was made with --every ", duration_text(note.time.every), "; give that again, or --seen use ",
               "to drop its open rounds, or start a new state file");
    }
}

void StateFile::pass_on(const Round& round, const RoundSink& sink) {
    if (options_.every > 0) return sink(round);
    seen_in(round.group).remember(round);
    StateNote& note = note_of(round.group);
    Estimator& estimator = (*estimators_)[round.group];
    note.last.reset();
    if (round.may_grow && fits_note(round, estimator)) note.last = {kept(round), estimator.saved(""), note.alerts};
    sink(round);
}

// If the round is the last run's last, deals with it: it is skipped, or taken again with what it has gained.
bool StateFile::completes_last(const Round& round, const RoundSink& sink) {
    StateNote& note = note_of(round.group);
    if (!note.last || note.last->kept.round.label != round.label) return false;
    const auto [adds, conflicts] = difference(note.last->kept, round);
    SeenRounds& seen = seen_in(round.group);
    if (!seen.continues_last(round, conflicts)) return false;
    if (!adds && !conflicts) {
        seen.skip(round);
        reader_->omissions().seen.count += round.reports;
        return true;
    }
    Estimator before = Estimator::load(note.last->estimator, path_, {});
    Estimator& estimator = (*estimators_)[round.group];
    // Another program may have pushed rounds since.
    if (orme_round_count(estimator.get()) > orme_round_count(before.get()) + 1) return false;
    estimator = std::move(before);
    estimator.set_threads(threads_);
    note.alerts = std::move(note.last->alerts);
    const KeptRound whole = merged(std::move(note.last->kept), round);
    reprinted_.add([&] { return reader_->groups().round_name(round.label, round.group); });
    pass_on(view_of(whole), sink);
    return true;
}

bool StateFile::takes(const Round& round) {
    if (options_.every > 0 || seen_in(round.group).is_new(round)) return true;
    reader_->omissions().seen.count += round.reports;
    return false;
}

void StateFile::filter(const Round& round, const RoundSink& sink) {
    const Round& arranged = order_->arranged(round);
    std::optional<KeptRound>& open = note_of(round.group).open_round;
    if (open && open->round.label == round.label) {
        const KeptRound whole = merged(*std::exchange(open, std::nullopt), arranged);
        return pass_on(view_of(whole), sink);
    }
    if (completes_last(arranged, sink) || !takes(arranged)) return;
    flush(round.group, false, sink);
    pass_on(arranged, sink);
}

void StateFile::flush(GroupId group, bool may_grow, const RoundSink& sink) {
    std::optional<KeptRound> open = std::exchange(note_of(group).open_round, std::nullopt);
    if (!open) return;
    open->round.may_grow = may_grow;
    pass_on(view_of(*open), sink);
}

void StateFile::flush(const RoundSink& sink) {
    for (GroupId group = 0; group < reader_->groups().size(); ++group) flush(group, true, sink);
}

void StateFile::keep_open_rounds(const RoundSink& sink) {
    reader_->finish_open_rounds([&](const Round& open) { keep_open_round(open, sink); });
}

void StateFile::keep_open_round(const Round& open, const RoundSink& sink) {
    Round arranged = order_->arranged(open);
    arranged.may_grow = true;
    std::optional<KeptRound>& earlier = note_of(open.group).open_round;
    if (earlier && earlier->round.label == arranged.label) {
        earlier = merged(std::move(*earlier), arranged);
        return;
    }
    try {
        if (completes_last(arranged, sink) || !takes(arranged)) return;
    } catch (const Failure&) {
        return;  // a round that has come before is no reason to lose the state
    }
    flush(open.group, false, sink);
    earlier = kept(arranged);
}

void StateFile::note_time_state(bool all_printed) {
    TimeRounds* const rounds = reader_->time_rounds();
    for (GroupId group = 0; rounds != nullptr && group < reader_->groups().size(); ++group) {
        note_of(group).time = order_->to_saved(rounds->state(group, all_printed));
    }
}

void StateFile::fix_before_open_rounds() {
    note_time_state(true);
    fixed_ = estimators_->clone();
}

void StateFile::save() {
    if (!fixed_) note_time_state(false);
    Estimators& estimators = fixed_ ? *fixed_ : *estimators_;
    if (!has_groups()) return estimators.model().save(path_, note_text(note_));
    const Groups& groups = reader_->groups();
    std::vector<SavedGroup> saved = {{by_flag(groups), estimators.model().saved(note_text(note_))}};
    for (GroupId group = 0; group < groups.size(); ++group) {
        saved.push_back({groups.key(group), estimators[group].saved(note_text(note_of(group)))});
    }
    write_groups(path_, saved);
}

bool StateFile::has_skipped() const {
    const Omissions& omissions = reader_->omissions();
    return std::ranges::any_of(seen_, &SeenRounds::has_skipped) ||
           omissions.seen.count + omissions.late.count + omissions.ahead.count > 0;
}

std::vector<std::string> StateFile::notes() const {
    if (reprinted_.count == 0) return {};
    return {concat("the last run printed the round ", reprinted_.first,
                   " before all its reports had come, so it is printed again")};
}

std::vector<std::string> StateFile::warnings() const {
    std::vector<std::string> out = {column_warning_, order_->warning()};
    if (const auto first = std::ranges::find_if(seen_, has_warning); first != seen_.end()) {
        const auto others = static_cast<std::uint64_t>(std::ranges::count_if(seen_, has_warning) - 1);
        const std::string title = reader_->groups().title(static_cast<GroupId>(first - seen_.begin()));
        for (const std::string& warning : first->warnings()) {
            out.push_back(concat(has_groups() ? concat("in ", title, ", ") : "",
                                 others > 0 ? concat("and likewise in ", counted(others, "other group"), ", ") : "",
                                 warning));
        }
    }
    std::erase(out, "");
    return out;
}

}  // namespace orme::cli
